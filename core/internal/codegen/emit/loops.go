package emit

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/codegen/analysis"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// counterWidth bounds the ends of a range that is counted in whole numbers.
const counterWidth = interp.CounterBits

// loop compiles a Loop and its body.
func (g *Generator) loop() {
	index, end := g.index, g.scope.After(g.index)
	hasEntry := g.hasEntryIn(index, end)
	header := g.label(index, analysis.HeaderLabel, g.liveTop)
	if !g.IsReachable {
		g.Facts, g.IsReachable = g.Facts[:0], true
	}
	g.hoist(end)
	if hasEntry {
		g.admitEntry(header)
		g.arrive()
	} else {
		g.conform(header)
	}
	g.Emit("loop")
	header.Block = g.Innermost()
	g.Adopt(header)

	g.loopDepth++
	g.loopNest = max(g.loopNest, g.loopDepth)
	g.openSequence(index+1, end)
	hints := g.scope.Site(index).Hints
	// Not before that: an entry further in passes through with other locals.
	g.Emit("base base i32.load state.fuel % i32.sub tee % i32.store state.fuel $ 0 i32.lt_s",
		int(heap.Cost(hints.Work)), g.scratch32, g.scratch32)
	g.leaveIf(interp.ExitToEntry, false)
	g.verifyRegisters(g.scope.Base, header.Top)
	workBefore := g.work
	g.sequence(index+1, end)
	hints.Work = g.work - workBefore
	g.loopDepth--
	if g.IsReachable {
		g.goTo(end)
	}
	g.Emit("end")
}

// hoist checks before a loop what the last pass found true at its end, so that
// the loop itself need not. It also writes back what the loop does not change,
// so that exits and calls inside need not.
func (g *Generator) hoist(end int) {
	s := g.scope
	unstable := g.target.HistoryOf(s.fn).unstable
	if next := &s.Code[g.index+1]; next.Op == bytecode.ForNext {
		if g.guessed = int(next.B); unstable[registerAt{g.index, g.guessed}] == 0 {
			g.guardLoopState(next)
		}
	}
	hints := g.EnterLoop(s.Site(g.index))
	for r := s.Base; r < min(len(hints), g.liveTop); r++ {
		g.guessed = r - s.Base
		hint, failures := hints[r], unstable[registerAt{g.index, g.guessed}]
		f := g.Fact(r)
		if f.IsConstant || failures > 1 {
			continue
		}
		if failures > 0 || hint.IsConstant || !hint.IsIndex(32) {
			hint.Width = 0
		}
		if failures > 0 {
			hint.Callee = 0
		}
		hint.IsConstant = false
		if hint.Class > uint32(heap.BoolID)+1 && (f.Class == 0 || f.Class == hint.Class) && f.Width == 0 && f.Callee == 0 {
			if hint.Width > 0 {
				hint.Width = 32
			}
			g.guardFact(r, &hint)
		}
		if hint.Forms != 0 {
			g.load(r)
		}
	}
	g.guessed = -1

	for r := range min(g.liveTop, len(g.Facts)) {
		g.spend(len(g.Facts) + (end-g.index)/4)
		isStoredInside := r < len(hints) && !hints[r].IsDirty
		if f := &g.Facts[r]; f.IsDirty && (isStoredInside || !f.IsConstant && f.Original == 0) && !s.Writes(r, g.index, end) {
			g.flush(r, r+1)
		}
	}
}

func (g *Generator) loopBack(index int) {
	header := g.label(index, analysis.HeaderLabel, 0)
	g.RepeatLoop(g.scope.Site(index).Hints, header)
	g.jump(header)
}

const anyLoop = interp.SawList | interp.SawCounter | interp.SawRange | interp.SawOther

// loopKinds returns the kinds of sequence to compile a for loop for.
func (g *Generator) loopKinds(next *bytecode.Instr) uint8 {
	if g.target.Eager || (g.in.Flags|next.Flags)&interp.Unpredictable != 0 {
		return anyLoop
	}
	return next.Flags & anyLoop
}

// guardLoopState finds out about the state of a for loop that began elsewhere.
func (g *Generator) guardLoopState(next *bytecode.Instr) {
	state := g.reg(next.B)
	if g.Fact(state+2).Class != 0 {
		return
	}
	switch g.loopKinds(next) {
	case interp.SawList:
		g.guardClass(state, heap.ListID)
		g.guardIndex(state+1, 32, nil)
		g.guardConstant(state+2, heap.Null)
	case interp.SawCounter:
		g.guardConstant(state+2, heap.Int(1))
		g.guardIndex(state, 32, nil)
		g.guardIndex(state+1, 32, nil)
	}
}

func (g *Generator) forRange() {
	from, kinds := g.reg(g.in.B), g.loopKinds(interp.LoopProfile(g.in))
	target := g.index + int(g.in.X)
	if kinds == 0 && g.in.Flags&interp.SawOther == 0 {
		g.giveUp(true)
		return
	}
	if kinds == anyLoop || g.in.Flags&interp.SawOther != 0 {
		g.slowPath = g.open(g.label(g.index, analysis.SlowLabel, g.liveTop))
	}
	g.startCounting(from, from, from+1, kinds, func() { g.Emit("%", int(g.in.C)) })
	g.goTo(target)
	if g.slowPath != nil {
		g.bind(g.slowPath)
	}
}

