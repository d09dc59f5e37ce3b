package corelib_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"wrenwasm/core"
)

// testVM records what its scripts print and report.
type testVM struct {
	*core.VM
	t       *testing.T
	output  strings.Builder
	reports []core.Report
}

func newVM(t *testing.T, config core.Config) *testVM {
	t.Helper()
	vm := &testVM{t: t}
	config.Write = func(text []byte) { vm.output.Write(text) }
	config.Report = func(r core.Report) { vm.reports = append(vm.reports, r) }
	var err error
	vm.VM, err = core.NewVM(config)
	require.NoError(t, err)
	t.Cleanup(func() {
		_, err := vm.Free()
		assert.NoError(t, err)
	})
	return vm
}

// run returns the script's error, or else its output.
func (vm *testVM) run(source string) string {
	vm.t.Helper()
	vm.output.Reset()
	vm.reports = nil
	result, err := vm.Interpret("main", []byte(source))
	require.NoError(vm.t, err)
	if result != core.Success {
		return vm.reports[0].Message
	}
	return vm.output.String()
}

func TestModulesFailOnTheReferencesLines(t *testing.T) {
	vm := newVM(t, core.Config{})
	require.Empty(t, vm.run(`
		import "meta" for Meta
		import "random" for Random
		var r = Random.new(1)
		class Uncountable {
			static isEmpty { false }
			static count { null }
		}`))
	for source, line := range map[string]int{
		`Meta.getModuleVariables(1)`:  3,
		`Meta.getModuleVariables("")`: 7,
		`Meta.eval(1)`:                11,
		`Meta.eval("(")`:              15,
		`Meta.eval("null.x")`:         17,
		`Meta.compileExpression(1)`:   21,
		`Meta.compile(1)`:             26,
		`Random.new([])`:              10,
		`Random.new([null])`:          15,
		`Random.new(null)`:            34,
		`r.float(null)`:               43,
		`r.float(null, 1)`:            44,
		`r.int(null)`:                 47,
		`r.int(null, 1)`:              48,
		`r.sample([])`:                51,
		`r.sample(1..2)`:              52,
		`r.sample([], 1)`:             55,
		`r.sample(1..20, 2)`:          69,
		`r.sample(1..2, 2)`:           77,
		`r.shuffle(null)`:             85,
		`r.shuffle(Uncountable)`:      88,
		`r.shuffle(1..2)`:             90,
		`r.shuffle("ab")`:             91,
	} {
		vm.run(source)
		innermost := 0
		for _, r := range vm.reports {
			if innermost == 0 && (r.Module == "meta" || r.Module == "random") {
				innermost = r.Line
			}
		}
		assert.Equal(t, line, innermost, source)
	}
	vm.run(`Random.new(null)`)
	assert.Equal(t, 36, vm.reports[2].Line, "the constructor's own frame")
}

const bulkData = `
	var size = 1 << 20
	var text = "a" * size * 3
	var accented = "é" * size * 2
	var blanks = " " * size
	var digits = "0" * size
	var strays = "\x80" * size
	var numbers = (size..1).toList
	var words = List.filled(size, "ab")
`

// Each is one call of a primitive, on input large enough for several polls.
var bulkCalls = []string{
	`text.contains("b")`, `text.indexOf("ab")`, `text.indexOf("a" * 99 + "b")`,
	`text.startsWith(text)`, `text.endsWith(text)`, `blanks.split(" ")`, `accented.split(",")`,
	`blanks.replace(" ", "bc")`, `accented.replace("a", "b")`, `blanks.trim()`, `blanks.trimEnd()`, `"é".trim(blanks)`,
	`text * 8`, `accented.count`, `accented[1..-1]`, `blanks[-1..0]`, `strays.iterate(0)`,
	`Num.fromString(digits)`, `Num.fromString(blanks)`,
	`numbers.indexOf(0)`, `numbers.contains(0)`, `words.remove("cd")`, `numbers.join()`, `words.join(",")`,
	`numbers.toList`, `numbers[-1..0]`, `numbers + numbers`, `numbers * 2`, `[].addAll(numbers)`,
	`List.filled(size, 0)`, `(1..size).toList`, `numbers.sort()`,
}

// The clock moves at every reading, so that each poll asks whether to stop.
func TestLongCallsStopWhereverTheyAreInterrupted(t *testing.T) {
	now, polls, stopAt := 0.0, 0, 0
	vm := newVM(t, core.Config{
		Now:       func() float64 { now += 10; return now },
		Interrupt: func() bool { polls++; return polls == stopAt },
	})
	require.Empty(t, vm.run(bulkData))
	// Starting alike each time, and with no collection due, runs poll alike.
	runUntil := func(call string, poll int) string {
		stopAt = 0
		require.Empty(t, vm.run("if (numbers[0] < numbers[1]) numbers = numbers[-1..0]"))
		// A string remembers what has been found out about it.
		require.Empty(t, vm.run("accented = accented * 1"))
		require.NoError(t, vm.CollectGarbage())
		polls, stopAt = 0, poll
		return vm.run(call)
	}
	for _, call := range bulkCalls {
		require.Empty(t, runUntil(call, 0), call)
		total := polls
		require.GreaterOrEqual(t, total, 4, call)
		// Methods that measure before they write get stopped in both passes.
		for _, poll := range []int{total / 3, total * 3 / 4} {
			assert.Equal(t, "Interrupted.", runUntil(call, poll), call)
		}
	}
	stopAt = 0
	assert.Equal(t, "true\n", vm.run("System.print(numbers.sort().all {|n| numbers[n - 1] == n })"),
		"an interrupted sort keeps every element")
}

func TestHugeResultsAreRefused(t *testing.T) {
	vm := newVM(t, core.Config{MemoryLimit: 8 << 20})
	require.Empty(t, vm.run(`var text = "a" * 1e6`))
	for _, call := range []string{
		`text * 1e300`, `[1, 2] * 1e300`, `List.filled(1 / 0, 0)`, `(0..1e15).toList`, `(0..1 / 0).toList`,
		`text.replace("a", text)`, `List.filled(1e4, text).join()`, `(text * 3).split("a")`,
	} {
		assert.Equal(t, "Out of memory.", vm.run(call), call)
		assert.Equal(t, "1000000\n", vm.run("System.print(text.count)"), call)
	}
}
