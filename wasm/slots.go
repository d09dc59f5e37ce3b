//go:build wasip1

package main

import "wrenwasm/core"

// window has the addresses through which a host uses a VM without calling it.
type window struct{ slots, first, handles, standIns, moves, suspended uint32 }

//go:wasmexport slot_window
func slotWindow(vm uint32) pointer {
	m := machineOf(vm)
	slots, first, handles, err := m.SlotWindow()
	ok(err)
	*(*window)(standingBuffer()) = window{
		slots: addressOf(slots), first: addressOf(first), handles: addressOf(handles),
		standIns: addressOf(m.StandInWindow()), moves: addressOf(m.MovesWindow()),
		suspended: addressOf(core.Plumbing(m.VM).SuspendedWindow()),
	}
	return standingBuffer()
}

//go:wasmexport get_slot_count
func getSlotCount(vm uint32) int32 { return int32(checked(machineOf(vm).SlotCount())) }

//go:wasmexport ensure_slots
func ensureSlots(vm uint32, count int32) { ok(machineOf(vm).EnsureSlots(int(count))) }

//go:wasmexport reserve_slots
func reserveSlots(vm uint32, count int32) int32 {
	return int32(checked(machineOf(vm).ReserveSlots(int(count))))
}

//go:wasmexport release_slots
func releaseSlots(vm uint32, first int32) { ok(machineOf(vm).ReleaseSlots(int(first))) }

//go:wasmexport copy_slot
func copySlot(vm uint32, to, from int32) { ok(machineOf(vm).CopySlot(int(to), int(from))) }

//go:wasmexport get_slot_type
func getSlotType(vm uint32, slot int32) int32 {
	return int32(checked(machineOf(vm).SlotType(int(slot))))
}

//go:wasmexport get_slot_bool
func getSlotBool(vm uint32, slot int32) bool { return checked(machineOf(vm).SlotBool(int(slot))) }

//go:wasmexport get_slot_double
func getSlotDouble(vm uint32, slot int32) float64 {
	return checked(machineOf(vm).SlotDouble(int(slot)))
}

//go:wasmexport get_slot_bytes
func getSlotBytes(vm uint32, slot int32) pointer {
	return replyWith(checked(machineOf(vm).SlotBytes(int(slot))))
}

//go:wasmexport get_slot_bytes_source
func getSlotBytesSource(vm uint32, slot, textSlot int32) bool {
	return checked(core.Plumbing(machineOf(vm).VM).BytesSource(int(slot), int(textSlot)))
}

//go:wasmexport get_slot_class_name
func getSlotClassName(vm uint32, slot int32) pointer {
	return replyWith(checked(machineOf(vm).SlotClassName(int(slot))))
}

//go:wasmexport get_slot_is_instance
func getSlotIsInstance(vm uint32, slot, classSlot int32) bool {
	return checked(machineOf(vm).SlotIsInstance(int(slot), int(classSlot)))
}

//go:wasmexport get_slot_has_method
func getSlotHasMethod(vm uint32, slot int32, address, length uint32) bool {
	signature, isValid := borrow(address, int(length))
	return isValid && checked(machineOf(vm).SlotHasMethod(int(slot), span(signature)))
}

//go:wasmexport get_slot_arity
func getSlotArity(vm uint32, slot int32) int32 {
	return int32(checked(machineOf(vm).SlotArity(int(slot))))
}

//go:wasmexport get_slot_identity
func getSlotIdentity(vm uint32, slot int32) uint32 {
	return checked(machineOf(vm).SlotIdentity(int(slot)))
}

//go:wasmexport set_slot_null
func setSlotNull(vm uint32, slot int32) { ok(machineOf(vm).SetSlotNull(int(slot))) }

//go:wasmexport set_slot_bool
func setSlotBool(vm uint32, slot int32, value bool) {
	ok(machineOf(vm).SetSlotBool(int(slot), value))
}

//go:wasmexport set_slot_double
func setSlotDouble(vm uint32, slot int32, value float64) {
	ok(machineOf(vm).SetSlotDouble(int(slot), value))
}

//go:wasmexport set_slot_bytes
func setSlotBytes(vm uint32, slot int32, address, length uint32) {
	if text, isValid := borrow(address, int(length)); isValid {
		ok(machineOf(vm).SetSlotBytes(int(slot), text))
	}
}

