package emit

import "wrenwasm/core/internal/codegen/analysis"

// label returns a label of an instruction, for the current variant.
func (g *Generator) label(index, kind, top int) *analysis.Label {
	return g.scope.Label(index, kind, g.variant, top)
}

// open starts the block that bind will end.
func (g *Generator) open(l *analysis.Label) *analysis.Label {
	g.Emit("block")
	l.Block = g.Innermost()
	return l
}

// bind goes on from a label, with what holds on every path to it.
func (g *Generator) bind(l *analysis.Label) {
	if g.IsReachable {
		g.conform(l)
	}
	g.Emit("end")
	g.Adopt(l)
}

func (g *Generator) jump(l *analysis.Label) {
	if g.IsReachable {
		g.conform(l)
		g.Emit("br %", l.Block)
		g.IsReachable = false
	}
}

// jumpIf pops a condition.
func (g *Generator) jumpIf(l *analysis.Label) {
	g.Emit("if")
	g.conform(l)
	g.Emit("br % end", l.Block)
}

// meetEffort is the generator's steps for one register at a label.
const meetEffort = 8

// conform adds the current path to a label, and puts each value where the label
// expects it. It does not change what is known on the current path.
func (g *Generator) conform(l *analysis.Label) {
	moves := g.Join(l)
	if moves > 0 && !g.IsMuted {
		for r := range l.Facts {
			if want := l.Facts[r].Forms; want&^g.Facts[r].Forms != 0 {
				g.push(r, want)
				g.Emit("set %", g.local(r, want))
			}
		}
	}
	g.work += moves / movesPerWork
	g.spend(meetEffort * l.Top)
}
