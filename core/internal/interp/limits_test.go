package interp_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// brokenClocks never get as far as a limit.
func brokenClocks() map[string]func() float64 {
	backwards := 0.0
	return map[string]func() float64{
		"frozen":    func() float64 { return 1000 },
		"backwards": func() float64 { backwards--; return backwards },
		"NaN":       math.NaN,
	}
}

var endless = []string{
	"while (true) {}",
	"{\nvar text = \"a\" * 1e6\nwhile (true) text.indexOf(\"b\")\n}",
	"while (true) System.write(\"\")",
}

func TestLimitsHoldWithoutAClock(t *testing.T) {
	for name, clock := range brokenClocks() {
		for _, source := range endless {
			vm := newVM(t, interp.Config{TimeLimit: 5})
			vm.now = clock
			assert.Equal(t, "Time limit exceeded.", vm.run(source), name)
			assert.Equal(t, "1", vm.run("for (i in 1..1e5) {}\nSystem.write(1)"), "each run has its own time")

			polls := 0
			vm = newVM(t, interp.Config{PollsInterrupt: true})
			vm.now, vm.interrupt = clock, func() bool { polls++; return polls == 3 }
			assert.Equal(t, "Interrupted.", vm.run(source), name)
		}
	}
}

func TestATaskPausesAndRunsOutOfTimeWithoutAClock(t *testing.T) {
	vm, task, pauses := newVM(t, interp.Config{TimeLimit: 20}), &interp.Task{}, 0
	_, status := vm.Interpret("main", []byte(endless[0]), false, task)
	for ; status == interp.Paused && pauses < 100; pauses++ {
		_, status = vm.Resume(task, heap.Null, false)
	}
	assert.Equal(t, "Time limit exceeded.", vm.Failure.Message)
	assert.Greater(t, pauses, 1)
}

// Counted work must not add to the time of a clock that does tick.
func TestACoarseClockDecidesOnceItTicks(t *testing.T) {
	readings := 0
	vm := newVM(t, interp.Config{TimeLimit: 30})
	vm.now = func() float64 { readings++; return float64(readings / 20) }
	assert.Equal(t, "Time limit exceeded.", vm.run(endless[0]))
	assert.InDelta(t, 30, readings/20, 2)
}

// An operation that is stopped part way has no answer, and none may be acted on.
func TestAnInterruptedComparisonChangesNothing(t *testing.T) {
	for statement, check := range map[string]string{
		"if (a != b) wrong = true":         "!wrong",
		"if (!(deep is Top)) wrong = true": "!wrong",
		"map[b] = 2":                       "map.count == 1",
		"if (!map[b]) wrong = true":        "!wrong",
		"list.remove(b)":                   "list[-1] == b && list[0] == a",
	} {
		for stopAt := 1; stopAt < 8; stopAt++ {
			now, polls := 0.0, math.MinInt
			vm := newVM(t, interp.Config{PollsInterrupt: true})
			vm.now = func() float64 { now += 10; return now }
			vm.interrupt = func() bool { polls++; return polls == stopAt }
			require.Empty(t, vm.run(`
				var a = "x" * 1e7
				var b = "x" * 1e7
				var map = {a: 1}
				var list = [a, 0, b]
				var wrong = false
				class Top {}
				var bottom = Top
				for (i in 1..2e4) {
					class C is bottom {
						construct new() {}
					}
					bottom = C
				}
				var deep = bottom.new()`))
			polls = 0
			result := vm.run(statement)
			if polls = math.MinInt; result == "Interrupted." {
				assert.Equal(t, "true", vm.run("System.write("+check+")"), "%s, at poll %d", statement, stopAt)
			} else {
				assert.Greater(t, stopAt, 1, "%s was never interrupted", statement)
			}
		}
	}
}

func TestALongTraceKeepsItsEnds(t *testing.T) {
	vm := newVM(t, interp.Config{})
	require.Empty(t, vm.run("var Dive\nDive = Fn.new {|n|\nif (n == 0) null.none\nif (n % 2 == 0) Dive.call(n - 1)\nDive.call(n - 1)\n}"))
	vm.run("Dive.call(9998)")
	assert.Len(t, vm.Failure.Frames, 10_000)

	vm.run("Dive.call(9999)")
	var lines []int
	for _, frame := range vm.Failure.Frames {
		lines = append(lines, frame.Line)
	}
	assert.Equal(t, []int{3, 5, 4, 5, 4, 5, 4, 5, 4, 5, 4, 5, 4, 5, 4, 5, 4, 5, 4, 5, 4, 5, 4, 5, 1}, lines)
	assert.Equal(t, "... 9977 more frames", vm.Failure.Frames[16].Name)
}

func TestCallsToTheHostCountAsTimeWithoutAClock(t *testing.T) {
	vm, calls := newVM(t, interp.Config{TimeLimit: 1}), 0
	vm.foreign = func() { calls++ }
	assert.Equal(t, "Time limit exceeded.", vm.run("class H {\nforeign static f()\n}\nwhile (true) H.f()"))
	assert.InDelta(t, 8000, calls, 2000)
}
