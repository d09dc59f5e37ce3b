package interp

import (
	"slices"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/syntax"
)

// longestEvaluation is in milliseconds. A mistyped expression must not hang its debugger.
const longestEvaluation = 5000

// Evaluate runs an expression as if it stood in a frame of the pause or, with
// isAtTopLevel, outside all functions in that frame's module. A limit that it
// reaches does not end the paused run, unless it is charged to that run.
func (vm *VM) Evaluate(frame int, isAtTopLevel bool, source []byte) (Value, Status) {
	d, stop, slots := vm.debugger, vm.stop, len(vm.Slots)
	before, class := vm.shownCall(frame), heap.Null
	around := enclosing{calls: []Call{before}}
	var variables []variable
	if !isAtTopLevel {
		if around.variables(source) != nil {
			around.calls = vm.shownCalls(frame, maxFramesShown)
			vm.findMakers(&around)
		}
		variables, class = append(around.variables(source), variablesOf(before)...), before.Fn.Class()
	}
	result, status := vm.evaluate(before.Fn.unit.module, class, variables, source)

	// Registers went in boxes of their own. The frames may have moved since, or even have been resumed.
	boxes, after := vm.Slots[slots:], vm.shownCalls(frame, len(around.calls))
	if len(boxes) > 1 && slices.EqualFunc(after, around.calls, isSameCall) {
		around.calls = after
		for i, v := range append(around.variables(source), variablesOf(after[0])...) {
			if value := *boxes[i+1].Field(0); v.at != nil && value != *v.at && !v.at.Is(heap.BoxID) && v.name != "this" {
				// These stores, into frames and closures, have no barrier.
				vm.Abandon()
				*v.at = value
			}
		}
	}
	// The host asks for an interrupt only once, whereas the run finds for itself that it is out of time.
	if vm.Slots = vm.Slots[:slots]; vm.stop != interrupted || !d.clock.isCharged {
		vm.stop = stop
	}
	return result, status
}

func isSameCall(c, other Call) bool { return c.PC == other.PC && c.Fiber == other.Fiber }

func (vm *VM) evaluate(m *Module, class Value, variables []variable, source []byte) (Value, Status) {
	if !vm.begin(nil) {
		return vm.end(vm.stopped())
	}
	vm.startClock()
	vm.clock.advance(vm.clock.reading, evaluationTime)
	vm.entry().deadline = min(vm.entry().deadline, vm.entry().started+longestEvaluation)
	first, scope := len(vm.Slots), &syntax.Frame{}
	vm.Slots = append(vm.Slots, heap.Null)
	for _, v := range variables {
		box := heap.Null
		if scope.IsGone = append(scope.IsGone, v.at == nil); v.at != nil {
			box = *v.at
		}
		if !box.Is(heap.BoxID) {
			box = vm.NewBox(box)
		}
		vm.Slots, scope.Variables = append(vm.Slots, box), append(scope.Variables, v.name)
	}
	if class != heap.Null {
		scope.HasClass, scope.FieldNames = true, vm.declaredFields(class)
		scope.StaticNames, _ = Statics(class)
		if scope.IsStatic = vm.IsClass(receiver(variables)); scope.IsStatic {
			class = vm.ClassOf(class)
		}
	}

	unit, errors := vm.compileWith(m, source, true, scope, nil)
	if unit == nil && len(errors) > 0 {
		vm.config.Host.ReportCompileErrors(m.name, errors)
		return vm.end(heap.Null, CompileError)
	} else if unit == nil {
		return vm.end(vm.stopped())
	}
	// A unit's body belongs to no class, so the expression is linked as a method is.
	expression := unit.Body
	unit.Body = &bytecode.Function{Registers: 1, Code: []bytecode.Instr{{Op: bytecode.Return, Top: 1}}, Lines: []int32{1}}
	vm.Slots[first] = vm.withRoom(func() Value {
		if body := vm.link(m, unit, false); body != heap.Fail {
			if code := vm.linkFunction(vm.Function(body.Closure().Code).unit, expression, class); code != 0 {
				return vm.NewClosure(code, 0)
			}
		}
		return heap.Fail
	})
	if vm.Slots[first] == heap.Fail {
		vm.Slots[first] = heap.Null
		return vm.end(vm.stopped())
	}
	return vm.runCode(vm.Slots[first].Closure().Code, slices.Clone(vm.Slots[first:]), false)
}
