package tests

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"wrenwasm/core"
	"wrenwasm/tests/internal/script"
)

// These run the script suites on the VM built natively, where a crash has a
// Go stack trace.

func TestScriptsNatively(t *testing.T) {
	script.Each(t, func(t *testing.T, s script.Script) {
		require.NoError(t, s.Check(runNatively(t, s, core.Config{})))
	})
}

func TestScriptsNativelyWithCollectionForced(t *testing.T) {
	script.Each(t, func(t *testing.T, s script.Script) {
		s.SkipIfHuge(t)
		require.NoError(t, s.Check(runNatively(t, s, core.Config{CollectAlways: true})))
	})
}

func runNatively(t *testing.T, s script.Script, config core.Config) script.Outcome {
	t.Helper()
	var outcome script.Outcome
	var output strings.Builder
	config.Write = func(text []byte) { output.Write(text) }
	config.ResolveModule = func(importer, name string) (string, bool) { return script.Resolve(importer, name), true }
	config.LoadModule = s.Load
	config.Report = func(r core.Report) {
		kind := script.RuntimeReport
		switch r.Kind {
		case core.CompileReport:
			kind = script.CompileReport
		case core.FrameReport:
			kind = script.TraceReport
		}
		outcome.Reports = append(outcome.Reports, script.Report{Kind: kind, Module: r.Module, Line: r.Line, Message: r.Message})
	}

	vm, err := core.NewVM(config)
	require.NoError(t, err)
	result, err := vm.Interpret(s.Module, s.Source)
	require.NoError(t, err)
	_, err = vm.Free()
	require.NoError(t, err)

	outcome.Result, outcome.Output = script.Result(result), output.String()
	return outcome
}
