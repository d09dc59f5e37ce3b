package codegen

import (
	"wrenwasm/core/internal/codegen/emit"
	"wrenwasm/core/internal/codegen/support"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// Run implements interp.Tier.
func (t *Tier) Run() interp.Exit {
	vm := t.vm
	if support.NativeStackLeft <= emit.MaxWeight {
		return interp.ExitAfter
	}
	fuel, code, generation := vm.Fuel, vm.FP.Link().Code, vm.Generation
	isCall := vm.PC == code+heap.StartOffset
	t.options.Host.EnterCode()
	// In a new generation, the code may have been freed.
	if isLong := t.noteRun(fuel); !isLong && isCall && vm.Exit == support.ExitToEntry && vm.Generation == generation {
		// The way in and out costs more than such a call saves. Generated callers still make it.
		code.Code().Heat = shortCallsKept
	}

	switch vm.Exit {
	case support.ExitToEntry:
		return interp.ExitToEntry
	case support.ExitBefore:
		return interp.ExitBefore
	case support.ExitFailed:
		return t.afterCallOut
	case support.ExitFinished:
		return interp.ExitFinished
	case support.ExitCramped:
		// Close to the depth limit only the interpreter counts exactly enough.
		if vm.MaxDepth-vm.Depth <= emit.MaxWeight && vm.FP+vm.FP.Link().Code.Code().FrameSize <= vm.StackEnd {
			return interp.ExitAfter
		}
		return interp.ExitToEntry
	}
	how, blamed := t.target.Restore()
	if blamed != nil {
		t.blame(blamed.Owner.(*unit))
	}
	return how
}

// shortCallsKept is how many calls the interpreter runs itself after one that was too short.
const shortCallsKept = 64

// blame counts a failed guess against a unit, which is compiled again if there are many.
func (t *Tier) blame(u *unit) {
	limit := deoptLimit
	if t.isTest() {
		limit = 2
	}
	if u.deopts++; u.deopts >= limit<<min(max(u.compiles-2, 0), 20) {
		t.enqueue(u)
		if u.deopts%deoptsPerPeriod == 0 || t.isTest() {
			t.warm(u, 1, 1)
		}
	}
}

// SetStackBudget sets how many bytes of the host's stack all generated code may
// use together, by this package's estimate of its frames. None may be running.
func SetStackBudget(bytes uint32) {
	const mostUnits = 1<<15 - 1 // Half of a $budget, less its sign.
	support.NativeStackLeft = int32(min(bytes/support.NativeUnit, mostUnits))
}
