package core_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"wrenwasm/core"
)

// FuzzInterpret runs any bytes under limits. The run must end, report what its
// result says, stay within its memory, and leave the VM working.
func FuzzInterpret(f *testing.F) {
	const (
		memoryLimit = 4 << 20
		// The run ends after this many polls rather than at a time, so that a
		// failing input fails again.
		maxPolls = 20
		// Longer seeds slow every mutation of them.
		maxSeedSize = 2 << 10
	)
	seeds, err := filepath.Glob("../tests/scripts/*/*.wren")
	require.NoError(f, err)
	nested, err := filepath.Glob("../tests/scripts/*/*/*.wren")
	require.NoError(f, err)
	require.NotEmpty(f, nested)
	seeds = append(seeds, nested...)
	for i, path := range seeds {
		source, err := os.ReadFile(path)
		require.NoError(f, err)
		if len(source) <= maxSeedSize {
			f.Add(source, i%4 == 0)
		}
	}

	f.Fuzz(func(t *testing.T, source []byte, collectAlways bool) {
		var output strings.Builder
		var polls int
		reported := map[core.ReportKind]bool{}
		vm, err := core.NewVM(core.Config{
			MemoryLimit:   memoryLimit,
			MaxCallDepth:  1000,
			CollectAlways: collectAlways,
			Interrupt:     func() bool { polls++; return polls > maxPolls },
			LoadModule:    func(name string) ([]byte, bool) { return source, name == "self" },
			Write:         func(text []byte) { output.Write(text[:min(len(text), 80)]) },
			Report:        func(r core.Report) { reported[r.Kind] = true },
		})
		require.NoError(t, err)
		defer func() {
			_, err := vm.Free()
			require.NoError(t, err)
		}()

		result, err := vm.Interpret("main", source)
		require.NoError(t, err)
		failed := reported[core.RuntimeReport] || reported[core.LimitReport]
		require.Equal(t, result == core.RuntimeError, failed)
		require.True(t, result != core.CompileError || reported[core.CompileReport])

		require.NoError(t, vm.CollectGarbage())
		usage, err := vm.MemoryUsage()
		require.NoError(t, err)
		// The limit is checked between instructions, so the last one may overstep it.
		require.LessOrEqual(t, usage, memoryLimit+memoryLimit/16)
		if usage > memoryLimit/2 {
			return // The script's variables may leave no room for another.
		}

		polls = 0
		output.Reset()
		result, err = vm.Interpret("afterwards", []byte(`System.write([6 * 7, "ok"])`))
		require.NoError(t, err)
		require.Equal(t, core.Success, result)
		require.Equal(t, "[42, ok]", output.String())
	})
}
