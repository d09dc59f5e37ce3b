package core

import (
	"unsafe"

	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/reload"
)

// Reload gives a module the classes and functions of new source, and whatever else
// it declares for the first time, without running its other statements. It may be
// called from a callback, and while tasks are suspended. A change that cannot be
// applied is reported as a compile error. Unless the result is Success, the module
// is as it was, and the slot, unless it is NoSlot, gets the error.
//
// Instances may move, which changes their SlotIdentity.
func (vm *VM) Reload(module string, source []byte, resultSlot int) (Result, error) {
	result, _, err := Plumbing(vm).ReloadAndReport(module, source, resultSlot, false)
	return result, err
}

// ReloadAndReport is Reload, and returns a reload.Report. With takesConstants, a variable
// that still has the value of its literal gets the edited one.
func (p *plumbing) ReloadAndReport(module string, source []byte, resultSlot int, takesConstants bool) (Result, []byte, error) {
	vm := (*VM)(p)
	if vm.refusal != nil || resultSlot != NoSlot && vm.slot(resultSlot) == nil {
		return RuntimeError, nil, vm.badSlot(resultSlot)
	}
	if vm.reloader.IsUnderWay() {
		return RuntimeError, nil, wrongState("another reload is under way")
	}
	wasLoading := vm.begin()
	value, status, report := vm.reloader.Reload(vm.machine, module, source, takesConstants)
	return vm.end(wasLoading, resultSlot, value, status), report, nil
}

// CheckReload reports the compile errors that Reload would, and changes nothing. It
// loads no module, so it cannot judge a superclass that comes from a new one.
func (vm *VM) CheckReload(module string, source []byte) (Result, error) {
	if vm.refusal != nil {
		return RuntimeError, vm.refusal
	}
	wasLoading := vm.begin()
	errors, status := reload.Check(vm.machine, module, source)
	(*host)(vm).ReportCompileErrors(module, errors)
	return vm.end(wasLoading, NoSlot, heap.Null, status), nil
}

// Unload forgets a module, so that the next import loads it again, and reports
// whether there was one. What has been taken from it goes on working.
func (vm *VM) Unload(module string) (bool, error) {
	return vm.refusal == nil && vm.machine.Unload(module), vm.refusal
}

// MovesWindow adds to SlotWindow where the VM keeps a count that changes whenever
// instances may have moved.
func (vm *VM) MovesWindow() unsafe.Pointer { return unsafe.Pointer(&vm.moves) }

func (h *host) VisitRoots(w *heap.Walk) {
	h.moves++
	w.Visit(&h.lastAbort)
	for _, open := range h.open {
		w.Visit(&open.class)
	}
	for i := range h.handles.entries {
		w.Visit(&h.handles.entries[i].value)
	}
	h.standIns.update(func(v heap.Value) heap.Value {
		w.Visit(&v)
		return v
	})
}
