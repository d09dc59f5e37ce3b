// Package tests drives build/wren.wasm through wazero, and core natively.
package tests

import (
	"fmt"
	"os"
	"os/exec"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"wrenwasm/core"
	"wrenwasm/tests/internal/wasmhost"
)

// wasmModule is the module that WREN_WASM names, or else the current build.
var wasmModule = sync.OnceValues(func() (*wasmhost.Module, error) {
	if path := os.Getenv("WREN_WASM"); path != "" {
		return wasmhost.Compile(path)
	}
	if output, err := exec.Command("make", "-C", "..", "wasm").CombinedOutput(); err != nil {
		return nil, fmt.Errorf("make wasm: %w\n%s", err, output)
	}
	return wasmhost.Compile("../build/wren.wasm")
})

func newInstance(t testing.TB) *wasmhost.Instance {
	t.Helper()
	module, err := wasmModule()
	require.NoError(t, err)
	instance, err := module.Instantiate()
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, instance.Close()) })
	return instance
}

// newVM returns a VM in an instance of its own.
func newVM(t testing.TB, config wasmhost.Config) *wasmhost.VM {
	t.Helper()
	return newVMIn(t, newInstance(t), config)
}

func newVMIn(t testing.TB, instance *wasmhost.Instance, config wasmhost.Config) *wasmhost.VM {
	t.Helper()
	vm, err := instance.NewVM(config)
	require.NoError(t, err)
	vm.Do("check_code", int(core.LoudCode))
	return vm
}

// inEachMode runs a test once for each setting of jit.
func inEachMode(t *testing.T, test func(*testing.T, wasmhost.JIT)) {
	for _, jit := range wasmhost.JITModes {
		t.Run(jit.String(), func(t *testing.T) { test(t, jit) })
	}
}

// printed runs source, which must succeed, and returns its output.
func printed(t testing.TB, vm *wasmhost.VM, source string) string {
	t.Helper()
	vm.Output, vm.Reports = nil, nil
	require.Equal(t, wasmhost.Success, vm.Interpret("main", source), "%+v", vm.Reports)
	return string(vm.Output)
}

// failure runs source, which must fail at run time, and returns the error.
func failure(t testing.TB, vm *wasmhost.VM, source string) wasmhost.Report {
	t.Helper()
	vm.Output, vm.Reports = nil, nil
	require.Equal(t, wasmhost.RuntimeError, vm.Interpret("main", source), "%+v", vm.Reports)
	require.NotEmpty(t, vm.Reports)
	return vm.Reports[0]
}

// evaluate puts the value of an expression in a slot.
func evaluate(t testing.TB, vm *wasmhost.VM, expression string, slot int) {
	t.Helper()
	vm.Do("ensure_slots", slot+1)
	require.EqualValues(t, wasmhost.Success, vm.Int("interpret", "main", expression, true, slot, 0), "%+v", vm.Reports)
}

// shown returns the toString of a slot's value, and leaves the slots as they were.
func shown(t testing.TB, vm *wasmhost.VM, slot int) string {
	t.Helper()
	toString, scratch := vm.Do("make_call_handle", "toString"), vm.Int("reserve_slots", 1)
	defer vm.Do("release_handle", toString)
	defer vm.Do("release_slots", scratch)
	vm.Do("copy_slot", scratch, slot)
	require.EqualValues(t, wasmhost.Success, vm.Int("call", toString, scratch, 0))
	return vm.Text("get_slot_bytes", scratch)
}

// assertMisuse checks that an export refuses its arguments, and why.
func assertMisuse(t testing.TB, kind wasmhost.MisuseKind, message string, vm *wasmhost.VM, export string, args ...any) {
	t.Helper()
	_, err := vm.Try(export, args...)
	var misuse *wasmhost.Misuse
	if assert.ErrorAs(t, err, &misuse, export) {
		assert.Equal(t, kind, misuse.Kind, "%s: %s", export, misuse)
		assert.Contains(t, misuse.Message, message, export)
	}
}

// bySignature binds foreign methods whatever their class.
func bySignature(methods map[string]wasmhost.Method) func(string, string, bool, string) wasmhost.Method {
	return func(_, _ string, _ bool, signature string) wasmhost.Method { return methods[signature] }
}
