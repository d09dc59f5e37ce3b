//go:build wasip1

package main

import "wrenwasm/core"

//go:wasmexport reload
func reload(vm, module, moduleLength, source, sourceLength uint32, resultSlot int32) int32 {
	status := reloadWith(vm, module, moduleLength, source, sourceLength, resultSlot, false)
	machineOf(vm).report = nil
	return status
}

//go:wasmexport reload_with
func reloadWith(vm, module, moduleLength, source, sourceLength uint32, resultSlot int32, takesConstants bool) int32 {
	name, text, isValid := takePair(module, moduleLength, source, sourceLength)
	if !isValid || !enter() {
		return 0
	}
	m := machineOf(vm)
	result, report, err := core.Plumbing(m.VM).ReloadAndReport(name, text, int(resultSlot), takesConstants)
	m.report = report
	return m.leave(noTask, result, err)
}

//go:wasmexport reload_report
func reloadReport(vm uint32) pointer {
	m := machineOf(vm)
	report := m.report
	m.report = nil
	return replyWithText(report, nil)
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
