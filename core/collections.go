package core

import (
	"strconv"

	"wrenwasm/core/internal/heap"
)

// SetSlotNewList puts an empty list in a slot.
func (vm *VM) SetSlotNewList(slot int) error {
	return vm.setNew(slot, func() heap.Value { return vm.machine.NewList(0) })
}

// SetSlotNumbers puts a new list of numbers in a slot.
func (vm *VM) SetSlotNumbers(slot int, numbers []float64) error {
	return vm.setNew(slot, func() heap.Value { return newNumberList(vm.machine.Heap, numbers) })
}

// Inlined into a closure, this would lose the inlining of its own loop's calls.
//
//go:noinline
func newNumberList(h *heap.Heap, numbers []float64) heap.Value {
	list := h.NewList(len(numbers))
	if list == heap.Fail || len(numbers) == 0 {
		return list
	}
	list.List().Count = uint32(len(numbers))
	elements := list.List().Elements()[:len(numbers)]
	for i, n := range numbers {
		elements[i] = heap.HostNum(n)
	}
	return list
}

// SlotNumbers returns the elements of a list if all are numbers, and otherwise
// nil. They must not be changed, and are valid until the next call.
func (vm *VM) SlotNumbers(slot int) ([]float64, error) {
	list, err := vm.list(slot)
	if err != nil {
		return nil, err
	}
	if list.Count == 0 {
		return []float64{}, nil
	}
	for _, v := range list.Elements() {
		if !v.IsNum() {
			return nil, nil
		}
	}
	return list.Numbers(), nil
}

func (vm *VM) list(slot int) (*heap.List, error) {
	if v := vm.slot(slot); v != nil && v.IsList() {
		return v.List(), nil
	}
	return nil, vm.doesNotHold(slot, "a list")
}

// ListCount returns the length of a list.
func (vm *VM) ListCount(slot int) (int, error) {
	list, err := vm.list(slot)
	if err != nil {
		return 0, err
	}
	return list.Len(), nil
}

// element checks the operands of a list operation. An index counts from the end
// if it is negative, and may be up to beyond past the last element.
func (vm *VM) element(listSlot, index, elementSlot, beyond int) (list *heap.List, at int, element *heap.Value, err error) {
	if list, err = vm.list(listSlot); err != nil {
		return nil, 0, nil, err
	}
	if element = vm.slot(elementSlot); element == nil {
		return nil, 0, nil, vm.badSlot(elementSlot)
	}
	positions := list.Len() + beyond
	if at = index; at < 0 {
		at += positions
	}
	if at < 0 || at >= positions {
		err = outOfRange("index " + strconv.Itoa(index) + " is out of range: the list in slot " + strconv.Itoa(listSlot) +
			" has a count of " + strconv.Itoa(list.Len()))
	}
	return list, at, element, err
}

// ListElement puts an element of a list in a slot.
func (vm *VM) ListElement(listSlot, index, elementSlot int) error {
	list, at, element, err := vm.element(listSlot, index, elementSlot, 0)
	if err == nil {
		*element = *list.At(at)
	}
	return err
}

// SetListElement replaces an element of a list.
func (vm *VM) SetListElement(listSlot, index, elementSlot int) error {
	list, at, element, err := vm.element(listSlot, index, elementSlot, 0)
	if err == nil {
		vm.machine.SetAt(list, at, *element)
	}
	return err
}

// InsertInList adds an element to a list. The index -1 appends.
func (vm *VM) InsertInList(listSlot, index, elementSlot int) error {
	list, at, element, err := vm.element(listSlot, index, elementSlot, 1)
	if err != nil {
		return err
	}
	return vm.allocate(func() bool { return vm.machine.Insert(list, at, *element) })
}

// SetSlotNewMap puts an empty map in a slot.
func (vm *VM) SetSlotNewMap(slot int) error {
	return vm.setNew(slot, func() heap.Value { return vm.machine.NewMap() })
}

func (vm *VM) mapIn(slot int) (*heap.Map, error) {
	if v := vm.slot(slot); v != nil && v.IsMap() {
		return v.Map(), nil
	}
	return nil, vm.doesNotHold(slot, "a map")
}

// MapCount returns how many entries a map has.
func (vm *VM) MapCount(slot int) (int, error) {
	m, err := vm.mapIn(slot)
	if err != nil {
		return 0, err
	}
	return int(m.Count), nil
}

// MapKeys puts in a slot a new list of a map's keys, in the order of iteration.
func (vm *VM) MapKeys(mapSlot, listSlot int) error {
	m, err := vm.mapIn(mapSlot)
	if err != nil {
		return err
	}
	return vm.setNew(listSlot, func() heap.Value {
		h := vm.machine.Heap
		keys := h.NewList(int(m.Count))
		for i := h.NextEntry(m, 0); i >= 0 && keys != heap.Fail; i = h.NextEntry(m, i+1) {
			h.Append(keys.List(), m.Entry(uint32(i)).Key)
		}
		return keys
	})
}

// entry checks the operands of a map operation.
func (vm *VM) entry(mapSlot, keySlot, valueSlot int) (m *heap.Map, key heap.Value, value *heap.Value, err error) {
	if m, err = vm.mapIn(mapSlot); err != nil {
		return nil, 0, nil, err
	}
	k := vm.slot(keySlot)
	if k == nil || !vm.machine.IsKey(*k) {
		return nil, 0, nil, vm.doesNotHold(keySlot, "a map key (null, a boolean, a number, a string, a range or a class)")
	}
	if value = vm.slot(valueSlot); value == nil {
		err = vm.badSlot(valueSlot)
	}
	return m, *k, value, err
}

func orNull(v heap.Value) heap.Value {
	if v == heap.Absent {
		return heap.Null
	}
	return v
}

// MapContainsKey reports whether a map has a key.
func (vm *VM) MapContainsKey(mapSlot, keySlot int) (bool, error) {
	m, key, _, err := vm.entry(mapSlot, keySlot, keySlot)
	return err == nil && vm.machine.Get(m, key) != heap.Absent, err
}

// MapValue puts the value for a key in a slot, or null if there is none.
func (vm *VM) MapValue(mapSlot, keySlot, valueSlot int) error {
	m, key, value, err := vm.entry(mapSlot, keySlot, valueSlot)
	if err == nil {
		*value = orNull(vm.machine.Get(m, key))
	}
	return err
}

// SetMapValue sets the value for a key.
func (vm *VM) SetMapValue(mapSlot, keySlot, valueSlot int) error {
	m, key, value, err := vm.entry(mapSlot, keySlot, valueSlot)
	if err != nil {
		return err
	}
	return vm.allocate(func() bool { return vm.machine.Put(m, key, *value) })
}

// RemoveMapValue removes a key, and puts its value in a slot, or null if there
// was none.
func (vm *VM) RemoveMapValue(mapSlot, keySlot, valueSlot int) error {
	m, key, value, err := vm.entry(mapSlot, keySlot, valueSlot)
	if err == nil {
		*value = orNull(vm.machine.Remove(m, key))
	}
	return err
}
