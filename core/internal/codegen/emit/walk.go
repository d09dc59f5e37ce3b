package emit

import (
	"slices"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/codegen/analysis"
	"wrenwasm/core/internal/heap"
)

func (g *Generator) walk() {
	g.StartPass(g.Unit.Region == WholeFunction)
	g.Instrs, g.work = 0, 0
	g.position = position{scope: g.root, guessed: -1}
	g.noteFrame(g.root)
	g.openSequence(g.root.First, g.root.End)
	g.sequence(g.root.First, g.root.End)
	if g.IsReachable {
		g.leaveRegion(g.root.End)
	}
}

func (g *Generator) noteFrame(s *scope) {
	g.Registers = max(g.Registers, s.Base+s.fn.Registers+bytecode.OperatorWindow)
	g.depth = max(g.depth, s.depth)
}

func (g *Generator) pc() heap.Addr { return g.scope.fn.Addr.InstrAddr(g.index) }

// reg returns the register that an operand of the current function names.
func (g *Generator) reg(operand uint16) int { return g.scope.Base + int(operand) }

func (g *Generator) moveTo(index int) {
	g.position = position{scope: g.scope, index: index, in: &g.scope.Code[index], liveTop: g.scope.LiveAt(index), guessed: -1}
}

// openSequence starts the body of a function or of a loop. Each instruction
// outside its inner loops that is jumped to ends a block, and all those blocks
// start here.
func (g *Generator) openSequence(first, end int) {
	s := g.scope
	if g.IsMuted {
		return
	}
	steps := make([]int, 0, end-first)
	for i := first; i < end; i = s.After(i) {
		steps = append(steps, i)
	}
	var entryBlocks []entryBlock
	for _, i := range slices.Backward(steps) {
		if g.hasEntryIn(i, s.After(i)) {
			g.Emit("block")
			entryBlocks = append(entryBlocks, entryBlock{i, s.After(i), g.Innermost()})
		}
		if g.scope.Site(i).IsTarget {
			g.open(g.labelAt(i))
		}
	}
	g.dispatch(entryBlocks)
}

// instructionEffort is the steps that an instruction takes, besides those for its registers.
const instructionEffort = 32

// sequence compiles what openSequence has started.
func (g *Generator) sequence(first, end int) {
	for i := first; i < end; i = g.scope.After(i) {
		if g.scope.Site(i).IsTarget {
			g.bind(g.labelAt(i))
		}
		if !g.IsReachable && !g.hasEntryIn(i, g.scope.After(i)) {
			continue
		}
		g.moveTo(i)
		// The collector may clear reserved registers.
		g.Keep(g.liveTop - int(g.in.Reserved()))
		g.spend(instructionEffort + len(g.Facts))
		if g.in.Op == bytecode.Loop {
			g.loop()
			continue
		}
		if g.IsReachable {
			g.Instrs++
			g.work++
			g.verifyOperands()
			g.instruction()
		}
		if g.hasEntryIn(i, i+1) {
			g.resumeAfterCall(i)
		}
	}
}

func (g *Generator) labelAt(index int) *analysis.Label {
	return g.label(index, analysis.TargetLabel, g.scope.LiveAt(index))
}

// goTo jumps to an instruction of the current function.
func (g *Generator) goTo(index int) {
	switch {
	case index >= g.scope.End || index < g.scope.First:
		g.leaveRegion(index)
	case index <= g.index:
		g.loopBack(index)
	default:
		g.jump(g.labelAt(index))
	}
}

// goToIf pops a condition.
func (g *Generator) goToIf(index int) {
	g.Emit("if")
	g.goTo(index)
	g.Emit("end")
	g.IsReachable = true
}

func (g *Generator) leaveRegion(index int) {
	here := g.position
	g.moveTo(index)
	g.giveUp(false)
	g.position = here
}
