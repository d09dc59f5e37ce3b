package compiler

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/bytecode/disassembler"
)

var update = flag.Bool("update", false, "rewrite the listings in testdata/golden")

// Each NAME.wren in testdata/golden compiles to the listing in NAME.txt.
func TestGoldenListings(t *testing.T) {
	paths, err := filepath.Glob("testdata/golden/*.wren")
	require.NoError(t, err)
	all := ""
	for _, path := range paths {
		source, err := os.ReadFile(path)
		require.NoError(t, err)
		unit, errors := Compile(source, Options{IsDefined: func(name string) bool { return name == "Fn" || name == "ClassAttributes" }})
		require.Empty(t, errors, path)
		verifyUnit(t, unit)
		listing, golden := disassembler.Unit(unit), strings.TrimSuffix(path, ".wren")+".txt"
		if *update {
			require.NoError(t, os.WriteFile(golden, []byte(listing), 0o644))
		}
		want, _ := os.ReadFile(golden)
		assert.Equal(t, string(want), listing, "if the change to %s is meant, run this test with -update", golden)
		all += listing
	}
	for op := range bytecode.OpCount {
		assert.True(t, strings.Contains(strings.ReplaceAll(all, "\n", " "), " "+op.Info().Name+" "), "no golden file has %s", op.Info().Name)
	}
}
