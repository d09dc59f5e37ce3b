package tests

import (
	"flag"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"wrenwasm/core"
	"wrenwasm/tests/internal/progen"
	"wrenwasm/tests/internal/wasmhost"
)

// For a long run, tests/js/vm/differential.test.js is far quicker.
var (
	firstSeed = flag.Uint64("first-seed", 0, "the first seed of the differential test")
	seedCount = flag.Uint64("seeds", 10, "how many seeds the differential test tries")
)

// warmUp pays for a VM's first generated module, which by default comes much later than the others.
const warmUp = "for (i in 0..200000) {}"

// Each mode's heat, the length of its programs' loops, is just enough to compile them and go on for a while.
var differentialModes = []struct {
	name   string
	heat   int
	config wasmhost.Config
}{
	{"default", 3000, wasmhost.Config{}},
	{"eager", 100, wasmhost.Config{JIT: wasmhost.JITEager}},
	{"low threshold", 100, wasmhost.Config{HotThreshold: 10}},
	// So little is allowed for code that functions are cut short, and all of it is dropped again and again.
	{"cramped", 40, wasmhost.Config{HotThreshold: 5, MemoryLimit: 512 << 10}},
	{"eager, collecting", 12, wasmhost.Config{JIT: wasmhost.JITEager, CollectAlways: true}},
	{"low threshold, collecting", 12, wasmhost.Config{HotThreshold: 3, CollectAlways: true}},
}

// TestDifferential checks that generated code and the interpreter agree on the output, errors and stack traces of
// generated programs. With one seed in four, that code verifies its facts.
func TestDifferential(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+*seedCount; seed++ {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			instance := newInstance(t)
			for _, mode := range differentialModes {
				program := append(progen.Program{warmUp}, progen.Generate(seed, mode.heat)...)
				// The deepest of the program's recursions overflows. The time limit turns a hang into a failure.
				config := mode.config
				config.MaxCallDepth, config.TimeLimit = max(15*mode.heat, 100), 2*time.Minute
				tested := newVMIn(t, instance, config)
				if seed%4 == 1 {
					tested.Do("check_code", int(core.VerifiedCode))
				}
				config.JIT, config.CollectAlways = wasmhost.JITOff, false
				interpreter := newVMIn(t, instance, config)

				for i, source := range program {
					expected := transcript(t, interpreter, source)
					if !assert.Equal(t, expected, transcript(t, tested, source), "%s: source %d", mode.name, i) {
						t.Fatal(program[:i+1])
					}
				}
				assert.Positive(t, tested.CodeEntries, "%s: no generated code ran", mode.name)
				tested.Free()
				interpreter.Free()
			}
		})
	}
}

// transcript runs source, and returns all that a host sees of it.
func transcript(t *testing.T, vm *wasmhost.VM, source string) string {
	vm.Output, vm.Reports = nil, nil
	status := vm.Interpret("main", source)
	var out strings.Builder
	fmt.Fprintf(&out, "%sstatus %d\n", vm.Output, status)
	for _, report := range vm.Reports {
		isStopped := report.Kind == wasmhost.LimitReport && report.Message != "Stack overflow."
		require.False(t, isStopped || report.Kind == wasmhost.CompileReport,
			"generated programs compile and end: %+v\n%s", report, source)
		fmt.Fprintf(&out, "%s:%d: %s\n", report.Module, report.Line, report.Message)
	}
	return out.String()
}
