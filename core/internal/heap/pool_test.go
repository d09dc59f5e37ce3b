//go:build unix

package heap

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestPoolGivesTheLowestRunThatFits(t *testing.T) {
	const pages = minGrowthStep / pageSize
	p, isUsed := &pagePool{}, make([]bool, 2*pages)
	lowestRun := func(n int) int {
		for first, length := 1, 0; ; {
			if isUsed[first+length] {
				first, length = first+length+1, 0
			} else if length++; length == n {
				return first
			}
		}
	}
	set := func(first, n int, to bool) {
		for i := range n {
			isUsed[first+i] = to
		}
	}
	random := rand.New(rand.NewPCG(3, 4))
	var held [100]struct{ first, n int }
	for range 20_000 {
		run := &held[random.IntN(len(held))]
		if run.n > 0 {
			p.give(Addr(run.first*pageSize), run.n)
			set(run.first, run.n, false)
		}
		run.n = 1 + random.IntN(1+random.IntN(3*hintedRuns))
		run.first = int(p.take(run.n, smallHeapRation) / pageSize)
		require.Equal(t, lowestRun(run.n), run.first)
		set(run.first, run.n, true)
	}
}

func TestPoolGrowsOnlyByWhatARunLacks(t *testing.T) {
	p := &pagePool{}
	for pages := 200 << 20 / pageSize; pages < 400<<20/pageSize; pages += 100 {
		first := p.take(pages, largeHeapRation)
		require.Equal(t, Addr(pageSize), first)
		p.give(first, pages)
	}
	assert.LessOrEqual(t, p.total, 400<<20+maxGrowthStep)
}

func TestEachRationLeavesRoomForTheNext(t *testing.T) {
	defer func(old int) { memoryEnd = old }(memoryEnd)
	memoryEnd = 40 << 20
	p := &pagePool{}
	for _, r := range []ration{largeHeapRation, newHeapRation, smallHeapRation, smallHeapRation.plus(graceBytes), lastRation, emergencyRation} {
		assert.False(t, p.isDrained.Load())
		taken := 0
		for p.take(1, r) != 0 {
			taken += pageSize
		}
		assert.GreaterOrEqual(t, taken, 1<<20)
	}
	assert.True(t, p.isDrained.Load())
	assert.Equal(t, memoryEnd-pageSize, p.used)
}
