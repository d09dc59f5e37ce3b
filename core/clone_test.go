package core_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"wrenwasm/core"
)

// recorder gathers what a VM writes and reports.
type recorder struct{ strings.Builder }

func (r *recorder) config() core.Config {
	return core.Config{
		CollectAlways: true,
		Write:         func(text []byte) { r.Write(text) },
		Report:        func(report core.Report) { r.WriteString(report.Message + "\n") },
	}
}

const counter = "class Counter {\nconstruct new() { _n = 0 }\nnext { _n = _n + 1 }\n}\nvar c = Counter.new()"

func TestACloneOutlivesItsOriginalAndReloadsAlone(t *testing.T) {
	var first, second recorder
	original := must(core.NewVM(first.config()))
	must(original.Interpret("main", []byte(counter+"\nc.next")))
	clone := must(original.Clone(second.config()))
	defer clone.Free()

	edited := strings.Replace(counter, "_n = _n + 1", "[_new, _n = _n + 10]", 1)
	require.Equal(t, core.Success, must(clone.Reload("main", []byte(edited), core.NoSlot)))
	must(original.Interpret("main", []byte("System.write(c.next)")))
	must(original.Free())
	must(clone.Interpret("main", []byte("System.write(c.next)")))
	assert.Equal(t, "2", first.String())
	assert.Equal(t, "[null, 11]", second.String())
}

func TestOnlyKeptHandlesAreValidInAClone(t *testing.T) {
	original := must(core.NewVM(core.Config{}))
	defer original.Free()
	require.NoError(t, original.EnsureSlots(1))
	require.NoError(t, original.Variable(moduleWith(t, original, counter), "c", 0))
	owed, kept := must(original.SlotHandle(0)), must(original.SlotHandle(0))
	require.NoError(t, original.KeepHandle(kept))

	clone := must(original.Clone(core.Config{}))
	defer clone.Free()
	require.NoError(t, clone.EnsureSlots(1))
	assert.Error(t, clone.SetSlotHandle(0, owed))
	require.NoError(t, clone.SetSlotHandle(0, kept))
	require.Equal(t, core.Success, must(clone.Call(must(clone.MakeCallHandle("next")))))
	assert.Equal(t, 1.0, must(clone.SlotDouble(0)))
}

func moduleWith(t *testing.T, vm *core.VM, source string) string {
	require.Equal(t, core.Success, must(vm.Interpret("main", []byte(source))))
	return "main"
}
