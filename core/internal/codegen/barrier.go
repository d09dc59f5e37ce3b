package codegen

import "wrenwasm/core/internal/heap"

// barrierRoutines are the twins of heap's Wrote and Touch. Their callers have
// seen that state.isMarking is set.
const barrierRoutines = `
func isMarked $cell i32 -> i32
  $cell page.mask i32.and $cell 6 i32.shr_u page.markMask i32.and i32.add i32.load8_u block.marks
  $cell 3 i32.shr_u 7 i32.and i32.shr_u 1 i32.and

func wrote $holder i32 $value i64
  $value i64.const firstTagged i64.sub i64.const objectSpan i64.ge_u if return end
  $holder call isMarked i32.eqz if return end
  $value i32.wrap_i64 call isMarked if return end
  base $value i64.store state.barred
  go.wrote $holder call go drop

func touch $object i64
  $object i32.wrap_i64 call isMarked if
    base $object i64.store state.barred
    go.touch 0 call go drop
  end
`

// barrier goes with a store of a register into the object in another.
func (g *generator) barrier(holder, value int) {
	g.barrierAt(func() { g.pushAddress(holder) }, value)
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
