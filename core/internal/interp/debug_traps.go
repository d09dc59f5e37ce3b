package interp

import (
	"slices"

	"wrenwasm/core/internal/bytecode"
)

// A debugger costs the dispatch loop nothing. While it may want to pause, it
// sets bytecode.Trap in the first instruction of every statement, and keeps
// generated code away.
//
// A trap that is hit and proves needless is taken out, and all those go back in
// when a step begins or a breakpoint is added. So neither costs more than the
// statements that have run since the last, however large the program is.
//
// To go past a trap that is needed, the debugger lifts it and ends the fuel. Control
// cannot come back to that instruction without a safepoint, which puts the trap back.
type traps struct {
	// hasTraps is true while all stops have one, except for needless and lifted.
	hasTraps bool
	needless []stopIn
	lifted   stopIn
}

// stopIn is the instruction of a stop.
type stopIn struct {
	fn    *Function
	index int32
}

func (s stopIn) isFreed() bool { return s.fn == nil || s.fn.IsFreed }

func (s stopIn) setTrap(isSet bool) {
	if s.isFreed() {
		return
	}
	code := s.fn.Instrs()
	in, before := &code[s.index], &code[max(s.index-1, 0)]
	if isSet {
		in.Op |= bytecode.Trap
		// A comparison would jump straight past it.
		before.Flags &^= feedsJump
	} else if in.Op &^= bytecode.Trap; in.Op == bytecode.JumpIfFalse && s.index > 0 && before.A == in.B {
		before.Flags |= feedsJump
	}
}

func (fn *Function) setTraps(isSet bool) {
	for _, stop := range fn.Stops {
		stopIn{fn, stop.Index}.setTrap(isSet)
	}
}

func (d *debugger) needsTraps() bool {
	// Generated code catches some errors by itself.
	return len(d.breakpoints) > 0 || d.step != Continue || d.errors == AllErrors
}

// setTraps gives every stop its trap.
func (vm *VM) setTraps() {
	d := vm.debugger
	for _, stop := range d.needless {
		stop.setTrap(true)
	}
	if d.needless = d.needless[:0]; d.hasTraps {
		return
	}
	if vm.tier != nil {
		vm.tier.Discard()
	}
	vm.setAllTraps(true)
}

func (vm *VM) setAllTraps(isSet bool) {
	vm.debugger.traps = traps{hasTraps: isSet}
	vm.watchTier()
	for _, fn := range vm.functions.all {
		if fn != nil {
			fn.setTraps(isSet)
		}
	}
}

func (vm *VM) stopAtPC() stopIn {
	fn := vm.Function(vm.FP.Link().Code)
	return stopIn{fn, int32(fn.Addr.InstrIndex(vm.PC))}
}

// dropTrap takes out the trap at PC.
func (vm *VM) dropTrap() event {
	stop := vm.stopAtPC()
	stop.setTrap(false)
	vm.debugger.needless = append(vm.debugger.needless, stop)
	return proceed
}

// passTrap lets the instruction at PC run.
func (vm *VM) passTrap() event {
	if in := vm.PC.Instr(); in.Op&bytecode.Trap != 0 {
		vm.debugger.atSafepoint()
		vm.debugger.lifted = vm.stopAtPC()
		in.Op &^= bytecode.Trap
		// A clock that stands still must not miss the part of the slice that has been spent.
		spent := trapTime
		if vm.profiler == nil && !vm.isSliceCutShort {
			spent += interpretedSliceTime * float64(min(max(timedSlice-vm.Fuel, 0), timedSlice)) / timedSlice
		}
		vm.clock.advance(vm.clock.reading, spent)
		vm.cutSliceShort()
	}
	return proceed
}

// atSafepoint reports whether the debugger has something to tell the host.
func (d *debugger) atSafepoint() bool {
	d.lifted.setTrap(true)
	d.lifted.fn, d.isPassing = nil, false
	return len(d.moved) > 0
}

// debugLinked follows the linking of a function.
func (vm *VM) debugLinked(fn *Function) {
	if vm.debugger.hasTraps {
		fn.setTraps(true)
	}
	if fn.StopLines != nil {
		vm.placeInNewCode(fn)
	}
}

// forgetFreedCode follows a collection.
func (d *debugger) forgetFreedCode() {
	d.needless, d.sources = slices.DeleteFunc(d.needless, stopIn.isFreed), nil
}
