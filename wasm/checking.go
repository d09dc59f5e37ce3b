//go:build wasip1

package main

import "wrenwasm/core"

//go:wasmexport check_code
func checkCode(vm, level uint32) { ok(machineOf(vm).CheckCode(core.CodeChecking(level))) }
