package corelib

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"wrenwasm/core/internal/heap"
)

func TestAPrimitiveThatChargesNothingStillMeetsTheLimits(t *testing.T) {
	vm := &VM{Heap: heap.New(64<<20, false)}
	defer vm.Heap.Free()
	vm.Continue = func() bool { return false }
	small, large := vm.NewString("small"), vm.AllocateString(8<<20)
	require.NotEqual(t, heap.Fail, large)

	forgetful := charged("String", "new(_)", func(*VM, *Args) Value { return heap.Null })
	assert.Equal(t, heap.Null, forgetful(vm, &Args{small, small, large}))
	assert.Equal(t, heap.Fail, forgetful(vm, &Args{small, large}))
}

func TestEveryExceptionNamesAPrimitive(t *testing.T) {
	exists := map[string]bool{}
	for _, p := range Library().Primitives {
		exists[p.Class+"."+p.Signature] = true
	}
	for class, signatures := range chargedInPart {
		for signature := range strings.FieldsSeq(signatures) {
			assert.True(t, exists[class+"."+signature], class+"."+signature)
		}
	}
}
