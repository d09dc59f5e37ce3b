package interp

import "wrenwasm/core/internal/bytecode"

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
	// areSet is true while all stops have one, except for needless and lifted.
	areSet   bool
	needless []stopIn
	lifted   stopIn
}

// stopIn is the instruction of a stop.
type stopIn struct {
	fn    *Function
	index int32
}

func (s stopIn) setTrap(isSet bool) {
	if s.fn == nil || s.fn.IsFreed {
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

// SetTraps gives every stop its trap, and keeps generated code away.
func (d *Debugged) SetTraps() {
	t := &d.traps
	for _, stop := range t.needless {
		stop.setTrap(true)
	}
	if t.needless = t.needless[:0]; !t.areSet {
		d.vm.discardCode()
		d.setAllTraps(true)
	}
}

func (d *Debugged) setAllTraps(isSet bool) {
	d.traps = traps{areSet: isSet}
	d.vm.watchTier()
	for _, fn := range d.vm.functions.all {
		if fn != nil {
			fn.setTraps(isSet)
		}
	}
}

func (vm *VM) stopAtPC() stopIn {
	fn := vm.Function(vm.FP.Link().Code)
	return stopIn{fn, int32(fn.Addr.InstrIndex(vm.PC))}
}

// hitTrap deals with the trap at PC.
func (d *Debugged) hitTrap() event {
	at := d.vm.stopAtPC()
	d.atSafepoint()
	return event(d.debugger.AtTrap(at.fn, at.index))
}

// DropTrap takes out the trap at PC, until the next SetTraps.
func (d *Debugged) DropTrap() Outcome {
	stop := d.vm.stopAtPC()
	stop.setTrap(false)
	d.traps.needless = append(d.traps.needless, stop)
	return Outcome(proceed)
}

// PassTrap lets the instruction at PC run, this once.
func (d *Debugged) PassTrap() Outcome {
	vm := d.vm
	if in := vm.PC.Instr(); in.Op&bytecode.Trap != 0 {
		d.atSafepoint()
		d.traps.lifted = vm.stopAtPC()
		in.Op &^= bytecode.Trap
		// A clock that stands still must not miss the part of the slice that has been spent.
		spent := trapTime
		if vm.profiler == nil && !vm.isSliceCutShort {
			spent += interpretedSliceTime * float64(min(max(timedSlice-vm.Fuel, 0), timedSlice)) / timedSlice
		}
		vm.clock.advance(vm.clock.reading, spent)
		vm.cutSliceShort()
	}
	return Outcome(proceed)
}

// atSafepoint reports whether the debugger has something to tell the host.
func (d *Debugged) atSafepoint() bool {
	d.traps.lifted.setTrap(true)
	d.traps.lifted.fn, d.isPassing = nil, false
	return d.hasNews
}

// linked follows the linking of a function.
func (d *Debugged) linked(fn *Function) {
	if d.traps.areSet {
		fn.setTraps(true)
	}
	if fn.StopLines != nil {
		d.debugger.Linked(fn)
	}
}

// swept follows a collection.
func (d *Debugged) swept() {
	all, kept := d.traps.needless, 0
	for _, stop := range all {
		if !stop.fn.IsFreed {
			all[kept], kept = stop, kept+1
		}
	}
	clear(all[kept:])
	d.traps.needless = all[:kept]
	d.debugger.Swept()
}
