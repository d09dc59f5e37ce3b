package profiler_test

import (
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"wrenwasm/core"
	"wrenwasm/core/internal/corelib"
)

func libraryFunctions() (addresses []uintptr) {
	for _, p := range corelib.Library().Primitives {
		addresses = append(addresses, reflect.ValueOf(p.Run).Pointer())
	}
	return addresses
}

func TestStoppingDuringASampleLeavesTheLibraryAlone(t *testing.T) {
	before := libraryFunctions()
	for last := 1; last <= 2; last++ {
		var vm *core.VM
		now, samples := 0.0, 0
		vm, err := core.NewVM(core.Config{
			// Each primitive proves quick, so that a sample has timers to put back.
			Now: func() float64 { now += 0.0005; return now },
			Report: func(core.Report) {
				if samples++; samples == last {
					require.NoError(t, vm.Tools().Sample(false, 0))
				}
			},
			Interrupt: func() bool { return samples >= last },
		})
		require.NoError(t, err)
		require.NoError(t, vm.Tools().Sample(true, 0))
		_, err = vm.Interpret("main", []byte("while (true) 2.sqrt.toString"))
		require.NoError(t, err)
		require.GreaterOrEqual(t, samples, last)
		vm.Free()
		assert.Equal(t, before, libraryFunctions())
	}
}
