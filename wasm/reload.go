//go:build wasip1

package main

//go:wasmexport reload
func reload(vm, module, moduleLength, source, sourceLength uint32, resultSlot int32) int32 {
	name, text, isValid := takePair(module, moduleLength, source, sourceLength)
	if !isValid || !enter() {
		return 0
	}
	m := machineOf(vm)
	result, err := m.Reload(name, text, int(resultSlot))
	return m.leave(noTask, result, err)
}

//go:wasmexport check_reload
func checkReload(vm, module, moduleLength, source, sourceLength uint32) int32 {
	name, text, isValid := takePair(module, moduleLength, source, sourceLength)
	if !isValid || !enter() {
		return 0
	}
	m := machineOf(vm)
	result, err := m.CheckReload(name, text)
	return m.leave(noTask, result, err)
}

//go:wasmexport unload
func unload(vm, address, length uint32) bool {
	name, isValid := borrow(address, int(length))
	return isValid && checked(machineOf(vm).Unload(span(name)))
}
