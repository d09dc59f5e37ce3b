package disassembler

import (
	"os/exec"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The listings themselves are tested by the compiler's golden files.

func TestTheModuleDoesNotImportTheDisassembler(t *testing.T) {
	command := exec.Command("go", "list", "-deps", "wrenwasm/wasm")
	command.Env = append(command.Environ(), "GOOS=wasip1", "GOARCH=wasm")
	packages, err := command.Output()
	require.NoError(t, err)
	assert.Contains(t, string(packages), "internal/bytecode\n")
	assert.NotContains(t, string(packages), "disassembler")
}
