package tests

import (
	"testing"

	"github.com/stretchr/testify/require"

	"wrenwasm/core"
	"wrenwasm/tests/internal/script"
	"wrenwasm/tests/internal/wasmhost"
)

func TestScripts(t *testing.T) {
	inEachMode(t, func(t *testing.T, jit wasmhost.JIT) {
		t.Parallel()
		runSuites(t, wasmhost.Config{JIT: jit})
	})
}

// Few scripts run long enough to get hot, so a low threshold stands in for the
// usual one: code is then generated in the middle of calls and loops.
func TestScriptsWithCollectionForced(t *testing.T) {
	inEachMode(t, func(t *testing.T, jit wasmhost.JIT) {
		t.Parallel()
		runSuites(t, wasmhost.Config{JIT: jit, CollectAlways: true, HotThreshold: 2})
	})
}

// runSuites gives each script a VM of its own, all in one instance.
func runSuites(t *testing.T, config wasmhost.Config) {
	instance := newInstance(t)
	config.Resolve = func(importer, name string) (string, bool) { return script.Resolve(importer, name), true }
	script.Each(t, func(t *testing.T, s script.Script) {
		if config.CollectAlways {
			s.SkipIfHuge(t)
		}
		config.Load = s.Load
		vm := newVMIn(t, instance, config)
		if config.CollectAlways {
			vm.Do("check_code", int(core.VerifiedCode))
		}
		outcome := script.Outcome{Result: script.Result(vm.Interpret(s.Module, s.Source)), Output: string(vm.Output)}
		vm.Free()
		for _, r := range vm.Reports {
			kind := script.ReportKind(r.Kind)
			if r.Kind > wasmhost.FrameReport {
				kind = script.RuntimeReport
			}
			outcome.Reports = append(outcome.Reports, script.Report{Kind: kind, Module: r.Module, Line: r.Line, Message: r.Message})
		}
		require.NoError(t, s.Check(outcome))
	})
}
