package core

import (
	"slices"
	"strconv"
	"sync/atomic"

	"wrenwasm/core/internal/entropy"
	"wrenwasm/core/internal/heap"
)

// A Handle keeps a value alive, or stands for a method to call. It is never
// zero, and fits a float64 exactly:
//
//	52          24 23          0
//	| stamp       | index       |
//
// Stamps are counted across all VMs, so a handle that was released, or that
// belongs to another VM, does not match the entry at its index.
type Handle uint64

const (
	indexBits  = 24
	maxHandles = 1 << indexBits
	maxStamp   = 1<<(53-indexBits) - 1
	// handleCost is the size of a handleEntry, with room for the table to grow.
	handleCost = 24
	// referenceCost is what the host is taken to spend on a reference: what
	// js/binding/references does for a function, in V8.
	referenceCost = 480
)

var lastStamp atomic.Uint32

func newStamp() uint32 {
	if lastStamp.Load() == 0 {
		// A random start also tells apart the handles of separate module instances.
		lastStamp.CompareAndSwap(0, uint32(entropy.Uint64()))
	}
	return lastStamp.Add(1)%maxStamp + 1
}

// The layout of a handleEntry is part of what SlotWindow shows to the host.
type handleEntry struct {
	value heap.Value
	// stamp is zero in a vacant entry.
	stamp uint32
	// arity is -1 unless this is a call handle.
	arity       int16
	isOwed      bool
	isReference bool
}

type handleTable struct {
	entries []handleEntry
	vacant  []uint32
	// owed counts the handles that the host is expected to release.
	owed int
	// references counts the handles from SlotReference, and referenced is the
	// bytes that they alone kept alive in the last collection.
	references, referenced int
	// markedBefore is the bytes that a cycle had marked when it came to them.
	markedBefore int
}

func (t *handleTable) find(h Handle) *handleEntry {
	index, stamp := int(h%maxHandles), h>>indexBits
	if index < len(t.entries) && stamp != 0 && Handle(t.entries[index].stamp) == stamp {
		return &t.entries[index]
	}
	return nil
}

func (vm *VM) newHandle(value heap.Value, arity int) (Handle, error) {
	t := &vm.handles
	index := len(t.entries)
	if last := len(t.vacant) - 1; last >= 0 {
		index, t.vacant = int(t.vacant[last]), t.vacant[:last]
	} else if index == maxHandles {
		return 0, outOfRange("a VM cannot have more than " + strconv.Itoa(maxHandles) + " handles")
	} else if index == cap(t.entries) && !HasRoom(2*handleCost*index) {
		return 0, errOutOfMemory
	} else {
		t.entries = append(t.entries, handleEntry{})
		// Releasing a handle cannot be refused, so it must not need memory.
		t.vacant = slices.Grow(t.vacant, cap(t.entries))
	}
	stamp := newStamp()
	t.entries[index] = handleEntry{value: value, stamp: stamp, arity: int16(arity), isOwed: true}
	t.owed++
	vm.machine.Charge(handleCost)
	return Handle(stamp)<<indexBits | Handle(index), nil
}

func badHandle(h Handle) error {
	if h < maxHandles || h>>indexBits > maxStamp {
		return wrongState("that number is not a handle")
	}
	return wrongState("handle " + strconv.Itoa(int(h)) + " has been released, or belongs to another VM")
}

// SlotHandle returns a new handle for the value in a slot.
func (vm *VM) SlotHandle(slot int) (Handle, error) {
	v := vm.slot(slot)
	if v == nil {
		return 0, vm.badSlot(slot)
	}
	return vm.newHandle(*v, -1)
}

// SlotReference is SlotHandle for a host that wraps the handle in an object of
// its own, and leaves that to its own collector. The wrapper counts towards the
// memory limit, and Free does not count the handle as unreleased.
func (vm *VM) SlotReference(slot int) (Handle, error) {
	if vm.slot(slot) == nil {
		return 0, vm.badSlot(slot)
	}
	if err := vm.requireAllowance(); err != nil {
		return 0, err
	}
	h, err := vm.SlotHandle(slot)
	if err != nil {
		return 0, err
	}
	vm.handles.find(h).isReference = true
	vm.handles.references++
	vm.machine.Charge(referenceCost)
	return h, vm.KeepHandle(h)
}

// ReferencedMemory returns the bytes that the handles from SlotReference cost,
// with those that nothing else kept alive in the last collection.
func (vm *VM) ReferencedMemory() (int, error) {
	return vm.handles.references*(handleCost+referenceCost) + vm.handles.referenced, vm.refusal
}

// MakeCallHandle returns a new handle for calling the method with a signature.
func (vm *VM) MakeCallHandle(signature string) (Handle, error) {
	arity, err := vm.arityOf(signature)
	if err != nil {
		return 0, err
	}
	if vm.machine.WantsCollection && !vm.machine.CollectInPassing() {
		vm.machine.Collect()
	}
	if err := vm.requireAllowance(); err != nil {
		return 0, err
	}
	if !vm.machine.HasRoomForCaller() {
		return 0, errOutOfMemory
	}
	return vm.newHandle(vm.machine.NewCaller(signature, arity), arity)
}

// requireAllowance lets small things be made in a full heap, as a short script
// can be: they may be the way to empty it.
func (vm *VM) requireAllowance() error {
	const allowance = 64 << 10
	if vm.machine.Room() >= -allowance {
		return nil
	}
	return vm.makeRoom(func() bool { return vm.machine.Room() >= -allowance })
}

// SetSlotHandle puts the value that a handle holds in a slot.
func (vm *VM) SetSlotHandle(slot int, h Handle) error {
	to, entry := vm.slot(slot), vm.handles.find(h)
	switch {
	case to == nil:
		return vm.badSlot(slot)
	case entry == nil:
		return badHandle(h)
	case entry.arity >= 0:
		return &Misuse{WrongType, "a call handle holds no value to put in slot " + strconv.Itoa(slot)}
	}
	*to = entry.value
	return nil
}

// ReleaseHandle ends a handle's life.
func (vm *VM) ReleaseHandle(h Handle) error {
	if err := vm.KeepHandle(h); err != nil {
		return err
	}
	entry := vm.handles.find(h)
	if entry.isReference {
		vm.handles.references--
		vm.machine.Charge(-referenceCost)
	}
	*entry = handleEntry{}
	vm.handles.vacant = append(vm.handles.vacant, uint32(h%maxHandles))
	vm.machine.Charge(-handleCost)
	return nil
}

// KeepHandle says that a handle may last as long as the VM, so that Free does
// not count it as unreleased.
func (vm *VM) KeepHandle(h Handle) error {
	entry := vm.handles.find(h)
	switch {
	case vm.machine == nil:
		return errFreed
	case entry == nil:
		return badHandle(h)
	case entry.isOwed:
		entry.isOwed = false
		vm.handles.owed--
	}
	return nil
}
