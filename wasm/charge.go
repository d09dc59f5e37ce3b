//go:build wasip1

package main

import "unsafe"

//go:wasmexport begin_charge
func beginCharge(vm uint32, spent float64) { ok(machineOf(vm).BeginCharge(spent)) }

//go:wasmexport end_charge
func endCharge(vm uint32) float64 { return checked(machineOf(vm).EndCharge()) }

//go:wasmexport poll_limits
func pollLimits(vm uint32) pointer {
	reason := checked(machineOf(vm).Poll())
	return replyWith(unsafe.Slice(unsafe.StringData(reason), len(reason)))
}

//go:wasmexport stop_for_memory
func stopForMemory(vm uint32) { ok(machineOf(vm).StopForMemory()) }
