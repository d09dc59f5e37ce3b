package compiler

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func requireSameAsFresh(t *testing.T, source []byte, options Options) (compiles bool) {
	unit, errors := Compile(source, options)
	freshUnit, freshErrors := newCompiler().compile(source, options)
	require.Equal(t, freshUnit, unit, "%s", source)
	require.Equal(t, freshErrors, errors, "%s", source)
	return unit != nil
}

func TestEarlierSourcesLeaveNoTrace(t *testing.T) {
	paths, err := filepath.Glob("../../../tests/scripts/*/*.wren")
	require.NoError(t, err)
	compiled := 0
	for _, path := range paths {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		for i, piece := range append(strings.Split(string(text), "\n\n"), strings.Split(string(text), "\n")...) {
			// What counts as defined changes too.
			isDefined := func(name string) bool {
				return i%4 > 0 && !strings.Contains(piece, "var "+name) && !strings.Contains(piece, "class "+name)
			}
			if requireSameAsFresh(t, []byte(piece), Options{IsDefined: isDefined}) {
				compiled++
			}
		}
	}
	require.Greater(t, compiled, 200)
}

func TestAUnitOutlivesTheNextCompilation(t *testing.T) {
	source := []byte("var a = 1\nvar f = Fn.new {|b| [a + b, \"%(b)\"] }")
	options := Options{IsDefined: isCapitalised}
	unit, _ := Compile(source, options)
	Compile([]byte("var x = \"y\"\nvar g = Fn.new {|z| {z: x * 2} }"), options)
	fresh, _ := newCompiler().compile(source, options)
	require.NotNil(t, fresh)
	require.Equal(t, fresh, unit)
}

func TestTheSpareCompilerStaysSmall(t *testing.T) {
	kept := 0
	for i := range 3 * maxKeptStrings {
		for _, length := range []int{maxShortSource, maxShortSource + 1} {
			literal := strconv.Quote(strconv.Itoa(i) + strings.Repeat("x", length-2-len(strconv.Itoa(i))))
			require.True(t, requireSameAsFresh(t, []byte(literal), Options{}))
		}
		if c := spare.Load(); c != nil {
			kept++
			require.LessOrEqual(t, len(c.tree.Strings), maxKeptStrings)
			require.LessOrEqual(t, len(c.tree.Strings[len(c.tree.Strings)-1]), maxShortSource-2)
		}
	}
	require.Greater(t, kept, 2*maxKeptStrings)
}
