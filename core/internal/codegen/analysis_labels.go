package codegen

import (
	"wrenwasm/core/internal/assembler"
)

// label is a place where paths join. It lasts from one pass to the next, and
// its facts only ever get weaker, so the passes end.
type label struct {
	// facts hold on every path here. Each value is in its best form, or in none.
	facts []fact
	// top is the first dead register.
	top   int
	block assembler.Label
	// pass is the last pass that reached the label.
	pass int

	// kind and variant tell it from the other labels of its instruction.
	kind, variant int
	next          *label
}

// factArena hands out the labels' facts from memory that each batch uses again.
// They are most of what the generator allocates.
type factArena struct {
	chunk []fact
	used  int
}

var labelFacts factArena

func (a *factArena) take(n int) []fact {
	const chunkFacts = 16 << 10
	if a.used+n > len(a.chunk) {
		*a = factArena{chunk: make([]fact, chunkFacts)}
	}
	a.used += n
	return a.chunk[a.used-n : a.used : a.used]
}

// The labels that one instruction can have.
const (
	targetLabel = iota
	headerLabel
	resumeLabel
	doneLabel
	slowLabel
	nextCaseLabel
)

// label returns a label of an instruction. Within one that branches on its
// receiver, each case has its own.
func (g *generator) label(index, kind, top int) *label {
	variant, site := g.variant, g.scope.site(index)
	if kind <= resumeLabel {
		variant = 0
	}
	for l := site.labels; l != nil; l = l.next {
		if l.kind == kind && l.variant == variant {
			return l
		}
	}
	site.labels = &label{top: top, kind: kind, variant: variant, next: site.labels}
	return site.labels
}

// open starts the block that bind will end.
func (g *generator) open(l *label) *label {
	g.Emit("block")
	l.block = g.Innermost()
	return l
}

// bind goes on from a label, with what holds on every path to it.
func (g *generator) bind(l *label) {
	if g.isReachable {
		g.conform(l)
	}
	g.Emit("end")
	g.adopt(l)
}

func (g *generator) adopt(l *label) {
	g.facts, g.highestOriginal = append(g.facts[:0], l.facts...), l.top
	g.isReachable, g.newest = l.pass == g.pass, 0
}

func (g *generator) jump(l *label) {
	if g.isReachable {
		g.conform(l)
		g.Emit("br %", l.block)
		g.isReachable = false
	}
}

// jumpIf pops a condition.
func (g *generator) jumpIf(l *label) {
	g.Emit("if")
	g.conform(l)
	g.Emit("br % end", l.block)
}

// meetEffort is the generator's steps for one register at a label.
const meetEffort = 8

// conform adds the current path to a label, and puts each value where the label
// expects it. It does not change what is known on the current path.
func (g *generator) conform(l *label) {
	if l.top > 0 {
		g.fact(l.top - 1)
	}
	isFirst := l.pass < g.firstPass
	if isFirst {
		if l.facts == nil {
			l.facts = labelFacts.take(l.top)
		}
		copy(l.facts, g.facts)
	}
	l.pass = g.pass
	moves := 0
	for r := range l.facts {
		have, want := &g.facts[r], &l.facts[r]
		// Most registers are as they were at the label before.
		if have.isSame(want) && have.forms == 0 && have.width == 0 && int(have.original) <= l.top && (have.isConstant || !have.isDirty) {
			continue
		}
		if merged := meet(*want, *have, l); !merged.isSame(want) {
			*want = merged
			g.hasChanged = g.hasChanged || !isFirst
			g.isUnsettled = g.isUnsettled || !isFirst && l.kind == headerLabel
		}
		if want.forms&^have.forms == 0 {
			continue
		}
		if moves++; !g.IsMuted {
			g.push(r, want.forms)
			g.Emit("set %", g.local(r, want.forms))
		}
	}
	g.work += moves / movesPerWork
	g.spend(meetEffort * l.top)
}

// meet returns what holds of a register on two paths to a label.
func meet(a, b fact, l *label) fact {
	m := fact{isDirty: a.isDirty || b.isDirty}
	if a.isConstant && b.isConstant && a.value == b.value {
		a.isDirty = m.isDirty
		return a
	}
	if a.class == b.class {
		m.class = a.class
	}
	if a.callee == b.callee {
		m.callee = a.callee
	}
	if a.original == b.original && int(a.original) <= l.top {
		m.original = a.original
	}
	// Round a loop a number could widen a bit at a time, so go straight to the end.
	const loopWidth = 32
	if l.kind != headerLabel && a.isIndex(maxWidth) && b.isIndex(maxWidth) {
		m.width = max(a.width, b.width)
	} else if a.isIndex(loopWidth) && b.isIndex(loopWidth) {
		m.width = loopWidth
	}
	if m.isDirty || (a.forms != 0 || a.isConstant) && (b.forms != 0 || b.isConstant) {
		m.forms = m.bestForm()
	}
	return m
}
