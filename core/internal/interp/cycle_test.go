package interp_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

func TestForcedCollectionFindsAMissedBarrier(t *testing.T) {
	const source = `
		class Host {
			foreign static store(list, value)
		}
		var list = [0]
		for (i in 0...100) Host.store(list, [i])
		System.write(list)`
	run := func(store func(vm *testVM, list *heap.List, v heap.Value)) string {
		vm := newVM(t, interp.Config{CollectAlways: true})
		vm.foreign = func() { store(vm, vm.Slots[vm.SlotBase+1].List(), vm.Slots[vm.SlotBase+2]) }
		return vm.run(source)
	}
	assert.Equal(t, "[[99]]", run(func(vm *testVM, list *heap.List, v heap.Value) { vm.SetAt(list, 0, v) }))

	defer func() { assert.Contains(t, recover(), "missed barrier") }()
	run(func(_ *testVM, list *heap.List, v heap.Value) { *list.Data.Slot() = v })
}

// world has some 8 MB live, and replaces a little of that in each frame.
const world = `
	class Host {
		foreign static endFrame()
	}
	var all = (0...150000).map {|i| [[i]] }.toList
	var Play = Fn.new {|frames|
		var at = 0
		for (frame in 0...frames) {
			for (i in 0...2000) {
				at = (at + 7919) % all.count
				all[at][0] = [all[at][0][0] + 1]
			}
			Host.endFrame()
		}
		System.write(all.reduce(0) {|sum, each| sum + each[0][0] })
	}`

func TestALargeHeapIsMarkedALittleInEachFrame(t *testing.T) {
	const frames = 700
	// The second limit leaves no room to double.
	for _, limit := range []int{256 << 20, 16 << 20} {
		vm := newVM(t, interp.Config{MemoryLimit: limit})
		require.Empty(t, vm.run(world))
		live := vm.liveBytes()

		var marked, usage, cycles, mostMarked, mostUsed int
		vm.foreign = func() {
			if vm.Usage() < usage {
				cycles++
				assert.NotZero(t, marked, "a collection took one frame")
			}
			before := marked
			if marked, usage = 0, vm.Usage(); vm.IsMarking {
				marked = vm.MarkedBytes()
			}
			// The list of all is marked as one cell, though it is scanned in pieces.
			mostMarked, mostUsed = max(mostMarked, marked-before-live/4), max(mostUsed, usage)
		}
		assert.Equal(t, fmt.Sprint(150000*149999/2+2000*frames), vm.run(fmt.Sprintf("Play.call(%d)", frames)))
		assert.GreaterOrEqual(t, cycles, 2)
		assert.Less(t, mostMarked, live/10)
		assert.Less(t, mostUsed, 3*live)
	}
}

func TestACycleEndsThoughNothingIsAllocated(t *testing.T) {
	vm := newVM(t, interp.Config{TimeLimit: 1e9})
	require.Empty(t, vm.run("var all = (0...20000).map {|i| [i] }.toList"))
	require.False(t, vm.CollectFor(0))
	require.Empty(t, vm.run("for (i in 0...3000000) all[0] = all"))
	assert.False(t, vm.IsMarking)
}

func TestCollectingForATimeFollowsTheClock(t *testing.T) {
	vm := newVM(t, interp.Config{})
	require.Empty(t, vm.run(world))
	calls := func(milliseconds float64) (count int) {
		for count = 1; !vm.CollectFor(milliseconds); count++ {
		}
		return count
	}
	assert.Greater(t, calls(0.1), 5, "with a clock that stands still")

	now := 0.0
	vm.now = func() float64 { now++; return now }
	assert.InEpsilon(t, calls(2), 4*calls(8), 0.2)
	assert.Equal(t, 1, calls(1e6))
}

func TestCollectingForATimeEndsUnderADeepStack(t *testing.T) {
	vm := newVM(t, interp.Config{})
	calls := 0
	vm.foreign = func() {
		for calls = 1; !vm.CollectFor(0) && calls < 1000; calls++ {
		}
	}
	require.Empty(t, vm.run(`
		class Host {
			foreign static collect()
			static dive(depth) { depth == 0 ? collect() : dive(depth - 1) }
		}
		Host.dive(50000)`))
	assert.Less(t, calls, 200)
}

