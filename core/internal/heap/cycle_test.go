package heap

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func newRanges(t *testing.T, h *Heap, count int) Value {
	list := h.NewList(count + 1)
	for i := range count {
		require.True(t, h.Append(list.List(), h.NewRange(float64(i), 0, false)))
	}
	return list
}

func finishCycle(t *testing.T, h *Heap, root Value) {
	require.True(t, h.Trace())
	h.Rescan()
	h.Mark(root)
	require.True(t, h.Trace())
}

func TestAListMayChangeWhileItIsHalfScanned(t *testing.T) {
	const count = 8 * StepsPerStride
	changes := map[string]func(h *Heap, l *List){
		"remove the first": func(h *Heap, l *List) { h.RemoveAt(l, 0) },
		"remove a middle":  func(h *Heap, l *List) { h.RemoveAt(l, 3) },
		"insert a first":   func(h *Heap, l *List) { h.Insert(l, 0, Null) },
		"grow":             func(h *Heap, l *List) { h.Reserve(l, count) },
		"clear":            func(h *Heap, l *List) { h.ClearList(l) },
	}
	for name, change := range changes {
		t.Run(name, func(t *testing.T) {
			h := newHeap(t, 64<<20)
			h.Verify()
			list := newRanges(t, h, count)
			h.StartCycle()
			h.Mark(list)
			for range 2 {
				require.True(t, h.TraceStride())
			}
			require.True(t, h.span.next > list.List().Data && h.span.next < h.span.end)

			change(h, list.List())
			finishCycle(t, h, list)
			for i, v := range list.List().Elements() {
				require.True(t, v == Null || v.Addr().IsMarked(), "element %d", i)
			}
		})
	}
}

func TestVerifyingFindsAMissedBarrier(t *testing.T) {
	stores := map[bool]func(h *Heap, l *List, v Value){
		false: func(h *Heap, l *List, v Value) { h.SetAt(l, 0, v) },
		true:  func(_ *Heap, l *List, v Value) { *l.Data.Slot() = v },
	}
	for isMissed, store := range stores {
		h := newHeap(t, 64<<20)
		h.Verify()
		list := newRanges(t, h, 1)
		h.StartCycle()
		h.Mark(list)
		require.True(t, h.Trace())

		store(h, list.List(), h.NewList(0))
		if isMissed {
			assert.PanicsWithValue(t, missedBarrier, h.Rescan)
		} else {
			assert.NotPanics(t, h.Rescan)
		}
	}
}

// A host that collects in every frame has a cycle under way nearly all the time.
func TestFreeCellsAreUsedDuringACycle(t *testing.T) {
	h := newHeap(t, 64<<20)
	kept := h.NewList(0)
	for range 200 {
		h.StartCycle()
		h.Mark(kept)
		require.True(t, h.Append(kept.List(), *newRanges(t, h, 400).List().At(0)))
		finishCycle(t, h, kept)
		h.Sweep()
	}
	assert.Less(t, len(h.blocks), 20)
}
