package emit

import (
	"unsafe"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/codegen/support"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// exit describes a way out of the middle of a generated function. The code
// stores the registers that are in locals, and leaves the rest to this table,
// which keeps the code small.
type exit struct {
	// unit is the unit to blame, or nil if the exit is no failure of a guess.
	unit     *Unit
	code, pc heap.Addr
	// base and depth say where code's frame is, if it was inlined.
	base, depth         uint16
	firstFill, lastFill int32
	how                 interp.Exit
	// register is the one that a loop or an entry guessed at, or -1.
	register int16
	// knowledge sums up what was known at pc when the guess was made.
	knowledge uint16
	count     uint16
}

// fill sets a register to a constant or, if from is not negative, to another.
type fill struct {
	register, from int32
	value          heap.Value
}

const (
	exitSize = int(unsafe.Sizeof(exit{}))
	fillSize = int(unsafe.Sizeof(fill{}))

	// MaxWeight bounds the native stack units, and the inlined frames, of one
	// generated function.
	MaxWeight = 80
	// Returning spends no fuel, so what the native frames have yet to do runs
	// unchecked. To bound that, a function counts as a unit for each workPerUnit.
	workPerUnit = 384
)

// Restore completes the frames that the VM's listed exit left. If that was a
// failed guess, it also returns the unit that made it.
func (t *Target) Restore() (how interp.Exit, blamed *Unit) {
	vm := t.VM
	e := &t.exits[vm.Exit-support.FirstListedExit]
	fills := t.fills[e.firstFill:e.lastFill]
	for _, f := range fills {
		if f.from >= 0 {
			f.value = *vm.FP.Plus(int(f.from)).Slot()
		}
		*vm.FP.Plus(int(f.register)).Slot() = f.value
	}
	vm.FP, vm.PC = vm.FP.Plus(int(e.base)), e.pc
	vm.Depth += int32(e.depth)
	if e.unit != nil {
		t.learnFrom(e)
	}
	return e.how, e.unit
}

// learnFrom learns from a failed guess. Mostly the interpreter does that, by adding
// to the profile. If it has added nothing by the time the guess has failed a
// few times, it never will.
func (t *Target) learnFrom(e *exit) {
	fn := t.VM.Function(e.code)
	if e.count++; e.count == 2 && e.knowledge == t.knowledge(fn, e.pc, int(e.register)) {
		if h := t.HistoryOf(fn); e.register < 0 {
			e.pc.Instr().Flags |= interp.Unpredictable
		} else {
			if h.unstable == nil {
				h.unstable = map[registerAt]uint8{}
			}
			h.unstable[registerAt{e.code.InstrIndex(e.pc), int(e.register)}]++
		}
	}
}

// knowledge changes whenever the profile of an instruction grows, or what is
// known of a register there.
func (t *Target) knowledge(fn *interp.Function, pc heap.Addr, register int) uint16 {
	if register >= 0 {
		return uint16(t.HistoryOf(fn).unstable[registerAt{fn.Addr.InstrIndex(pc), register}])
	}
	in := pc.Instr()
	if in.Op.Info().Writes == bytecode.LoopState {
		return uint16(in.Flags)<<8 | uint16(interp.LoopProfile(in).Flags)
	}
	return uint16(in.Flags)<<8 | uint16(fn.TargetCount(pc))
}

// leave emits an exit to the current instruction, or as how says. It does not
// change what is known, so it can stand in one arm of an if.
func (g *Generator) leave(how interp.Exit, isGuess bool) {
	if g.IsMuted {
		return
	}
	t := g.target
	e := exit{
		code: g.scope.fn.Addr, pc: g.pc(), base: uint16(g.scope.Base), depth: uint16(g.scope.depth),
		firstFill: int32(len(t.fills)), how: how, register: int16(g.guessed),
	}
	if isGuess && (g.guessed >= 0 || g.in.Flags&interp.Unpredictable == 0) {
		e.unit, e.knowledge = g.Unit, t.knowledge(g.scope.fn, e.pc, g.guessed)
	}
	live := g.Facts[:min(g.liveTop, len(g.Facts))]
	for r := range live {
		switch f := &live[r]; {
		case !f.IsDirty:
		case f.IsConstant:
			t.fills = append(t.fills, fill{int32(r), -1, f.Value})
		case f.Original > 0 && int(f.Original) <= len(live) && g.willBeInFrame(int(f.Original-1)):
			t.fills = append(t.fills, fill{int32(r), int32(f.Original - 1), 0})
		default:
			g.store(r)
		}
	}
	e.lastFill = int32(len(t.fills))
	g.Emit("% br %", support.FirstListedExit+len(t.exits), g.exitBlock)
	t.exits = append(t.exits, e)
	g.tableBytes += exitSize + int(e.lastFill-e.firstFill)*fillSize
	g.spend(len(live))
}

// willBeInFrame reports whether a register is sure to be in the frame after an
// exit. The collector may have cleared a dead temporary that was stored before.
func (g *Generator) willBeInFrame(r int) bool { return g.Facts[r].IsDirty || r <= g.root.fn.Arity }

// giveUp exits to the current instruction, on every path.
func (g *Generator) giveUp(isGuess bool) {
	g.leave(interp.ExitBefore, isGuess)
	g.IsReachable = false
}

// failIf pops a condition under which the current guess is wrong. Control then
// goes to the instruction's slow path, if it has one, and otherwise exits.
func (g *Generator) failIf() {
	switch {
	case g.slowPath != nil:
		g.jumpIf(g.slowPath)
	case g.guessed >= 0:
		g.leaveIf(interp.ExitAfter, true)
	default:
		g.leaveIf(interp.ExitBefore, true)
	}
}

func (g *Generator) leaveIf(how interp.Exit, isGuess bool) {
	g.Emit("if")
	g.leave(how, isGuess)
	g.Emit("end")
}

// leaveIfSpent exits to the current instruction if the fuel has run out.
func (g *Generator) leaveIfSpent() {
	g.Emit("base i32.load state.fuel 0 i32.lt_s")
	g.leaveIf(interp.ExitBefore, false)
}

// checkResult pops a value from Go into the scratch local. If it is Fail, the
// interpreter runs the instruction, and meets the error or makes room.
func (g *Generator) checkResult() {
	g.Emit("tee % i64.const fail i64.eq", g.scratch64)
	g.leaveIf(interp.ExitBefore, false)
}
