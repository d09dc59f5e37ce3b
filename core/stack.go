package core

import (
	"wrenwasm/core/internal/codegen"
	"wrenwasm/core/internal/interp"
)

// GuardStack is for a host whose stack is small and cannot grow, as that of a
// WebAssembly engine. It applies to all VMs, and must precede the first.
//
// Generated code keeps to codeBytes, which is 64 KB otherwise. The compiler
// calls hasRoom before it nests so many levels further; on false, the run ends
// as it does after Stop.
func GuardStack(codeBytes uint32, hasRoom func(levels int) bool) {
	codegen.SetStackBudget(codeBytes)
	interp.HostHasStack = hasRoom
}
