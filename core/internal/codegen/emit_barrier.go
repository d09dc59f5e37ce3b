package codegen

import "wrenwasm/core/internal/heap"

// barrier goes with a store of a register into the object in another.
func (g *generator) barrier(holder, value int) {
	if g.newest == 0 || holder+1 != g.newest && int(g.fact(holder).original) != g.newest {
		g.barrierAt(func() { g.pushAddress(holder) }, value)
	}
}

// barrierAt is barrier for the object whose address pushHolder pushes.
func (g *generator) barrierAt(pushHolder func(), value int) {
	if f := g.fact(value); f.is(heap.NumID) || f.is(heap.BoolID) || f.is(heap.NullID) {
		return
	}
	g.Emit("base i32.load8_u state.isMarking if")
	pushHolder()
	g.pushBoxed(value)
	g.callRarely("wrote")
	g.Emit("end")
}
