package heap

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func newHeap(t *testing.T, limit int) *Heap {
	h := New(limit, false)
	require.NotNil(t, h)
	t.Cleanup(h.Free)
	return h
}

func collect(t *testing.T, h *Heap, roots ...Value) {
	h.StartCollection()
	for _, v := range roots {
		h.Mark(v)
	}
	require.True(t, h.Trace())
	h.Sweep()
}

func TestNoNumberLooksLikeAnObject(t *testing.T) {
	hostile := math.Float64frombits(uint64(ListID.Of(8)))
	for _, v := range []Value{Num(math.Inf(-1)), Num(-math.NaN()), Num(math.Copysign(0, -1)), HostNum(hostile)} {
		assert.Equal(t, NumID, v.ClassID())
		assert.False(t, v.IsObject())
		assert.False(t, v.IsFalsy())
	}
	for _, v := range []Value{Null, True, False, Fail, Absent, Tombstone} {
		assert.False(t, v.IsObject() || v.IsNum())
	}
}

func TestCollectionKeepsExactlyWhatIsReachable(t *testing.T) {
	h := newHeap(t, 64<<20)
	collect(t, h)
	empty := h.Usage()

	const count = 50_000
	kept := h.NewList(0)
	for i := range count {
		h.NewString("garbage")
		require.True(t, h.Append(kept.List(), h.NewBox(h.NewRange(float64(i), 0, true))))
	}
	collect(t, h, kept)
	for range 2 * count {
		h.NewRange(-1, -1, false)
	}
	for i, box := range kept.List().Elements() {
		require.Equal(t, Range{float64(i), 0, true}, *box.Field(0).Range())
	}

	collect(t, h)
	assert.Equal(t, empty, h.Usage())
}

func TestARefusedAllocationChangesNothing(t *testing.T) {
	const limit = 1 << 20
	h := newHeap(t, limit)
	list := h.NewList(0).List()
	for h.Append(list, Int(list.Len())) {
	}
	assert.LessOrEqual(t, h.Usage(), limit)
	assert.Greater(t, list.Len(), limit/ValueSize/4)
	assert.Equal(t, Int(list.Len()-1), *list.At(list.Len() - 1))
	assert.Equal(t, Fail, h.AllocateString(limit))
}

func TestStringsThatShareABufferStayDistinct(t *testing.T) {
	h := newHeap(t, 1<<20)
	text := strings.Repeat("x", 2*MinShared)
	base := h.Concat(h.Concat(h.NewString(text), h.NewString("1")), h.NewString("2"))
	first, second := h.Concat(base, h.NewString("a")), h.Concat(base, h.NewString("b"))
	assert.Equal(t, base.Str().Data, first.Str().Data)

	collect(t, h, first, second)
	assert.Equal(t, text+"12a", first.Text())
	assert.Equal(t, text+"12b", second.Text())
}

func TestMapUnderChurnAgreesWithAModel(t *testing.T) {
	h := newHeap(t, 16<<20)
	m, model := h.NewMap().Map(), map[int]int{}
	random := rand.New(rand.NewPCG(1, 2))
	for step := range 200_000 {
		key := step/20 + random.IntN(700)
		if random.IntN(2) == 0 {
			require.True(t, h.Put(m, Int(key), Int(step)))
			model[key] = step
		} else {
			_, wasThere := model[key]
			require.Equal(t, wasThere, h.Remove(m, Int(key)) != Absent)
			delete(model, key)
		}
	}
	require.Len(t, model, int(m.Count))
	for key, value := range model {
		require.Equal(t, Int(value), h.Get(m, Int(key)))
	}
	unused := 0
	for i := range m.Capacity {
		if m.Entry(i).Key == Absent {
			unused++
		}
	}
	assert.Greater(t, unused, int(m.Capacity/10), "tombstones must not fill the table")
}

func TestPoolJoinsFreedNeighbours(t *testing.T) {
	first := pool.take(100, smallHeapRation)
	second := pool.take(100, smallHeapRation)
	require.Equal(t, first+100*pageSize, second)
	pool.give(first, 100)
	pool.give(second, 100)

	both := pool.take(200, smallHeapRation)
	assert.Equal(t, first, both)
	pool.give(both, 200)
	assert.Zero(t, pool.take(1, ration{}))
}
