package codegen

import "wrenwasm/core/internal/codegen/emit"

// A unit starts with at most maxRegionInstrs. If that is too much for the
// generator, it is tried with a part of them, down to minSpan.
const maxRegionInstrs, minSpan = 1500, 16

// unitAllowance is the most bytes that one unit may take.
func (t *Tier) unitAllowance() int { return min(emit.MaxUnitBytes, t.allowance()/4) }

// contain runs a stage of the generator, and reports whether it finished. If
// not, for whatever reason, that costs only this unit.
func (t *Tier) contain(g *emit.Generator, stage func()) (hasFinished bool) {
	u, mark := g.Unit, t.target.Mark()
	defer func() {
		if hasFinished {
			return
		}
		t.target.Rewind(mark)
		t.balance -= g.Effort
		switch reason := recover(); {
		case reason == emit.NotNow:
		case reason == emit.UnitIsTooLarge && g.Span() >= 2*minSpan:
			u.Span = g.Span() / 2
		case reason == emit.UnitIsTooLarge || reason == emit.UnitIsEmpty || t.target.Checking < emit.Loud:
			u.Span = 0
		default:
			panic(reason)
		}
	}()
	if !emit.HasGoRoom() {
		panic(emit.NotNow)
	}
	stage()
	return true
}
