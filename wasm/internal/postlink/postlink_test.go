package postlink

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/imports/wasi_snapshot_preview1"
)

func buildSample(t *testing.T, linkerFlags string) []byte {
	path := filepath.Join(t.TempDir(), "sample.wasm")
	build := exec.Command("go", "build", "-ldflags", linkerFlags, "-o", path, "./testdata/sample")
	build.Env = append(os.Environ(), "GOOS=wasip1", "GOARCH=wasm")
	output, err := build.CombinedOutput()
	require.NoError(t, err, "%s", output)
	module, err := os.ReadFile(path)
	require.NoError(t, err)
	return module
}

func run(t *testing.T, module []byte) string {
	runtime := wazero.NewRuntimeWithConfig(t.Context(), wazero.NewRuntimeConfigInterpreter())
	defer func() { assert.NoError(t, runtime.Close(t.Context())) }()
	wasi_snapshot_preview1.MustInstantiate(t.Context(), runtime)
	var output bytes.Buffer
	_, err := runtime.InstantiateWithConfig(t.Context(), module, wazero.NewModuleConfig().WithStderr(&output))
	require.NoError(t, err, "%s", &output)
	return output.String()
}

func segmentCount(t *testing.T, module []byte) uint64 {
	sections, ok := readSections(module)
	require.True(t, ok)
	data := sections[slices.IndexFunc(sections, func(s section) bool { return s.id == dataSection })]
	return (&reader{rest: data.content}).unsigned()
}

func TestSample(t *testing.T) {
	original := buildSample(t, "")
	optimized, stats, err := Optimize(original)
	require.NoError(t, err)

	expected := run(t, original)
	require.Contains(t, expected, "nil pointer dereference")

	t.Run("behaves the same", func(t *testing.T) {
		assert.Equal(t, expected, run(t, optimized))
	})
	t.Run("when stripped, loses only its line numbers", func(t *testing.T) {
		stripped, _, err := Optimize(buildSample(t, "-s"))
		require.NoError(t, err)
		results, _, _ := strings.Cut(expected, "line ")
		assert.Equal(t, results+"line 0\n", run(t, stripped))
	})
	t.Run("joins segments", func(t *testing.T) {
		assert.Less(t, segmentCount(t, optimized), segmentCount(t, original)/20)
	})
	t.Run("this version of Go is recognised", func(t *testing.T) {
		assert.Greater(t, stats.Rewritten, stats.Functions*9/10)
		assert.GreaterOrEqual(t, stats.Switches, 5)
	})
	t.Run("keeps names", func(t *testing.T) {
		names := original[bytes.LastIndex(original, []byte("\x04name")):]
		assert.True(t, bytes.HasSuffix(optimized, names))
	})
	t.Run("is reproducible", func(t *testing.T) {
		again, _, err := Optimize(original)
		require.NoError(t, err)
		assert.True(t, bytes.Equal(optimized, again))
	})
	t.Run("leaves other shapes alone", func(t *testing.T) {
		twice, stats, err := Optimize(optimized)
		require.NoError(t, err)
		assert.Zero(t, stats.Rewritten)
		assert.True(t, bytes.Equal(optimized, twice))
	})
	t.Run("rejects damaged modules", func(t *testing.T) {
		for _, length := range []int{0, 4, len(original) / 2, len(original) - 1} {
			_, _, err := Optimize(original[:length])
			assert.ErrorIs(t, err, errMalformed)
		}
	})
}
