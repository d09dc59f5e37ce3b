package assembler

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/tetratelabs/wazero"
)

func call(t *testing.T, m *Module, name string, args ...uint64) uint64 {
	runtime := wazero.NewRuntime(t.Context())
	defer runtime.Close(t.Context())
	instance, err := runtime.Instantiate(t.Context(), m.Encode())
	require.NoError(t, err)
	results, err := instance.ExportedFunction(name).Call(t.Context(), args...)
	require.NoError(t, err)
	return results[0]
}

func TestRoutinesUseNamesAndCallEachOther(t *testing.T) {
	m := &Module{}
	for _, r := range NewDialect(map[string]int{"start": -200}).ParseRoutines(`
		func square $n i32 -> i32
		  $n $n i32.mul ;; a comment
		func sum $n i32 -> i32 local $total i32
		  start base i32.add set $total
		  loop $.again
		    $total $n call square i32.add set $total
		    $n 1 i32.sub tee $n br_if $.again
		  end
		  $total`) {
		m.Export(r.Name, m.Define(r.Signature, r.Assemble(1000)))
	}
	assert.EqualValues(t, 800+1+4+9, call(t, m, "sum", 3))
}

func TestEmitTakesArgumentsAndLabels(t *testing.T) {
	const large = -1 << 40
	c := NewDialect(nil).NewCode(1)
	c.Emit("block.i64")
	outer := c.Innermost()
	c.Emit("$ if i64.const % br % end", 0, large, outer)
	c.IsMuted = true
	c.Emit("unreachable")
	c.IsMuted = false
	c.Emit("i64.const 64 end")

	m := &Module{}
	m.Export("pick", m.Define(Signature{Parameters: string([]byte{byte(I32)}), Result: I64}, c))
	assert.EqualValues(t, large, int64(call(t, m, "pick", 1)))
	assert.EqualValues(t, 64, call(t, m, "pick", 0))
}

func TestAnUnknownWordPanics(t *testing.T) {
	assert.PanicsWithValue(t, "assembler: unknown word i32.ad", func() { NewDialect(nil).NewCode(0).Emit("1 2 i32.ad") })
}
