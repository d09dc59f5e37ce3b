package interp_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// Containers come empty, full and with room to spare, and hold new objects.
const operands = `
	import "random" for Random
	var Rows
	var Make = Fn.new {
		var roomy = (0...40).map {|i| [i] }.toList
		roomy.removeAt(0)
		var table = {}
		for (i in 0...12) table[i] = [i]
		return [0, 1, 0..1, "text %(0)", "long" * 40, [], [[0], [1]], roomy, {}, {0: [0]}, table, Random.new(1)]
	}`

// missesBarrier runs a primitive on every mix of operands, with each in turn
// the only one that the collector has scanned.
func missesBarrier(vm *testVM, p interp.Primitive) (misses bool) {
	defer func() {
		if problem := recover(); problem != nil {
			require.Contains(vm.t, problem, "missed barrier")
			misses = true
		}
	}()
	const kinds = 12
	count, mixes := 1, kinds
	if start := strings.IndexAny(p.Signature, "(["); start >= 0 {
		for range strings.Count(p.Signature[start:], "_") {
			count, mixes = count+1, mixes*kinds
		}
	}
	var args interp.Args
	pick := func(mix int) {
		rows, _ := vm.Variable("main", "Rows")
		for i := 0; i < count; i, mix = i+1, mix/kinds {
			args[i] = *rows.List().At(i).List().At(mix % kinds)
		}
	}
	renew := func() { require.Empty(vm.t, vm.run("Rows = (1..4).map { Make.call() }.toList")) }
	renew()
	for mix := range mixes {
		if pick(mix); p.IsStatic && mix%kinds > 0 || !p.IsStatic && vm.ClassName(args[0]) != p.Class {
			continue
		}
		for scanned := range count {
			// Other objects never change.
			if v := args[scanned]; v.IsList() || v.IsMap() || vm.ClassName(v) == "Random" {
				vm.StartCycle()
				vm.Mark(v)
				require.True(vm.t, vm.Trace())
				result := vm.Attempted(p.Run(vm.VM, &args))
				vm.CheckCycle()
				if vm.Abandon(); result != heap.Fail {
					renew()
					pick(mix)
				}
			}
		}
	}
	return false
}

func TestNoPrimitiveMissesTheBarrier(t *testing.T) {
	vm := newVM(t, interp.Config{})
	require.Empty(t, vm.run(operands))
	vm.Verify()
	for _, p := range vm.Primitives() {
		assert.False(t, missesBarrier(vm, p), "%s.%s", p.Class, p.Signature)
	}

	careless := func(_ *interp.VM, a *interp.Args) heap.Value {
		if a[0].List().Len() > 0 {
			*a[0].List().At(0) = a[1]
		}
		return heap.Null
	}
	assert.True(t, missesBarrier(vm, interp.Primitive{Class: "List", Signature: "first=(_)", Run: careless}))
}
