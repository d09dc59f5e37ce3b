//go:build wasip1

package main

import "wrenwasm/core"

// replyWithText keeps text alive until the next reply of its kind.
func replyWithText(text []byte, err error) pointer {
	lastFields = checked(text, err)
	expectGarbage(4 * len(lastFields))
	return replyWith(lastFields)
}

//go:wasmexport debug
func debug(vm uint32, errors int32) { ok(machineOf(vm).Tools().Debug(int(errors))) }

//go:wasmexport debug_breakpoint
func debugBreakpoint(vm, address, length uint32, line int32, isSet bool) int32 {
	module, isValid := borrow(address, int(length))
	if !isValid {
		return 0
	}
	return checked(machineOf(vm).Tools().SetBreakpoint(string(module), line, isSet))
}

//go:wasmexport debug_step
func debugStep(vm uint32, step int32) { ok(machineOf(vm).Tools().Step(int(step))) }

//go:wasmexport debug_hold
func debugHold(vm, task uint32) {
	m := machineOf(vm)
	ok(core.Plumbing(m.VM).HoldTask(m.tasks[task]))
}

//go:wasmexport debug_charge
func debugCharge(vm uint32, isOn bool) bool {
	return checked(core.Plumbing(machineOf(vm).VM).ChargeNotice(isOn))
}

//go:wasmexport debug_frames
func debugFrames(vm uint32) pointer {
	return replyWithText(machineOf(vm).Tools().Frames())
}

//go:wasmexport debug_variables
func debugVariables(vm uint32, scope, frame, slot int32) {
	ok(machineOf(vm).Tools().Variables(int(scope), int(frame), int(slot)))
}

//go:wasmexport debug_evaluate
func debugEvaluate(vm uint32, frame int32, address, length uint32, slot int32) int32 {
	expectGarbage(garbagePerRun + garbagePerSourceByte*int(length))
	source, isValid := take(address, length)
	if !isValid || !enter() {
		return 0
	}
	m := machineOf(vm)
	result, err := m.Tools().Evaluate(int(frame), source, int(slot))
	return m.leave(noTask, result, err)
}

//go:wasmexport profile
func profile(vm uint32, isOn bool, away float64) { ok(machineOf(vm).Tools().Sample(isOn, away)) }

//go:wasmexport profile_stack
func profileStack(vm uint32) pointer { return replyWithText(machineOf(vm).Tools().HostStack()) }
