package interp

import (
	"slices"

	"wrenwasm/core/internal/bytecode"
)

// Profiler is told of a VM's safepoints and chores. See package profiler.
type Profiler interface {
	// IsDue is asked at each safepoint, once the VM has its fuel. It may lower the fuel.
	IsDue() bool
	// Sample follows IsDue. It returns AtSafepoint, or what the last SingleStep did.
	Sample() Outcome
	// BeginChore returns what EndChore gets. Chores nest.
	BeginChore() float64
	EndChore(chore Chore, began float64)
}

// Chore is work that the VM does for itself.
type Chore uint8

// The chores.
const (
	Collecting Chore = iota
	Compiling
	Generating
)

func (vm *VM) beginChore() float64 {
	if vm.profiler == nil {
		return 0
	}
	return vm.profiler.BeginChore()
}

func (vm *VM) endChore(chore Chore, began float64) {
	if vm.profiler != nil {
		vm.profiler.EndChore(chore, began)
	}
}

// Profiled is what a Profiler may do to its VM.
type Profiled struct {
	vm       *VM
	profiler Profiler
}

// Profile attaches a profiler to a VM that has none.
func Profile(vm *VM, profiler Profiler) Profiled {
	vm.profiler, vm.primitives = profiler, slices.Clone(vm.primitives)
	vm.watchTier()
	vm.cutSliceShort()
	return Profiled{vm, profiler}
}

// Detach removes the profiler, and puts back the library's primitives.
func (p Profiled) Detach() {
	p.vm.profiler, p.vm.primitives = nil, p.vm.config.Library.Primitives
	p.vm.watchTier()
}

// Now reads the host's clock.
func (p Profiled) Now() float64 { return p.vm.config.Host.Now() }

// IsInGeneratedCode reports whether that is what the innermost entry runs.
func (p Profiled) IsInGeneratedCode() bool { return p.vm.generatedAt == len(p.vm.entries) }

// CutSliceShort brings on a safepoint at the next call, return or Loop.
func (p Profiled) CutSliceShort() { p.vm.cutSliceShort() }

// SetPrimitive has this VM run another function in place of one of the library's. After
// Detach it does nothing, since the table is then the one that all VMs share.
func (p Profiled) SetPrimitive(number int, run func(*VM, *Args) Value) {
	if p.vm.profiler == p.profiler {
		p.vm.primitives[number].Run = run
	}
}

// SingleStep runs the instruction at PC, from a safepoint. isCall says that it calls a method.
//
// Without fuel, the dispatch loop leaves after any call, return or Loop, and for the
// rest it meets a trap. The host must never see those traps.
func (p Profiled) SingleStep(isCall bool) Outcome {
	var (
		vm      = p.vm
		in      = vm.PC.Instr()
		trapped [3]*bytecode.Instr
		count   int
	)
	trap := func(offset int32) {
		if at := step(in, offset); at.Op&bytecode.Trap == 0 {
			at.Op |= bytecode.Trap
			trapped[count], count = at, count+1
		}
	}
	switch op := in.Op; {
	case isCall || op == bytecode.Return || op == bytecode.Loop || op&bytecode.Trap != 0:
	case op.Info().X == bytecode.JumpOffset:
		if trap(in.X); !op.Has(bytecode.EndsPath) {
			trap(1)
		}
		if op.Has(bytecode.JumpsByC) {
			trap(int32(in.C))
		}
	case in.Flags&feedsJump != 0:
		trap(1)
		trap(2)
		trap(1 + step(in, 1).X)
	default:
		trap(1)
	}
	vm.cutSliceShort()
	next := vm.dispatch()
	for _, at := range trapped[:count] {
		if at.Op &^= bytecode.Trap; next == declaration && at == vm.PC.Instr() {
			next = safepoint
		}
	}

	switch {
	case next == loopReached:
		vm.PC += bytecode.InstrSize
	case next == frameOpened && vm.Depth <= vm.MaxDepth && vm.FP+vm.FP.Link().Code.Code().FrameSize <= vm.StackEnd:
		vm.PC = vm.FP.Link().Code.InstrAddr(0)
	default:
		return Outcome(next)
	}
	return AtSafepoint
}
