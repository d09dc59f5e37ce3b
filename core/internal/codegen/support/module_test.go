package support

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/tetratelabs/wazero"
)

func compile(t *testing.T, module []byte) wazero.CompiledModule {
	runtime := wazero.NewRuntimeWithConfig(context.Background(), wazero.NewRuntimeConfigInterpreter())
	t.Cleanup(func() { require.NoError(t, runtime.Close(context.Background())) })
	compiled, err := runtime.CompileModule(context.Background(), module)
	require.NoError(t, err)
	return compiled
}

func TestWhatGeneratedCodeImportsIsWhatTheSupportModuleHas(t *testing.T) {
	provider, user := compile(t, Module(1<<20)), NewModule()
	provided := provider.ExportedFunctions()
	for _, function := range provider.ImportedFunctions() {
		_, name, _ := function.Import()
		provided[name] = function
	}
	for _, routine := range routines {
		Import(user, routine.Name)
	}
	imports := compile(t, user.Encode()).ImportedFunctions()
	require.Len(t, imports, len(routines), "two routines have one name")
	for _, function := range imports {
		_, name, _ := function.Import()
		require.Contains(t, provided, name)
		assert.Equal(t, provided[name].ParamTypes(), function.ParamTypes(), name)
		assert.Equal(t, provided[name].ResultTypes(), function.ResultTypes(), name)
	}
}
