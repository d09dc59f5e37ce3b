package core

import (
	"slices"

	"wrenwasm/core/internal/clone"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// Clone returns a VM with a copy of all that is live in this one, and with its own
// configuration and limits. This one must not be running, nor have a task suspended.
//
// The copy has no slots, and of the handles only those given to KeepHandle, which
// are then valid in both. It has the same Bindings. Its foreign objects have the
// same numbers, and each VM finalizes its own: see ForeignObjects.
func (vm *VM) Clone(config Config) (*VM, error) {
	switch {
	case vm.refusal != nil:
		return nil, vm.refusal
	case vm.runs > 0:
		return nil, wrongState("a VM cannot be cloned while it is running")
	case !vm.machine.IsIdle():
		return nil, wrongState("a VM cannot be cloned while an asynchronous run is unfinished")
	}
	copied, err := newVM(config, interp.NewEmpty)
	if err != nil {
		return nil, err
	}
	isCopied := HasRoom(2*handleCost*len(vm.handles.entries)+2*heap.ValueSize*len(vm.standIns.dense)) &&
		clone.Copy(copied.machine, vm.machine,
			func(w *heap.Walk) { copied.copyRoots(vm, w) },
			func(w *heap.Walk) { copied.standIns.copyFrom(&vm.standIns, w) })
	if !isCopied {
		copied.machine.Free()
		return nil, outOfRange("Out of memory. The copy does not fit in its memory limit, or in the engine's memory")
	}
	return copied, nil
}

func (vm *VM) copyRoots(original *VM, w *heap.Walk) {
	for id, open := range original.open {
		w.Visit(&open.class)
		vm.openClass(id, open)
	}
	t, kept := &vm.handles, 0
	for i, entry := range original.handles.entries {
		if entry.stamp == 0 || entry.isOwed || entry.isReference {
			continue
		}
		for len(t.entries) < i {
			t.entries, t.vacant = append(t.entries, handleEntry{}), append(t.vacant, uint32(len(t.entries)))
		}
		w.Visit(&entry.value)
		t.entries, kept = append(t.entries, entry), kept+1
	}
	t.vacant = slices.Grow(t.vacant, cap(t.entries))
	vm.lastBinding, vm.bindings = original.lastBinding, original.bindings
	vm.machine.Charge(kept*handleCost + vm.bindings*bindingCost)
}

// ForeignObjects returns the objects that Finalize has yet to be told of. In a new
// clone, those are the original's that were live.
func (vm *VM) ForeignObjects() ([]uint32, error) {
	if vm.refusal != nil {
		return nil, vm.refusal
	}
	return vm.machine.ForeignObjects(), nil
}
