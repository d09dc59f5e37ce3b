package codegen

import (
	"slices"

	"wrenwasm/core/internal/assembler"
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
)

// WebAssembly has no jump into a loop. So a function with entries first loads
// the locals that its entry expects, and then works its way in: each enclosing
// loop begins by looking at the entry local, and branching on while it is set.

// entryBlock ends at the call, or just before the loop, that the instructions
// from first to before end make up.
type entryBlock struct {
	first, end int
	block      assembler.Label
}

func (g *generator) hasEntryIn(first, end int) bool {
	if len(g.entries) == 0 || g.scope != g.root {
		return false
	}
	at, _ := slices.BinarySearch(g.entries, first)
	return at < len(g.entries) && g.entries[at] < end
}

// dispatch branches towards the pending entry. Blocks come last first.
func (g *generator) dispatch(blocks []entryBlock) {
	for _, b := range blocks {
		at, _ := slices.BinarySearch(g.entries, b.first)
		g.Emit("$ % i32.gt_u br_if %", g.entryLocal, at, b.block)
	}
}

// arrive ends the entry block of the current instruction.
func (g *generator) arrive() {
	g.Emit("end")
	if at, found := slices.BinarySearch(g.entries, g.index); !g.hasEntryIn(g.index+1, g.scope.after(g.index)) {
		g.Emit("0 set %", g.entryLocal)
	} else if found {
		g.Emit("0 $ $ % i32.eq select set %", g.entryLocal, g.entryLocal, at+1, g.entryLocal)
	}
}

// admitEntry adds to a label the path from outside, which is taken to fit the
// facts of the others. If there are none, nothing is known.
func (g *generator) admitEntry(l *label) {
	if !g.isReachable {
		g.facts = g.facts[:0]
	}
	g.fact(l.top)
	unstable := historyOf(g.scope.fn).unstable
	for r := range l.top {
		f := &g.facts[r]
		f.original = 0
		if unstable[registerAt{g.index, r}] > 0 && (f.isConstant || f.width > 0 || f.callee != 0) {
			g.weaken(r, f.class)
		}
		if unstable[registerAt{g.index, r}] > 1 {
			g.weaken(r, 0)
		}
	}
	g.conform(l)
}

// weaken forgets all about a register but the given class.
func (g *generator) weaken(r int, class uint32) {
	isDirty := g.facts[r].isDirty
	g.pushBoxed(r)
	g.define(r, fact{class: class, forms: boxed})
	g.facts[r].isDirty = isDirty
}

func (g *generator) resumeAfterCall(index int) {
	g.moveTo(index)
	l := g.label(index, resumeLabel, g.reg(max(g.in.Top, g.in.A+1)))
	g.admitEntry(l)
	g.arrive()
	g.adopt(l)
}

// emitEntries checks, for whichever entry is asked for, what its label takes
// for granted, and loads the locals.
func (g *generator) emitEntries() {
	if len(g.entries) == 0 {
		return
	}
	g.scope = g.root
	g.Emit("base i32.load state.pc i32.load16_u instr.entry set %", g.entryLocal)
	for i, index := range g.entries {
		g.moveTo(index)
		kind := resumeLabel
		if g.in.Op == bytecode.Loop {
			kind = headerLabel
		}
		g.Emit("$ % i32.eq if", g.entryLocal, i+1)
		g.facts, g.isReachable = g.facts[:0], true
		for r, want := range g.label(index, kind, 0).facts {
			g.guessed = r
			g.guardFact(r, &want)
			if want.forms != 0 {
				g.hold(r, want.forms)
			}
		}
		g.Emit("end")
	}
}

func (g *generator) guardFact(r int, want *fact) {
	switch {
	case want.isConstant:
		g.guardConstant(r, want.value)
	case want.width > 0:
		g.guardIndex(r, min(want.width, maxWidth-1), nil)
	case want.callee != 0:
		g.guardCallee(r, want.callee)
	case want.class != 0:
		g.guardClass(r, heap.ClassID(want.class-1))
	}
}
