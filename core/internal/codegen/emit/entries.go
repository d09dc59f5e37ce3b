package emit

import (
	"slices"

	"wrenwasm/core/internal/assembler"
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/codegen/analysis"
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

func (g *Generator) hasEntryIn(first, end int) bool {
	if len(g.Entries) == 0 || g.scope != g.root {
		return false
	}
	at, _ := slices.BinarySearch(g.Entries, first)
	return at < len(g.Entries) && g.Entries[at] < end
}

// dispatch branches towards the pending entry. Blocks come last first.
func (g *Generator) dispatch(blocks []entryBlock) {
	for _, b := range blocks {
		at, _ := slices.BinarySearch(g.Entries, b.first)
		g.Emit("$ % i32.gt_u br_if %", g.entryLocal, at, b.block)
	}
}

// arrive ends the entry block of the current instruction.
func (g *Generator) arrive() {
	g.Emit("end")
	if at, found := slices.BinarySearch(g.Entries, g.index); !g.hasEntryIn(g.index+1, g.scope.After(g.index)) {
		g.Emit("0 set %", g.entryLocal)
	} else if found {
		g.Emit("0 $ $ % i32.eq select set %", g.entryLocal, g.entryLocal, at+1, g.entryLocal)
	}
}

// admitEntry adds to a label the path from outside, which is taken to fit the
// facts of the others. If there are none, nothing is known.
func (g *Generator) admitEntry(l *analysis.Label) {
	if !g.IsReachable {
		g.Forget()
	}
	g.Fact(l.Top)
	unstable := g.target.HistoryOf(g.scope.fn).unstable
	for r := range l.Top {
		f := &g.Facts[r]
		f.Original = 0
		if unstable[registerAt{g.index, r}] > 0 && (f.IsConstant || f.Width > 0 || f.Callee != 0) {
			g.weaken(r, f.Class)
		}
		if unstable[registerAt{g.index, r}] > 1 {
			g.weaken(r, 0)
		}
	}
	g.conform(l)
}

// weaken forgets all about a register but the given class.
func (g *Generator) weaken(r int, class uint32) {
	isDirty := g.Facts[r].IsDirty
	g.pushBoxed(r)
	g.define(r, analysis.Fact{Class: class, Forms: analysis.Boxed})
	g.Facts[r].IsDirty = isDirty
}

func (g *Generator) resumeAfterCall(index int) {
	g.moveTo(index)
	l := g.label(index, analysis.ResumeLabel, g.reg(max(g.in.Top, g.in.A+1)))
	g.admitEntry(l)
	g.arrive()
	g.Adopt(l)
}

// emitEntries checks, for whichever entry is asked for, what its label takes
// for granted, and loads the locals.
func (g *Generator) emitEntries() {
	if len(g.Entries) == 0 {
		return
	}
	g.scope = g.root
	g.Emit("base i32.load state.pc i32.load16_u instr.entry set %", g.entryLocal)
	for i, index := range g.Entries {
		g.moveTo(index)
		kind := analysis.ResumeLabel
		if g.in.Op == bytecode.Loop {
			kind = analysis.HeaderLabel
		}
		g.Emit("$ % i32.eq if", g.entryLocal, i+1)
		g.Facts, g.IsReachable = g.Facts[:0], true
		for r, want := range g.label(index, kind, 0).Facts {
			g.guessed = r
			g.guardFact(r, &want)
			if want.Forms != 0 {
				g.hold(r, want.Forms)
			}
		}
		g.Emit("end")
	}
}

func (g *Generator) guardFact(r int, want *analysis.Fact) {
	switch {
	case want.IsConstant:
		g.guardConstant(r, want.Value)
	case want.Width > 0:
		g.guardIndex(r, min(want.Width, analysis.MaxWidth-1), nil)
	case want.Callee != 0:
		g.guardCallee(r, want.Callee)
	case want.Class != 0:
		g.guardClass(r, heap.ClassID(want.Class-1))
	}
}
