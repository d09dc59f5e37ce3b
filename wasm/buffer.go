//go:build wasip1

package main

import "wrenwasm/core"

//go:wasmexport set_slot_new_buffer
func setSlotNewBuffer(vm uint32, slot int32, elementType, count uint32) {
	ok(machineOf(vm).SetSlotNewBuffer(int(slot), core.ElementType(elementType), int(count)))
}

//go:wasmexport get_slot_buffer
func getSlotBuffer(vm uint32, slot int32) pointer {
	return replyWith(checked(machineOf(vm).SlotBuffer(int(slot))))
}