// startCounting sets the three registers from state on as the interpreter's
// function of the same name does. They may overlap from and to.
func (g *Generator) startCounting(state, from, to int, kinds uint8, pushIsInclusive func()) {
	if kinds&interp.SawRange == 0 {
		g.guardIndex(from, counterWidth, nil)
		g.guardIndex(to, counterWidth, nil)
		g.pushWhole(from)
		g.pushWhole(to)
		g.Emit("i64.gt_s")
		g.failIf()
		g.pushWhole(from)
		g.pushWhole(to)
		pushIsInclusive()
		g.Emit("i64.extend_i32_u i64.add")
		g.setWhole(state, 32)
		g.setWhole(state+1, 32)
		g.setConstant(state+2, heap.Int(1))
		return
	}
	g.guardNumber(from)
	g.guardNumber(to)
	g.pushFloat(from)
	g.Emit("f64.const one f64.const minusOne")
	g.pushFloat(from)
	g.pushFloat(to)
	g.Emit("f64.lt select tee % $", g.scratchFloat, g.scratchFloat)
	g.pushFloat(to)
	g.Emit("f64.mul set %", g.scratchFloat)
	pushIsInclusive()
	g.Emit("if.f64 $", g.scratchFloat)
	g.call("justAbove")
	g.Emit("else $ end", g.scratchFloat)
	g.setFloat(state)
	g.setFloat(state + 2)
	g.setFloat(state + 1)
}

func (g *Generator) forPrepare() {
	state, kinds := g.reg(g.in.B), g.loopKinds(interp.LoopProfile(g.in))
	isKnown := g.Fact(state).Class != 0
	if kinds == 0 && !isKnown {
		g.giveUp(true)
		return
	}
	done := g.open(g.label(g.index, analysis.DoneLabel, state+3))
	g.classCase(state, heap.ListID, isKnown || kinds&interp.SawList != 0, kinds == interp.SawList, done, func() {
		g.setConstant(state+1, heap.Int(0))
		g.setConstant(state+2, heap.Null)
	})
	const ranges = interp.SawCounter | interp.SawRange
	g.classCase(state, heap.RangeID, isKnown || kinds&ranges != 0, kinds&^ranges == 0, done, func() {
		g.pushAddress(state)
		g.Emit("f64.load range.from")
		g.setFloat(state + 1)
		g.pushAddress(state)
		g.Emit("f64.load range.to")
		g.setFloat(state + 2)
		g.startCounting(state, state+1, state+2, kinds, func() {
			g.pushAddress(state)
			g.Emit("i32.load8_u range.isInclusive")
		})
	})
	if g.IsReachable {
		g.setConstant(state+1, heap.Null)
		g.setConstant(state+2, heap.Null)
	}
	g.bind(done)
}

// classCase compiles body, and a jump to done, for when register r has a class.
// Unless isExpected that is a failed guess. If isOnlyCase any other class is.
func (g *Generator) classCase(r int, id heap.ClassID, isExpected, isOnlyCase bool, done *analysis.Label, body func()) {
	if !g.IsReachable || !g.Fact(r).MayBe(id) {
		return
	}
	g.variant++
	var next *analysis.Label
	switch {
	case g.Fact(r).Is(id) || isOnlyCase:
		g.guardClass(r, id)
	case !isExpected:
		g.pushIsNot(r, id)
		g.Emit("i32.eqz")
		g.failIf()
		return
	default:
		g.hold(r, analysis.Boxed)
		next = g.open(g.label(g.index, analysis.NextCaseLabel, g.caseTop()))
		g.pushIsNot(r, id)
		g.jumpIf(next)
		g.Learn(r, id, 0)
		g.dependOnClass(id)
	}
	body()
	g.jump(done)
	if next != nil {
		g.bind(next)
	}
}

func (g *Generator) forNext() {
	in, index := g.in, g.index
	state, kinds := g.reg(in.B), g.loopKinds(in)
	limit, next, step := state, state+1, state+2
	body, exit := g.labelAt(index+int(in.C)), index+int(in.X)
	isKnown := g.Fact(step).Is(heap.NumID) || g.Fact(step).Class != 0 && g.Fact(state).Class != 0

	const ranges = interp.SawCounter | interp.SawRange
	g.classCase(step, heap.NumID, kinds&ranges != 0, !isKnown && kinds&^ranges == 0, body, func() {
		if g.Fact(step).Value == heap.Int(1) && g.Fact(limit).IsIndex(32) && g.Fact(next).IsIndex(32) {
			g.pushWhole(next)
			g.pushWhole(limit)
			g.Emit("i64.ge_s")
			g.goToIf(exit)
			g.pushWhole(next)
			g.setWhole(g.reg(in.A), g.Fact(limit).Width)
			g.increment(next)
			return
		}
		g.pushFloat(next)
		g.pushFloat(step)
		g.Emit("f64.mul")
		g.pushFloat(limit)
		g.Emit("f64.ge")
		g.goToIf(exit)
		g.pushFloat(next)
		g.setFloat(g.reg(in.A))
		g.pushFloat(next)
		g.pushFloat(step)
		g.Emit("f64.add")
		g.setFloat(next)
	})
	g.classCase(state, heap.ListID, kinds&interp.SawList != 0, !isKnown && kinds == interp.SawList, body, func() {
		g.guardIndex(next, 32, nil)
		g.pushWhole(next)
		g.pushAddress(state)
		g.Emit("i64.load32_u list.count i64.ge_s")
		g.goToIf(exit)
		g.pushElementAddress(state, next)
		g.Emit("i64.load 0")
		g.setUnknown(g.reg(in.A))
		g.increment(next)
	})
}

// increment adds one to a counter that is below its limit.
func (g *Generator) increment(r int) {
	g.pushWhole(r)
	g.Emit("i64.const 1 i64.add")
	g.setWhole(r, 32)
}
