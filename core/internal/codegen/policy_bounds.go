package codegen

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// The generator is bounded in what it takes on, in the time that it spends and
// in the code that it makes. Whatever is beyond a bound, the interpreter runs.
const (
	maxRegionInstrs = 1500
	maxRegisters    = 320
	// maxLoopNest bounds the generator's own recursion, which uses the engine's stack.
	maxLoopNest = 16
	// maxEffort bounds the steps of all passes over a unit. A step is about one
	// look at one register.
	maxEffort    = 4 << 20
	maxUnitBytes = 256 << 10
	// A unit that is too much is tried with a part of its instructions, down to minSpan.
	minSpan = 16
)

// regionEnd returns where a region ends that starts at first, and has at most
// span instructions. Nothing within it is beyond a bound.
func regionEnd(fn *interp.Function, first, span int) int {
	code := fn.Instrs()
	end := min(len(code), first+span)
	var loopEnds [maxLoopNest]int
	nest, header, body := 0, 0, 0
	for i := first; i < end; i++ {
		for nest > 0 && loopEnds[nest-1] < i {
			nest--
		}
		switch in := &code[i]; {
		case in.LiveTop() >= maxRegisters || in.Op == bytecode.Loop && nest == maxLoopNest:
			end = i
		case in.Op == bytecode.Loop:
			loopEnds[nest] = i + int(in.X)
			nest++
		case in.Op == bytecode.ForNext:
			header, body = i-1, i+int(in.C)
		}
	}
	if body > 0 && body >= end {
		// The header of a for loop is of no use without the start of its body.
		return header
	}
	return end
}

// unitAllowance is the most bytes that one unit may take.
func (t *Tier) unitAllowance() int { return min(maxUnitBytes, t.allowance()/4) }

// footprint returns the bytes that the unit takes so far.
func (g *generator) footprint() int {
	return g.Size() - g.checkBytes + g.tableBytes + len(g.dependencies)*dependencySize
}

// effortPerRequest is the steps in which the generator allocates less than hasGoRoom asks for.
const effortPerRequest = 1 << 16

// hasGoRoom reports whether Go's own heap can take the buffers of the largest batch.
func hasGoRoom() bool { return heap.GoHasRoom(8 * maxUnitBytes) }

// abandonment is why the generator gives up on a unit, as the value of a panic.
type abandonment int

const (
	// notNow is a limit of the run's, or a lack of memory.
	notNow abandonment = iota
	unitIsTooLarge
	unitIsEmpty
)

// spend accounts for steps of the generator's own, and may abandon the unit.
func (g *generator) spend(steps int) {
	asksForRoom := g.effort/effortPerRequest != (g.effort+steps)/effortPerRequest
	if !g.vm.Work(steps) || asksForRoom && !hasGoRoom() {
		panic(notNow)
	}
	if g.effort += steps; g.effort > maxEffort || g.footprint() > g.allowance {
		panic(unitIsTooLarge)
	}
}

// contain runs a stage of the generator, and reports whether it finished. If
// not, for whatever reason, that costs only this unit.
func (g *generator) contain(stage func()) (hasFinished bool) {
	t, u := g.tier, g.unit
	exits, fills := len(t.exits), len(t.fills)
	defer func() {
		if hasFinished {
			return
		}
		t.exits, t.fills = t.exits[:exits], t.fills[:fills]
		t.balance -= g.effort
		switch reason := recover(); {
		case reason == notNow:
		case reason == unitIsTooLarge && g.root.end-g.root.first >= 2*minSpan:
			u.span = (g.root.end - g.root.first) / 2
		case reason == unitIsTooLarge || reason == unitIsEmpty || t.checking < Loud:
			u.span = 0
		default:
			panic(reason)
		}
	}()
	if !hasGoRoom() {
		panic(notNow)
	}
	stage()
	return true
}
