package core

import (
	"slices"
	"strconv"
	"unsafe"

	"wrenwasm/core/internal/heap"
)

// Type is what a slot holds.
type Type uint8

// The types. The first eight are those of Wren's embedding API, to which the
// last two are unknown as well.
const (
	TypeBool Type = iota
	TypeNum
	TypeForeign
	TypeList
	TypeMap
	TypeNull
	TypeString
	TypeUnknown
	TypeFn
	TypeClass
)

// MaxSlots bounds the slots of a VM, those of unfinished foreign methods included.
const MaxSlots = 1 << 20

// window returns the slots that the host sees: the innermost foreign method's,
// or else its own.
func (vm *VM) window() []heap.Value { return vm.machine.Slots[vm.machine.SlotBase:] }

// slot returns nil if the slot cannot be used; badSlot then says why. The
// pointer is valid until slots are added.
func (vm *VM) slot(slot int) *heap.Value {
	if vm.refusal == nil {
		if window := vm.window(); uint(slot) < uint(len(window)) {
			return &window[slot]
		}
	}
	return nil
}

func (vm *VM) set(slot int, v heap.Value) error {
	if to := vm.slot(slot); to != nil {
		*to = v
		return nil
	}
	return vm.badSlot(slot)
}

// setNew puts in a slot what create returns, which is Fail if there is no room.
func (vm *VM) setNew(slot int, create func() heap.Value) error {
	to := vm.slot(slot)
	if to == nil {
		return vm.badSlot(slot)
	}
	return vm.allocate(func() bool {
		v := create()
		if v != heap.Fail {
			*to = v
		}
		return v != heap.Fail
	})
}

// SlotWindow is for a host that shares the VM's memory; see docs/wasm-abi.md. It
// returns where the VM keeps its slice of all slots, the index in it of slot 0,
// and its slice of handles.
func (vm *VM) SlotWindow() (slots, first, handles unsafe.Pointer, err error) {
	if vm.refusal != nil {
		return nil, nil, nil, vm.refusal
	}
	m := vm.machine
	return unsafe.Pointer(&m.Slots), unsafe.Pointer(&m.SlotBase), unsafe.Pointer(&vm.handles.entries), nil
}

// StandInWindow adds to SlotWindow where the VM keeps a slice, indexed by object,
// of what FindForeign gives. An object that has null there, or lies beyond the
// end, may have a value all the same.
func (vm *VM) StandInWindow() unsafe.Pointer { return unsafe.Pointer(&vm.standIns.dense) }

// SlotCount returns how many slots there are.
func (vm *VM) SlotCount() (int, error) {
	if vm.refusal != nil {
		return 0, vm.refusal
	}
	return len(vm.window()), nil
}

// EnsureSlots adds slots, holding null, until there are at least count.
func (vm *VM) EnsureSlots(count int) error {
	if vm.refusal != nil {
		return vm.refusal
	}
	m := vm.machine
	if count < 0 || count > MaxSlots-m.SlotBase {
		return outOfRange("slot count " + strconv.Itoa(count) + " is out of range: a VM has from 0 to " + strconv.Itoa(MaxSlots) + " slots")
	}
	if total := m.SlotBase + count; total > cap(m.Slots) {
		if !HasRoom(2 * total * heap.ValueSize) {
			return errOutOfMemory
		}
		m.Slots = slices.Grow(m.Slots, total-len(m.Slots))
	}
	for len(m.Slots) < m.SlotBase+count {
		m.Slots = append(m.Slots, heap.Null)
	}
	return nil
}

// ReserveSlots adds count slots and returns the first, so that a library can
// work without touching its caller's.
func (vm *VM) ReserveSlots(count int) (first int, err error) {
	if first, err = vm.SlotCount(); err != nil {
		return 0, err
	}
	return first, vm.EnsureSlots(first + count)
}

// ReleaseSlots drops the slots from first on.
func (vm *VM) ReleaseSlots(first int) error {
	if vm.refusal != nil || first < 0 {
		return vm.badSlot(first)
	}
	if vm.runs > 0 {
		// A foreign method's result will be read from slot 0.
		first = max(first, 1)
	}
	m := vm.machine
	m.Slots = m.Slots[:min(m.SlotBase+first, len(m.Slots))]
	return nil
}

// CopySlot copies a value from one slot to another.
func (vm *VM) CopySlot(to, from int) error {
	if v := vm.slot(from); v != nil {
		return vm.set(to, *v)
	}
	return vm.badSlot(from)
}

