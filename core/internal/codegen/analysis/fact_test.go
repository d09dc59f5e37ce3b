package analysis

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"wrenwasm/core/internal/heap"
)

func TestAFactHoldsOnlyOfWhatItDescribes(t *testing.T) {
	number := uint32(heap.NumID) + 1
	index, whole := Fact{Class: number, Width: 31}, Fact{Class: number, Width: 8, MayBeNegative: true}
	for _, c := range []struct {
		fact  Fact
		value heap.Value
		holds bool
	}{
		{index, heap.Int(1<<31 - 1), true},
		{index, heap.Int(1 << 31), false},
		{index, heap.Int(-1), false},
		{index, heap.Num(0.5), false},
		{index, heap.Null, false},
		{whole, heap.Int(-255), true},
		{whole, heap.Int(0) | 1<<63, false},
		{Fact{Class: number}, heap.NaN, true},
		{Fact{Class: uint32(heap.BoolID) + 1}, heap.False - 2, false},
	} {
		assert.Equal(t, c.holds, c.fact.HoldsFor(c.value), "%+v of %#x", c.fact, c.value)
	}
}

var samples = []heap.Value{
	heap.Null, heap.True, heap.False, heap.NaN, heap.Num(0.5), heap.Num(math.Inf(1)), heap.Num(math.Copysign(0, -1)),
	heap.Int(0), heap.Int(1), heap.Int(-1), heap.Int(255), heap.Int(256), heap.Int(1<<32 - 1), heap.Int(1 << 32),
	heap.Int(1<<53 - 1), heap.Int(1 << 53), heap.ListID.Of(64), heap.StringID.Of(64),
}

func TestAConstantHasTheNarrowestWidth(t *testing.T) {
	for n, width := range map[float64]uint8{0: 1, 1: 1, 255: 8, 256: 9, -256: 9, 1<<53 - 1: 53, 1 << 53: 0, 0.5: 0} {
		assert.Equal(t, width, Constant(heap.Num(n)).Width, n)
	}
	assert.Zero(t, Constant(heap.Num(math.Copysign(0, -1))).Width)
}

func TestTruthIsKnownOfAConstantAndOfAnyClassButBool(t *testing.T) {
	for _, v := range samples {
		constant, ofClass := Constant(v), Fact{Class: Constant(v).Class}
		truth, isKnown := constant.Truth()
		assert.Equal(t, []bool{!v.IsFalsy(), true}, []bool{truth, isKnown})
		truth, isKnown = ofClass.Truth()
		assert.Equal(t, v.ClassID() != heap.BoolID, isKnown)
		assert.True(t, !isKnown || truth != v.IsFalsy())
	}
	_, isKnown := new(Fact).Truth()
	assert.False(t, isKnown)
}

func TestWhatMeetsHoldsOnBothPaths(t *testing.T) {
	for _, l := range []*Label{{kind: TargetLabel}, {kind: HeaderLabel}} {
		for _, a := range samples {
			for _, b := range samples {
				m := meet(Constant(a), Constant(b), l)
				assert.True(t, m.HoldsFor(a) && m.HoldsFor(b), "%+v of %#x and %#x", m, a, b)
				assert.Equal(t, a == b, m.IsConstant)
				assert.True(t, m.IsConstant || m.Forms == m.BestForm(), "a value that the frame lacks is in a local")
				assert.Equal(t, m, meet(Constant(b), Constant(a), l))
				assert.Equal(t, m, meet(m, Constant(b), l), "a path adds nothing the second time")
			}
		}
	}
}
