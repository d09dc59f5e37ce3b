package emit

import "wrenwasm/core/internal/interp"

// Target is the VM that code is generated for, and the tables which that code
// refers to by number.
type Target struct {
	VM *interp.VM
	// Eager compiles for whatever may happen, with no profile.
	Eager    bool
	Checking Checking
	// HistoryOf finds what is kept on a function, for as long as the tables are.
	HistoryOf func(*interp.Function) *History

	exits  []exit
	fills  []fill
	checks []check
}

// Mark is how long a Target's tables were at some time.
type Mark struct{ exits, fills int }

// Mark returns the present state, for Rewind.
func (t *Target) Mark() Mark { return Mark{len(t.exits), len(t.fills)} }

// Rewind takes out the exits of code that was generated since the mark, and will never run.
func (t *Target) Rewind(m Mark) { t.exits, t.fills = t.exits[:m.exits], t.fills[:m.fills] }

// Clear empties the tables, once all code has been dropped.
func (t *Target) Clear() { t.exits, t.fills, t.checks = nil, nil, nil }

// Unit is one generated function: a Wren function from its start, or a part of
// one with entries at loops and after calls.
type Unit struct {
	Fn *interp.Function
	// Region is WholeFunction, OutsideLoops, or the index of an outermost loop.
	Region int
	// Entries holds instruction indexes, in order.
	Entries []int
	// Span is the most instructions to compile. Zero leaves all to the interpreter.
	Span int
	// Owner is whatever the caller wants to find again when an exit blames the unit.
	Owner any
}

// The regions other than loops.
const WholeFunction, OutsideLoops = -2, -1

// First returns the first instruction of the unit's region.
func (u *Unit) First() int {
	switch u.Region {
	case WholeFunction:
		return 0
	case OutsideLoops:
		return u.Entries[0]
	}
	return u.Region
}

// Length returns the most instructions that the unit's region has.
func (u *Unit) Length() int {
	if u.Region >= 0 && u.Fn.IsModuleBody() {
		// What follows a top-level loop runs once.
		return min(u.Span, int(u.Fn.Code[u.Region].X)+1)
	}
	return min(u.Span, len(u.Fn.Code)-u.First())
}

// History is what one compilation of a function leaves for the next.
type History struct {
	// IsHot is true once the function has a unit.
	IsHot bool
	// IsInlined and IsCalled say how generated code has used the function.
	IsInlined, IsCalled bool
	// unstable counts how often a register was not what an entry or a loop
	// assumed: once gives up on whole numbers, twice on everything.
	unstable map[registerAt]uint8
}

type registerAt struct{ index, register int }
