package interp_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/compiler"
	"wrenwasm/core/internal/corelib"
	"wrenwasm/core/internal/interp"
)

// methodsInWren names the methods that some source defines, as in "List.sort()".
func methodsInWren(t *testing.T, source string) (names []string) {
	isDefined := func(name string) bool { return name[0] <= 'Z' && !strings.Contains(source, "class "+name+" ") }
	unit, errors := compiler.Compile([]byte(source), compiler.Options{IsDefined: isDefined})
	require.Empty(t, errors)
	class := ""
	for _, in := range unit.Body.Code {
		switch in.Op {
		case bytecode.Class:
			class = unit.Classes[in.X].Name
		case bytecode.Method:
			names = append(names, class+"."+unit.Methods[in.X].Signature)
		}
	}
	return names
}

func TestTheBenchmarkTimesEveryPublicMethod(t *testing.T) {
	library := corelib.Library()
	names := append(methodsInWren(t, library.Core), "Fn.call(_)")
	for _, module := range library.Modules {
		names = append(names, methodsInWren(t, module.Source)...)
	}
	for _, p := range slices.Concat(library.Primitives, interp.Controls()) {
		names = append(names, p.Class+"."+p.Signature)
	}
	names = slices.DeleteFunc(names, func(name string) bool {
		bare, _, _ := strings.Cut(name, "(")
		// The peer has no buffers, and a loop cannot go on once it has suspended.
		return strings.HasSuffix(bare, "_") || strings.Contains(bare, ".init ") ||
			strings.HasPrefix(name, "Buffer.") || name == "Fiber.suspend()"
	})

	text, err := os.ReadFile("../../../tests/bench/built-ins/methods.txt")
	require.NoError(t, err)
	var timed []string
	for line := range strings.Lines(string(text)) {
		if name, _, ok := strings.Cut(line, "  "); ok && line[0] != '#' {
			timed = append(timed, name)
		}
	}
	assert.ElementsMatch(t, names, slices.Compact(timed))
}
