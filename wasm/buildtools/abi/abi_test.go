package abi

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const repository = "../../.."

func TestTheGeneratedFileIsUpToDate(t *testing.T) {
	assert.NoError(t, Generate(repository, true))
}

// changed returns a copy of the source, with one replacement in a file.
func changed(t *testing.T, path, old, replacement string) string {
	root := t.TempDir()
	for _, folder := range []string{"core", "wasm", "js/instance"} {
		require.NoError(t, os.CopyFS(filepath.Join(root, folder), os.DirFS(filepath.Join(repository, folder))))
	}
	text, err := os.ReadFile(filepath.Join(root, path))
	require.NoError(t, err)
	require.Contains(t, string(text), old)
	require.NoError(t, os.WriteFile(filepath.Join(root, path), []byte(strings.Replace(string(text), old, replacement, 1)), 0o644))
	return root
}

func TestAChangeInGoMakesTheFileStaleUntilItIsGenerated(t *testing.T) {
	for name, c := range map[string]struct{ path, old, replacement, generated string }{
		"a constant": {"core/slots.go", "\tTypeClass\n", "\tTypeClass\n\tTypeWeakMap\n", "  WEAK_MAP: 10,\n"},
		"a field":    {"core/handle.go", "\tstamp uint32\n", "\tage uint64\n\tstamp uint32\n", "  STAMP: 16,\n"},
		"an export": {"wasm/main.go", "func main() {}", "//go:wasmexport ask\nfunc ask(vm uint32, isNow bool) uint64 { return 0 }",
			"{(vm: number, isNow: boolean | number) => bigint} ask\n"},
	} {
		t.Run(name, func(t *testing.T) {
			root := changed(t, c.path, c.old, c.replacement)
			assert.EqualError(t, Generate(root, true), "js/instance/abi.js is out of date: run make generate")
			require.NoError(t, Generate(root, false))
			assert.NoError(t, Generate(root, true))
			text, err := os.ReadFile(filepath.Join(root, JavaScriptPath))
			require.NoError(t, err)
			assert.Contains(t, string(text), c.generated)
		})
	}
}

func TestWhatCannotBeReadIsNamed(t *testing.T) {
	_, err := Read(changed(t, "core/run.go", "const NoSlot", "const Nowhere"))
	assert.ErrorContains(t, err, "there is no core.NoSlot")
	_, err = Read(changed(t, "wasm/main.go", "func vmFree(vm uint32)", "func vmFree(vm int)"))
	assert.EqualError(t, err, "vm_free: the interface has no values of type int")
}
