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

	"wrenwasm/wasm/buildtools/gomirror"
)

func buildSample(t *testing.T, linkerFlags string) []byte {
	path := filepath.Join(t.TempDir(), "sample.wasm")
	build := exec.Command("go", "build", "-buildmode=c-shared", "-trimpath", "-ldflags", linkerFlags, "-o", path, "./testdata/sample")
	build.Env = append(os.Environ(), "GOOS=wasip1", "GOARCH=wasm")
	output, err := build.CombinedOutput()
	require.NoError(t, err, "%s", output)
	file, err := os.ReadFile(path)
	require.NoError(t, err)
	return file
}

// run calls exports of a fresh instance in turn, and returns what they print.
func run(t *testing.T, file []byte, exports ...string) (string, error) {
	runtime := wazero.NewRuntimeWithConfig(t.Context(), wazero.NewRuntimeConfigInterpreter())
	defer func() { assert.NoError(t, runtime.Close(t.Context())) }()
	wasi_snapshot_preview1.MustInstantiate(t.Context(), runtime)
	var output bytes.Buffer
	config := wazero.NewModuleConfig().WithStderr(&output).WithStartFunctions(append([]string{initializeExport}, exports...)...)
	_, err := runtime.InstantiateWithConfig(t.Context(), file, config)
	return output.String(), err
}

func mustRead(t *testing.T, file []byte) *module {
	m, err := readModule(file)
	require.NoError(t, err)
	return m
}

func TestSample(t *testing.T) {
	named, stripped := buildSample(t, ""), buildSample(t, "-s")
	finished, stats, err := Finish(stripped)
	require.NoError(t, err)
	expected, err := run(t, named, prepareExport, "run")
	require.NoError(t, err)
	require.Contains(t, expected, "nil pointer dereference")
	require.Contains(t, expected, "hidden 454223\nwrapped nothing;wrapped;")

	t.Run("loses only its line numbers", func(t *testing.T) {
		output, err := run(t, finished, "run")
		require.NoError(t, err, output)
		results, _, _ := strings.Cut(expected, "line ")
		assert.Equal(t, results+"line 0\n", output)
	})
	t.Run("with names, keeps them and its line numbers", func(t *testing.T) {
		finished, _, err := Finish(named)
		require.NoError(t, err)
		output, err := run(t, finished, "run")
		require.NoError(t, err, output)
		assert.Equal(t, expected, output)
		assert.True(t, bytes.Equal(mustRead(t, named).custom("name"), mustRead(t, finished).custom("name")))
	})
	t.Run("a panic gives its message and the packages under way", func(t *testing.T) {
		output, err := run(t, finished, "crash")
		assert.Error(t, err)
		assert.Regexp(t, `(?s)^panic: runtime error: index out of range \[1\] with length 1\n.*\nmain\.\?\(`, output)
	})
	t.Run("removes what only start-up could reach", func(t *testing.T) {
		symbols, bodies := readSymbols(mustRead(t, stripped)), mustRead(t, finished).bodies
		for _, name := range []string{"main.onlyInInit", "runtime.schedinit"} {
			assert.True(t, bytes.Equal(trapBody, bodies[symbols.named(name)]), name)
		}
	})
	t.Run("leaves out the garbage of start-up", func(t *testing.T) {
		assert.False(t, bytes.Contains(finished, []byte("ZYXWVUTSRQPONMLKJIHGFEDCBA")))
	})
	t.Run("leaves out the names of fields", func(t *testing.T) {
		assert.True(t, bytes.Contains(stripped, []byte("\x10unusualFieldName")))
		assert.False(t, bytes.Contains(finished, []byte("\x10unusualFieldName")))
	})
	t.Run("finds switches", func(t *testing.T) {
		assert.GreaterOrEqual(t, stats.Switches, 5)
	})
	t.Run("is reproducible", func(t *testing.T) {
		again, _, err := Finish(stripped)
		require.NoError(t, err)
		assert.True(t, bytes.Equal(finished, again))
	})
	t.Run("the runtime finds the same at every return address", func(t *testing.T) {
		assertTablesAgree(t, stripped)
	})
	t.Run("refuses another Go", func(t *testing.T) {
		damage := func(old, new string) []byte { return bytes.ReplaceAll(stripped, []byte(old), []byte(new)) }
		for reason, file := range map[string][]byte{
			"linked by go1.99":                      damage(mustRead(t, stripped).goVersion()[:len("go1.99")], "go1.99"),
			"function table is not where it should": damage(string(packed(pcHeaderStart.Magic)), "\xf2\xff\xff\xff"),
			"there is no function runtime.sigpanic": damage("runtime.sigpanic\x00", "runtime.sigPanic\x00"),
		} {
			_, _, err := Finish(file)
			assert.ErrorContains(t, err, reason)
			for _, toolchain := range gomirror.Toolchains() {
				assert.ErrorContains(t, err, "GOTOOLCHAIN="+toolchain)
			}
		}
	})
	t.Run("rejects damaged modules", func(t *testing.T) {
		for _, length := range []int{0, 4, len(named) / 2, len(named) - 1} {
			_, _, err := Finish(named[:length])
			assert.ErrorIs(t, err, errMalformed)
		}
	})
}

