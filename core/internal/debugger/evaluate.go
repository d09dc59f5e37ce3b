package debugger

import (
	"slices"

	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
	"wrenwasm/core/internal/syntax"
)

// Evaluate runs an expression as if it stood in a frame of the pause or, with
// isAtTopLevel, outside all functions in that frame's module.
func (d *Debugger) Evaluate(frame int, isAtTopLevel bool, source []byte) (heap.Value, interp.Status) {
	vm, before, class := d.vm, d.shownCall(frame), heap.Null
	around := enclosing{calls: []interp.Call{before}}
	var variables []variable
	if !isAtTopLevel {
		if around.variables(source) != nil {
			around.calls = d.shownCalls(frame, maxFramesShown)
			d.findMakers(&around)
		}
		variables, class = append(around.variables(source), variablesOf(before)...), before.Fn.Class()
	}

	scope, values := &syntax.Frame{}, make([]heap.Value, len(variables))
	for i, v := range variables {
		if values[i] = heap.Null; v.at != nil {
			values[i] = *v.at
		}
		scope.Variables, scope.IsGone = append(scope.Variables, v.name), append(scope.IsGone, v.at == nil)
	}
	if class != heap.Null {
		scope.HasClass, scope.FieldNames = true, vm.DeclaredFields(class)
		scope.StaticNames, _ = interp.Statics(class)
		if scope.IsStatic = vm.IsClass(receiver(variables)); scope.IsStatic {
			class = vm.ClassOf(class)
		}
	}

	return d.debugged.Evaluate(before.Fn.Module(), class, scope, values, source, func(boxes []heap.Value) {
		// Registers went in boxes of their own. The frames may have moved since, or even have been resumed.
		after := d.shownCalls(frame, len(around.calls))
		if !slices.EqualFunc(after, around.calls, isSameCall) {
			return
		}
		around.calls = after
		for i, v := range append(around.variables(source), variablesOf(after[0])...) {
			if value := *boxes[i].Field(0); v.at != nil && value != *v.at && !v.at.Is(heap.BoxID) && v.name != "this" {
				// These stores, into frames and closures, have no barrier.
				vm.Abandon()
				*v.at = value
			}
		}
	})
}

func isSameCall(c, other interp.Call) bool { return c.PC == other.PC && c.Fiber == other.Fiber }
