//go:build wasip1

package main

import (
	"unsafe"

	"wrenwasm/core"
)

//go:wasmexport begin_charge
func beginCharge(vm uint32, spent float64) { ok(core.Plumbing(machineOf(vm).VM).BeginCharge(spent)) }

//go:wasmexport end_charge
func endCharge(vm uint32) float64 { return checked(core.Plumbing(machineOf(vm).VM).EndCharge()) }

//go:wasmexport poll_limits
func pollLimits(vm uint32) pointer {
	reason := checked(core.Plumbing(machineOf(vm).VM).Poll())
	return replyWith(unsafe.Slice(unsafe.StringData(reason), len(reason)))
}

//go:wasmexport stop_for_memory
func stopForMemory(vm uint32) { ok(core.Plumbing(machineOf(vm).VM).StopForMemory()) }