//go:wasmexport set_slot_new_foreign
func setSlotNewForeign(vm uint32, slot, classSlot int32, object uint32) uint32 {
	return uint32(checked(machineOf(vm).SetSlotNewForeign(int(slot), int(classSlot), object)))
}

//go:wasmexport get_slot_foreign
func getSlotForeign(vm uint32, slot int32) uint32 {
	return checked(machineOf(vm).SlotForeign(int(slot)))
}

//go:wasmexport open_class
func openClass(vm uint32, slot int32, address, length uint32) {
	if module, isValid := borrow(address, int(length)); isValid {
		ok(machineOf(vm).OpenClass(int(slot), string(module)))
	}
}

//go:wasmexport track_foreign
func trackForeign(vm uint32, slot, standInSlot int32) {
	ok(machineOf(vm).TrackForeign(int(slot), int(standInSlot)))
}

//go:wasmexport find_foreign
func findForeign(vm uint32, slot int32, object uint32) bool {
	return checked(machineOf(vm).FindForeign(int(slot), object))
}

//go:wasmexport set_slot_new_list
func setSlotNewList(vm uint32, slot int32) { ok(machineOf(vm).SetSlotNewList(int(slot))) }

//go:wasmexport set_slot_numbers
func setSlotNumbers(vm uint32, slot int32, address, count uint32) {
	if data, isValid := borrow(address, 8*int(count)); isValid {
		numbers := numbersIn(data, int(count))
		ok(machineOf(vm).SetSlotNumbers(int(slot), numbers))
	}
}

//go:wasmexport get_slot_numbers
func getSlotNumbers(vm uint32, slot int32) pointer {
	numbers := checked(machineOf(vm).SlotNumbers(int(slot)))
	if numbers != nil && len(numbers) == 0 {
		// Even no numbers need an address that is aligned, and not zero.
		numbers = standing[:0]
	}
	return replyWith(numbers)
}

//go:wasmexport get_list_count
func getListCount(vm uint32, slot int32) int32 {
	return int32(checked(machineOf(vm).ListCount(int(slot))))
}

//go:wasmexport get_list_element
func getListElement(vm uint32, listSlot, index, elementSlot int32) {
	ok(machineOf(vm).ListElement(int(listSlot), int(index), int(elementSlot)))
}

//go:wasmexport set_list_element
func setListElement(vm uint32, listSlot, index, elementSlot int32) {
	ok(machineOf(vm).SetListElement(int(listSlot), int(index), int(elementSlot)))
}

//go:wasmexport insert_in_list
func insertInList(vm uint32, listSlot, index, elementSlot int32) {
	ok(machineOf(vm).InsertInList(int(listSlot), int(index), int(elementSlot)))
}

//go:wasmexport set_slot_new_map
func setSlotNewMap(vm uint32, slot int32) { ok(machineOf(vm).SetSlotNewMap(int(slot))) }

//go:wasmexport get_map_count
func getMapCount(vm uint32, slot int32) int32 {
	return int32(checked(machineOf(vm).MapCount(int(slot))))
}

//go:wasmexport get_map_keys
func getMapKeys(vm uint32, mapSlot, listSlot int32) {
	ok(machineOf(vm).MapKeys(int(mapSlot), int(listSlot)))
}

//go:wasmexport get_map_contains_key
func getMapContainsKey(vm uint32, mapSlot, keySlot int32) bool {
	return checked(machineOf(vm).MapContainsKey(int(mapSlot), int(keySlot)))
}

//go:wasmexport get_map_value
func getMapValue(vm uint32, mapSlot, keySlot, valueSlot int32) {
	ok(machineOf(vm).MapValue(int(mapSlot), int(keySlot), int(valueSlot)))
}

//go:wasmexport set_map_value
func setMapValue(vm uint32, mapSlot, keySlot, valueSlot int32) {
	ok(machineOf(vm).SetMapValue(int(mapSlot), int(keySlot), int(valueSlot)))
}

//go:wasmexport remove_map_value
func removeMapValue(vm uint32, mapSlot, keySlot, valueSlot int32) {
	ok(machineOf(vm).RemoveMapValue(int(mapSlot), int(keySlot), int(valueSlot)))
}
