package core

import "wrenwasm/core/internal/heap"

// SetSlotNewForeign puts in a slot an instance of a foreign class that wraps
// the host's object. No constructor runs. It returns the class's allocator, by
// which the host can tell what it has bound to the class.
func (vm *VM) SetSlotNewForeign(slot, classSlot int, object uint32) (allocator Binding, err error) {
	in := vm.slot(classSlot)
	if in == nil || !vm.machine.IsForeignClass(*in) {
		return 0, vm.doesNotHold(classSlot, "a foreign class")
	}
	class := *in
	allocator = Binding(class.Class().Allocator)
	return allocator, vm.setNew(slot, func() heap.Value { return vm.machine.NewForeign(class, object) })
}

// SlotForeign returns the host's object that a foreign instance wraps.
func (vm *VM) SlotForeign(slot int) (object uint32, err error) {
	if v := vm.slot(slot); v != nil && vm.machine.IsForeign(*v) {
		return v.Foreign().Object, nil
	}
	return 0, vm.doesNotHold(slot, "a foreign object")
}

// openClass is what BindForeignMethod is told of a class that OpenClass was given.
type openClass struct {
	class    heap.Value
	module   string
	isStatic bool
}

// OpenClass lets the foreign class in a slot gain methods as scripts call them.
// For each that it lacks, static or not, BindForeignMethod is asked with the
// given module name. The class then lives as long as the VM.
func (vm *VM) OpenClass(slot int, module string) error {
	v := vm.slot(slot)
	if v == nil || !vm.machine.IsForeignClass(*v) {
		return vm.doesNotHold(slot, "a foreign class")
	}
	vm.openClass(v.Class().ID, openClass{*v, module, false})
	vm.openClass(v.ClassID(), openClass{*v, module, true})
	return nil
}

func (vm *VM) openClass(id heap.ClassID, open openClass) {
	if vm.open == nil {
		vm.open = map[heap.ClassID]openClass{}
		vm.machine.BindMissing = (*host)(vm).bindMissing
	}
	vm.open[id] = open
}

// TrackForeign makes FindForeign, for the object that a foreign instance wraps,
// give what is in standInSlot: the instance itself, or an object that refers to
// it. Neither is kept alive.
func (vm *VM) TrackForeign(slot, standInSlot int) error {
	object, err := vm.SlotForeign(slot)
	if err != nil {
		return err
	}
	standIn := vm.slot(standInSlot)
	if standIn == nil || !standIn.IsObject() {
		return vm.doesNotHold(standInSlot, "an object")
	}
	vm.standIns.set(object, *standIn)
	return nil
}

// FindForeign puts in a slot what TrackForeign was given for an object, if that
// has not been collected.
func (vm *VM) FindForeign(slot int, object uint32) (found bool, err error) {
	to := vm.slot(slot)
	if to == nil {
		return false, vm.badSlot(slot)
	}
	v, found := vm.standIns.find(object)
	if found {
		*to = v
	}
	return found, nil
}

// AbortFiber makes the fiber that called the current foreign method, or whose
// import is being loaded, fail with the value in a slot once the callback
// returns. As with Fiber.abort, null is no error.
func (vm *VM) AbortFiber(slot int) error {
	if err := vm.slot(slot); err != nil {
		return vm.abort(*err)
	}
	return vm.badSlot(slot)
}

// AbortWithMessage is AbortFiber with a string. It needs no slot, and works in
// a full heap, where it shortens a long message.
func (vm *VM) AbortWithMessage(message []byte) error {
	if vm.refusal != nil {
		return vm.refusal
	}
	err := vm.machine.NewStringFromBytes(message)
	if err == heap.Fail {
		err = vm.machine.NewShortString(string(message[:min(len(message), heap.MaxSmall/2)]))
	}
	return vm.abort(err)
}

func (vm *VM) abort(err heap.Value) error {
	if !vm.isLoading && !vm.machine.InForeignMethod() {
		return wrongState("no foreign method is running, so there is no fiber to abort")
	}
	vm.lastAbort = err
	vm.machine.Abort(err)
	return nil
}
