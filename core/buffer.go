package core

import (
	"strconv"

	"wrenwasm/core/internal/heap"
)

// ElementType is how a buffer stores each number.
type ElementType uint32

// The types. Each converts what it is given as JavaScript's typed array of that name does.
const (
	Int8Elements         = ElementType(heap.Int8)
	Uint8Elements        = ElementType(heap.Uint8)
	Uint8ClampedElements = ElementType(heap.Uint8Clamped)
	Int16Elements        = ElementType(heap.Int16)
	Uint16Elements       = ElementType(heap.Uint16)
	Int32Elements        = ElementType(heap.Int32)
	Uint32Elements       = ElementType(heap.Uint32)
	Float16Elements      = ElementType(heap.Float16)
	Float32Elements      = ElementType(heap.Float32)
	Float64Elements      = ElementType(heap.Float64)
)

// SetSlotNewBuffer puts in a slot a sequence of count zeros, which scripts
// subscript and the host uses in place.
func (vm *VM) SetSlotNewBuffer(slot int, t ElementType, count int) error {
	if t > Float64Elements {
		return outOfRange("there is no element type " + strconv.Itoa(int(t)))
	}
	if count < 0 || count > maxMemoryLimit {
		return outOfRange("a buffer cannot have " + strconv.Itoa(count) + " elements")
	}
	return vm.setNew(slot, func() heap.Value { return vm.machine.NewBuffer(heap.ElementType(t), count) })
}

// SlotBuffer returns the bytes of a buffer's elements, or nil if the slot holds
// anything else. They do not move, and are valid for as long as the buffer lives.
func (vm *VM) SlotBuffer(slot int) ([]byte, error) {
	v := vm.slot(slot)
	if v == nil {
		return nil, vm.badSlot(slot)
	}
	t, isBuffer := vm.machine.ElementTypeOf(v.ClassID())
	if !isBuffer {
		return nil, nil
	}
	return heap.AddrOf(v.Elements().At(0)).Bytes(int(v.Elements().Count) * heap.ElementTypes[t].Size), nil
}