func TestCyclesThatAreGivenUpDoNotLetGarbagePileUp(t *testing.T) {
	vm := newVM(t, interp.Config{})
	require.Empty(t, vm.run(world))
	live, mostUsed := vm.liveBytes(), 0
	vm.foreign = func() {
		vm.Abandon()
		mostUsed = max(mostUsed, vm.Usage())
	}
	require.Empty(t, vm.run("for (i in 0...1000) [List.filled(12500, 0), Host.endFrame()]"))
	assert.Less(t, mostUsed, 5*live)
}

// newHurriedVM returns a VM whose runs are interrupted at the poll that *polls says, if that is not zero.
func newHurriedVM(t *testing.T, config interp.Config) (vm *testVM, polls *int) {
	config.PollsInterrupt = true
	vm, polls = newVM(t, config), new(int)
	now, count := 0.0, 0
	vm.now = func() float64 { now += 10; return now }
	vm.beforeRun = func() { count = 0 }
	vm.interrupt = func() bool { count++; return count == *polls }
	return vm, polls
}

// A whole collection of the world takes some forty polls, and a run gets eight.
func TestWorkOnACollectionSurvivesTheRunThatPaidForIt(t *testing.T) {
	for _, runaway := range []string{
		"while (true) [1, 2, 3]",
		"while (true) List.filled(20000, 0)",
		"{\nvar kept = []\nwhile (true) kept.add([kept.count])\n}",
		"while (true) [List.filled(50000, 0), System.gc()]",
		"while (true) ([0] + all).insert(1, [0])",
	} {
		// The first limit leaves no room for a cycle.
		for _, limit := range []int{11 << 20, 16 << 20} {
			vm, polls := newHurriedVM(t, interp.Config{MemoryLimit: limit})
			require.Empty(t, vm.run(world))
			*polls = 8
			collections, usage := 0, 0
			for round := range 120 {
				require.Contains(t, []string{"Interrupted.", "Out of memory."}, vm.run(runaway))
				attempts := 1
				for ; vm.run("System.write(1 + 1)") != "2"; attempts++ {
					require.Less(t, attempts, 20, "%s, in round %d under %d", runaway, round, limit)
				}
				if vm.Usage() < usage {
					collections++
				}
				usage = vm.Usage()
			}
			assert.NotZero(t, collections, runaway)
			*polls = 0
			assert.Equal(t, fmt.Sprint(150000*149999/2+2000), vm.run("Play.call(1)"))
		}
	}
}

func TestAFullHeapCanBeEmptiedByRunsTooShortToCollectIt(t *testing.T) {
	vm, polls := newHurriedVM(t, interp.Config{MemoryLimit: 16 << 20})
	require.Empty(t, vm.run("var Chain"))
	*polls = 8
	for range 400 {
		require.NotEmpty(t, vm.run("while (true) Chain = [Chain]"))
	}
	require.Greater(t, vm.Usage(), 14<<20)
	vm.run("Chain = null")
	for attempts := 1; vm.run("System.write(List.filled(200000, 0).count)") != "200000"; attempts++ {
		require.Less(t, attempts, 30)
	}
}

func TestACollectionThatIsStoppedAnywhereLosesNothing(t *testing.T) {
	for stopAt, isStopped := 1, true; isStopped; stopAt++ {
		vm, polls := newHurriedVM(t, interp.Config{})
		require.Empty(t, vm.run(`
			var Dive
			Dive = Fn.new {|n, kept| n == 0 ? Fiber.yield() : Dive.call(n - 1, [n]) + kept[0] }
			var deep = Fiber.new { Dive.call(30000, [0]) }
			deep.call()
			var all = (0...40000).map {|i| [[i]] }.toList`))
		*polls = stopAt
		isStopped = vm.run("System.gc()") == "Interrupted."
		assert.True(t, isStopped || stopAt > 10)
		*polls = 0
		vm.Verify()
		assert.Equal(t, "[799980000, 450014999]", vm.run(`
			for (i in 0...20000) {
				var held = all[i][0]
				all[i][0] = all[-1 - i][0]
				all[-1 - i][0] = [held[0]]
			}
			for (i in 0...100000) [[i]]
			System.write([all.reduce(0) {|sum, each| sum + each[0][0] }, deep.call(0)])`))
	}
}
