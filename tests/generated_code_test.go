package tests

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"wrenwasm/tests/internal/wasmhost"
)

const (
	hotScript = "var sum = 0\nfor (i in 1..1e6) sum = sum + i\nSystem.print(sum)"
	hotOutput = "500000500000\n"
)

func TestHotCodeRunsAsGeneratedCode(t *testing.T) {
	inEachMode(t, func(t *testing.T, jit wasmhost.JIT) {
		vm := newVM(t, wasmhost.Config{JIT: jit})
		printed(t, vm, "Fn.new { 1 + 2 }.call()")
		assert.Equal(t, jit == wasmhost.JITEager, vm.CodeEntries > 0, "only eager mode compiles cold code")

		before := vm.CodeEntries
		assert.Equal(t, hotOutput, printed(t, vm, hotScript))
		assert.Equal(t, jit != wasmhost.JITOff, vm.CodeEntries > before)

		vm.Free()
		assert.Zero(t, vm.LiveCode(), "generated code goes with its VM")
	})
}

func TestInterpreterCarriesOnWhenCodeIsRefused(t *testing.T) {
	inEachMode(t, func(t *testing.T, jit wasmhost.JIT) {
		vm := newVM(t, wasmhost.Config{JIT: jit, RefuseCode: true})
		assert.Equal(t, hotOutput, printed(t, vm, hotScript))
		assert.Zero(t, vm.CodeEntries)
	})
}