// SlotType returns what a slot holds.
func (vm *VM) SlotType(slot int) (Type, error) {
	if v := vm.slot(slot); v != nil {
		return vm.typeOf(*v), nil
	}
	return TypeUnknown, vm.badSlot(slot)
}

func (vm *VM) typeOf(v heap.Value) Type {
	switch v.ClassID() {
	case heap.NumID:
		return TypeNum
	case heap.NullID:
		return TypeNull
	case heap.BoolID:
		return TypeBool
	case heap.StringID:
		return TypeString
	case heap.ListID:
		return TypeList
	case heap.MapID:
		return TypeMap
	case heap.FnID:
		return TypeFn
	}
	switch {
	case vm.machine.IsForeign(v):
		return TypeForeign
	case vm.machine.IsClass(v):
		return TypeClass
	}
	return TypeUnknown
}

// SlotBool returns the boolean in a slot.
func (vm *VM) SlotBool(slot int) (bool, error) {
	if v := vm.slot(slot); v != nil && v.IsBool() {
		return *v == heap.True, nil
	}
	return false, vm.doesNotHold(slot, "a boolean")
}

// SlotDouble returns the number in a slot.
func (vm *VM) SlotDouble(slot int) (float64, error) {
	if v := vm.slot(slot); v != nil && v.IsNum() {
		return v.Num(), nil
	}
	return 0, vm.doesNotHold(slot, "a number")
}

// SlotBytes returns the string in a slot. The bytes are the VM's own: they must
// not be changed, and are valid until the next call.
func (vm *VM) SlotBytes(slot int) ([]byte, error) {
	if v := vm.slot(slot); v != nil && v.IsString() {
		return v.Bytes(), nil
	}
	return nil, vm.doesNotHold(slot, "a string")
}

// SetSlotNull puts null in a slot.
func (vm *VM) SetSlotNull(slot int) error { return vm.set(slot, heap.Null) }

// SetSlotBool puts a boolean in a slot.
func (vm *VM) SetSlotBool(slot int, value bool) error { return vm.set(slot, heap.Bool(value)) }

// SetSlotDouble puts a number in a slot.
func (vm *VM) SetSlotDouble(slot int, value float64) error { return vm.set(slot, heap.HostNum(value)) }

// SetSlotBytes puts in a slot a string with a copy of any bytes.
func (vm *VM) SetSlotBytes(slot int, text []byte) error {
	return vm.setNew(slot, func() heap.Value { return vm.machine.NewStringFromBytes(text) })
}

// SlotClassName returns the name of the class of a slot's value, on the terms
// of SlotBytes.
func (vm *VM) SlotClassName(slot int) ([]byte, error) {
	if v := vm.slot(slot); v != nil {
		return vm.machine.ClassOf(*v).Class().Name.Bytes(), nil
	}
	return nil, vm.badSlot(slot)
}

func (vm *VM) className(v heap.Value) string { return vm.machine.ClassOf(v).Class().Name.Text() }

// SlotIsInstance reports whether a slot's value is an instance of a class or of
// its subclasses.
func (vm *VM) SlotIsInstance(slot, classSlot int) (bool, error) {
	v, class := vm.slot(slot), vm.slot(classSlot)
	switch {
	case v == nil:
		return false, vm.badSlot(slot)
	case class == nil || !vm.machine.IsClass(*class):
		return false, vm.doesNotHold(classSlot, "a class")
	}
	return vm.machine.IsInstance(*v, *class), nil
}

// SlotHasMethod reports whether a slot's value has a method with the signature.
func (vm *VM) SlotHasMethod(slot int, signature string) (bool, error) {
	v := vm.slot(slot)
	if v == nil {
		return false, vm.badSlot(slot)
	}
	_, err := vm.arityOf(signature)
	return err == nil && vm.machine.HasMethod(*v, signature), err
}

// SlotArity returns how many parameters the function in a slot has.
func (vm *VM) SlotArity(slot int) (int, error) {
	if v := vm.slot(slot); v != nil && v.IsFn() {
		return int(v.Closure().Code.Code().Arity), nil
	}
	return 0, vm.doesNotHold(slot, "a function")
}

// SlotIdentity returns a number that no other living object has, or zero for
// null, a boolean or a number.
func (vm *VM) SlotIdentity(slot int) (uint32, error) {
	switch v := vm.slot(slot); {
	case v == nil:
		return 0, vm.badSlot(slot)
	case v.IsObject():
		return uint32(v.Addr()), nil
	}
	return 0, nil
}
