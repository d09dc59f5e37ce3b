package codegen

import (
	"unsafe"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// What generated code leaves in State.Exit.
const (
	// exitSwitched stays in the support module, which goes on in the new fiber.
	exitSwitched = iota
	exitToEntry
	exitBefore
	exitFailed
	exitFinished
	// exitCramped is an entry that lacked fuel or room.
	exitCramped
	// From here on, the number is that of an exit in the tier's table.
	firstListedExit
)

// exit describes a way out of the middle of a generated function. The code
// stores the registers that are in locals, and leaves the rest to this table,
// which keeps the code small.
type exit struct {
	// unit is the unit to blame, or nil if the exit is no failure of a guess.
	unit     *unit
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

	// maxWeight bounds the native stack units, and the inlined frames, of one
	// generated function.
	maxWeight = 80
	// Returning spends no fuel, so what the native frames have yet to do runs
	// unchecked. To bound that, a function counts as a unit for each workPerUnit.
	workPerUnit = 384
	// shortCallsKept is how many calls the interpreter runs itself after one that was too short.
	shortCallsKept = 64
)

// Run implements interp.Tier.
func (t *Tier) Run() interp.Exit {
	vm := t.vm
	if nativeStackLeft <= maxWeight {
		return interp.ExitAfter
	}
	fuel, code, generation := vm.Fuel, vm.FP.Link().Code, vm.Generation
	isCall := vm.PC == code+heap.StartOffset
	t.options.Host.EnterCode()
	// In a new generation, the code may have been freed.
	if isLong := t.noteRun(fuel); !isLong && isCall && vm.Exit == exitToEntry && vm.Generation == generation {
		// The way in and out costs more than such a call saves. Generated callers still make it.
		code.Code().Heat = shortCallsKept
	}

	switch vm.Exit {
	case exitToEntry:
		return interp.ExitToEntry
	case exitBefore:
		return interp.ExitBefore
	case exitFailed:
		return t.afterCallOut
	case exitFinished:
		return interp.ExitFinished
	case exitCramped:
		// Close to the depth limit only the interpreter counts exactly enough.
		if vm.MaxDepth-vm.Depth <= maxWeight && vm.FP+vm.FP.Link().Code.Code().FrameSize <= vm.StackEnd {
			return interp.ExitAfter
		}
		return interp.ExitToEntry
	}
	return t.restore(&t.exits[vm.Exit-firstListedExit])
}

// restore completes the frames that a listed exit left.
func (t *Tier) restore(e *exit) interp.Exit {
	vm := t.vm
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
		t.blame(e)
	}
	return e.how
}

// blame learns from a failed guess. Mostly the interpreter does that, by adding
// to the profile. If it has added nothing by the time the guess has failed a
// few times, it never will.
func (t *Tier) blame(e *exit) {
	u, fn, limit := e.unit, t.vm.Function(e.code), deoptLimit
	if t.isTest() {
		limit = 2
	}
	if e.count++; e.count == 2 && e.knowledge == t.knowledge(fn, e.pc, int(e.register)) {
		if h := historyOf(fn); e.register < 0 {
			e.pc.Instr().Flags |= interp.Unpredictable
		} else {
			if h.unstable == nil {
				h.unstable = map[registerAt]uint8{}
			}
			h.unstable[registerAt{e.code.InstrIndex(e.pc), int(e.register)}]++
		}
	}
	if u.deopts++; u.deopts >= limit<<min(max(u.compiles-2, 0), 20) {
		t.enqueue(u)
		if u.deopts%deoptsPerPeriod == 0 || t.isTest() {
			t.warm(u, 1, 1)
		}
	}
}

// knowledge changes whenever the profile of an instruction grows, or what is
// known of a register there.
func (t *Tier) knowledge(fn *interp.Function, pc heap.Addr, register int) uint16 {
	if register >= 0 {
		return uint16(historyOf(fn).unstable[registerAt{fn.Addr.InstrIndex(pc), register}])
	}
	in := pc.Instr()
	if in.Op.Info().Writes == bytecode.LoopState {
		return uint16(in.Flags)<<8 | uint16(interp.LoopProfile(in).Flags)
	}
	return uint16(in.Flags)<<8 | uint16(fn.TargetCount(pc))
}

// leave emits an exit to the current instruction, or as how says. It does not
// change what is known, so it can stand in one arm of an if.
func (g *generator) leave(how interp.Exit, isGuess bool) {
	if g.IsMuted {
		return
	}
	t := g.tier
	e := exit{
		code: g.scope.fn.Addr, pc: g.pc(), base: uint16(g.scope.base), depth: uint16(g.scope.depth),
		firstFill: int32(len(t.fills)), how: how, register: int16(g.guessed),
	}
	if isGuess && (g.guessed >= 0 || g.in.Flags&interp.Unpredictable == 0) {
		e.unit, e.knowledge = g.unit, t.knowledge(g.scope.fn, e.pc, g.guessed)
	}
	live := g.facts[:min(g.liveTop, len(g.facts))]
	for r := range live {
		switch f := &live[r]; {
		case !f.isDirty:
		case f.isConstant:
			t.fills = append(t.fills, fill{int32(r), -1, f.value})
		case f.original > 0 && int(f.original) <= len(live) && g.willBeInFrame(int(f.original-1)):
			t.fills = append(t.fills, fill{int32(r), int32(f.original - 1), 0})
		default:
			g.store(r)
		}
	}
	e.lastFill = int32(len(t.fills))
	g.Emit("% br %", firstListedExit+len(t.exits), g.exitBlock)
	t.exits = append(t.exits, e)
	g.tableBytes += exitSize + int(e.lastFill-e.firstFill)*fillSize
	g.spend(len(live))
}

// willBeInFrame reports whether a register is sure to be in the frame after an
// exit. The collector may have cleared a dead temporary that was stored before.
func (g *generator) willBeInFrame(r int) bool { return g.facts[r].isDirty || r <= g.root.fn.Arity }

// giveUp exits to the current instruction, on every path.
func (g *generator) giveUp(isGuess bool) {
	g.leave(interp.ExitBefore, isGuess)
	g.isReachable = false
}

// failIf pops a condition under which the current guess is wrong. Control then
// goes to the instruction's slow path, if it has one, and otherwise exits.
func (g *generator) failIf() {
	switch {
	case g.slowPath != nil:
		g.jumpIf(g.slowPath)
	case g.guessed >= 0:
		g.leaveIf(interp.ExitAfter, true)
	default:
		g.leaveIf(interp.ExitBefore, true)
	}
}

func (g *generator) leaveIf(how interp.Exit, isGuess bool) {
	g.Emit("if")
	g.leave(how, isGuess)
	g.Emit("end")
}

// leaveIfSpent exits to the current instruction if the fuel has run out.
func (g *generator) leaveIfSpent() {
	g.Emit("base i32.load state.fuel 0 i32.lt_s")
	g.leaveIf(interp.ExitBefore, false)
}

// checkResult pops a value from Go into the scratch local. If it is Fail, the
// interpreter runs the instruction, and meets the error or makes room.
func (g *generator) checkResult() {
	g.Emit("tee % i64.const fail i64.eq", g.scratch64)
	g.leaveIf(interp.ExitBefore, false)
}
