package codegen

import (
	"go/build"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEachPartImportsOnlyWhatItMayTouch(t *testing.T) {
	for folder, allowed := range map[string][]string{
		"analysis":     {"bytecode", "heap"},
		"support":      {"assembler", "bytecode", "heap", "interp"},
		"emit":         {"assembler", "bytecode", "heap", "interp", "codegen/analysis", "codegen/support"},
		"../assembler": {},
		"../bytecode":  {},
	} {
		part, err := build.ImportDir(folder, 0)
		require.NoError(t, err)
		for _, path := range part.Imports {
			if name, isOurs := strings.CutPrefix(path, "wrenwasm/core/internal/"); isOurs {
				assert.Contains(t, allowed, name, folder)
			}
		}
	}
}
