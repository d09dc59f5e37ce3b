package core

import (
	"strconv"

	"wrenwasm/core/internal/codegen/emit"
)

// CodeChecking says how closely generated code is watched. It is for testing the VM itself.
type CodeChecking uint32

// Each level includes those before it.
const (
	// QuietCode, the default, leaves to the interpreter whatever the code generator fails on.
	QuietCode = CodeChecking(emit.Quiet)
	// LoudCode panics instead.
	LoudCode = CodeChecking(emit.Loud)
	// VerifiedCode makes generated code check all that it assumes, and panic if that is false.
	// So does the collector, which then works in small steps in a heap of any size.
	VerifiedCode = CodeChecking(emit.Verifying)
)

// CheckCode sets the level for the code that is generated from now on.
func (vm *VM) CheckCode(level CodeChecking) error {
	switch {
	case vm.refusal != nil:
		return vm.refusal
	case level > VerifiedCode:
		return outOfRange("there is no level of checking " + strconv.Itoa(int(level)))
	case vm.generator != nil:
		vm.generator.SetChecking(emit.Checking(level))
	}
	if level == VerifiedCode {
		vm.machine.Verify()
	}
	return nil
}
