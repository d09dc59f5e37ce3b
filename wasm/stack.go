//go:build wasip1

package main

import "wrenwasm/core"

// guardStack has the compiler's question travel through the import interrupt,
// because a module that needed one more import would not load in older hosts.
//
//go:wasmexport guard_stack
func guardStack(codeBytes uint32) {
	core.GuardStack(codeBytes, func(levels int) bool { return hostInterrupt(uint32(-levels)) })
}
