package heap

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func entriesOf(h *Heap, m *Map) (places []int, entries []Entry) {
	for i := h.NextEntry(m, 0); i >= 0; i = h.NextEntry(m, i+1) {
		places, entries = append(places, i), append(entries, *m.Entry(uint32(i)))
	}
	return places, entries
}

func TestADenseMapEndsUpWithTheTableThatItWouldHaveHad(t *testing.T) {
	const full = denseCapacity / 4 * 3
	random := rand.New(rand.NewPCG(3, 4))
	pick := func(choices ...int) int { return choices[random.IntN(len(choices))] }
	denseRounds := 0
	for range 150 {
		h := newHeap(t, 64<<20)
		m, plain := h.NewMap().Map(), h.NewMap().Map()
		put := func(key, value Value) { require.True(t, h.Put(m, key, value) && h.store(plain, key, value)) }
		remove := func(key Value) { require.Equal(t, h.Remove(plain, key), h.Remove(m, key)) }

		first, count := pick(0, 1, 5000, maxDenseOrigin), pick(full+1, 2*full-1, 2*full, 2*full+1, 4*full)
		swap := pick(0, 0, 0, 1023)
		for i := range count {
			put(Int(first+(i^swap)), Int(i))
		}
		for range pick(0, 1) {
			put(Int(first+7), True)
		}
		for i := range pick(0, 0, 1, count/2, count-3, count) {
			remove(Int(first + i))
		}
		if m.isDense() {
			denseRounds++
		}
		others := []Value{Int(first), Int(first + count - 2), Int(first + count), Int(first + count + 1), Num(math.Copysign(0, -1)), Num(0.5), Null}
		for _, key := range others {
			require.Equal(t, h.Get(plain, key), h.Get(m, key))
		}
		switch key := others[random.IntN(len(others))]; random.IntN(3) {
		case 0:
			put(key, False)
		case 1:
			remove(key)
		}

		require.True(t, h.NeedTable(m))
		require.Equal(t, plain.Count, m.Count)
		require.Equal(t, max(plain.Capacity, MinMapCapacity), max(m.Capacity, MinMapCapacity))
		wantPlaces, wantEntries := entriesOf(h, plain)
		places, entries := entriesOf(h, m)
		require.Equal(t, wantPlaces, places)
		require.Equal(t, wantEntries, entries)
	}
	require.Greater(t, denseRounds, 50)
}
