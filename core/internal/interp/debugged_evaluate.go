package interp

import (
	"slices"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/syntax"
)

// longestEvaluation is in milliseconds. A mistyped expression must not hang its debugger.
const longestEvaluation = 5000

// Evaluate runs an expression in a module, as if in a method of a class unless that is Null.
// Each of the scope's variables has a value or a box in values. Afterwards, readBack gets their
// boxes. A limit that it reaches does not end the paused run, unless it is charged to that run.
func (d *Debugged) Evaluate(m *Module, class Value, scope *syntax.Frame, values []Value, source []byte, readBack func(boxes []Value)) (Value, Status) {
	vm := d.vm
	stop, slots := vm.stop, len(vm.Slots)
	result, status := vm.evaluate(m, class, scope, values, source)
	if len(vm.Slots) > slots+1 {
		readBack(vm.Slots[slots+1:])
	}
	// The host asks for an interrupt only once, whereas the run finds for itself that it is out of time.
	if vm.Slots = vm.Slots[:slots]; vm.stop != interrupted || !d.clock.isCharged {
		vm.stop = stop
	}
	return result, status
}

// evaluate leaves the expression's function and the boxes at the end of the slots, if it gets that far.
func (vm *VM) evaluate(m *Module, class Value, scope *syntax.Frame, values []Value, source []byte) (Value, Status) {
	if !vm.begin(nil) {
		return vm.end(vm.stopped())
	}
	vm.startClock()
	vm.clock.advance(vm.clock.reading, evaluationTime)
	vm.entry().deadline = min(vm.entry().deadline, vm.entry().started+longestEvaluation)
	first := len(vm.Slots)
	vm.Slots = append(vm.Slots, heap.Null)
	for _, box := range values {
		if !box.Is(heap.BoxID) {
			box = vm.NewBox(box)
		}
		vm.Slots = append(vm.Slots, box)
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
