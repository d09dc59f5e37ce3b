package emit

import "wrenwasm/core/internal/heap"

// barrier goes with a store of a register into the object in another.
func (g *Generator) barrier(holder, value int) {
	if g.Newest == 0 || holder+1 != g.Newest && int(g.Fact(holder).Original) != g.Newest {
		g.barrierAt(func() { g.pushAddress(holder) }, value)
	}
}

// barrierAt is barrier for the object whose address pushHolder pushes.
func (g *Generator) barrierAt(pushHolder func(), value int) {
	if f := g.Fact(value); f.Is(heap.NumID) || f.Is(heap.BoolID) || f.Is(heap.NullID) {
		return
	}
	g.Emit("base i32.load8_u state.isMarking if")
	pushHolder()
	g.pushBoxed(value)
	g.callRarely("wrote")
	g.Emit("end")
}