// assertTablesAgree covers the calls at which no run happens to collect or to move the stack.
func assertTablesAgree(t *testing.T, file []byte) {
	m, original := mustRead(t, file), mustRead(t, file)
	symbols, before := readSymbols(m), readSymbols(original)
	// The arguments are constants that only look like return addresses.
	pointsOf := func(p *parser, function int) (points []int, arguments []int64) {
		for _, n := range p.nodes {
			for i := range n.code {
				if address, ok := pushAt(n.code[i:]); ok && address&^maxPoint != entryOf(function) {
					arguments = append(arguments, address)
				} else if ok && address&maxPoint != 0 {
					points = append(points, int(address&maxPoint))
				}
			}
		}
		return points, arguments
	}
	var oldArguments, newArguments []int64
	oldPoints, newPoints := map[int][]int{}, map[int][]int{}
	for function, body := range m.bodies {
		_, code := decodeBody(body)
		if p, ok := parse(code, parsing{}); ok {
			points, arguments := pointsOf(p, function)
			oldPoints[function], oldArguments = points, append(oldArguments, arguments...)
			if symbols.canRenumber(function) {
				symbols.symbols[function].oldPoints = p.renumber(function, symbols.describer(m.memory, symbols.symbols[function]))
			}
			points, arguments = pointsOf(p, function)
			newPoints[function], newArguments = points, append(newArguments, arguments...)
		}
	}
	assert.NotEmpty(t, oldArguments)
	assert.Equal(t, oldArguments, newArguments)
	symbols.compact(m.memory, slices.Repeat([]bool{true}, len(m.bodies)))
	after := &symbolTable{Sections: before.Sections, symbols: make([]symbol, len(m.bodies))}
	m.memory.read(symbols.address, &after.FunctionTables)
	after.readRecords(m.memory)

	facts := func(table *symbolTable, m memory, function int, points []int) (facts []any) {
		s := table.symbols[function]
		frames, stackMaps := table.table(m, s.FrameTable), table.table(m, s.tableOf(gomirror.StackMapTable))
		facts = append(facts, s.Arguments, s.DeferReturn, s.Kind, s.Flags, frames.at(0), slices.Max(frames))
		for _, point := range points {
			facts = append(facts, frames.at(point), stackMaps.at(point-1))
		}
		for _, kind := range []int{gomirror.ArgumentMaps, gomirror.LocalMaps, gomirror.StackObjects, gomirror.OpenDefers} {
			if kind < len(s.data) && s.data[kind] != noData {
				content, _ := table.data(m, s, kind)
				facts = append(facts, kind, content)
			}
		}
		return facts
	}
	require.Greater(t, len(oldPoints), 1000)
	require.NotEqual(t, oldPoints, newPoints)
	for function, points := range oldPoints {
		require.Equal(t, facts(before, original.memory, function, points), facts(after, m.memory, function, newPoints[function]),
			before.symbols[function].name)
	}
}
