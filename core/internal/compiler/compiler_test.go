package compiler

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"wrenwasm/core/internal/bytecode"
)

func isCapitalised(name string) bool { return name != "" && name[0] >= 'A' && name[0] <= 'Z' }

func TestCommonCodeNeedsNoMoves(t *testing.T) {
	for body, want := range map[string][]bytecode.Op{
		"a = a + -1\nreturn a":     {bytecode.AddK, bytecode.Return},
		"return a[b] = a[0]":       {bytecode.LoadConst, bytecode.GetIndex, bytecode.SetIndex, bytecode.Return},
		"return A.f(a * b).g.h(1)": {bytecode.GetCell, bytecode.Multiply, bytecode.Call, bytecode.Call, bytecode.LoadConst, bytecode.Call, bytecode.Return},
		"return a < b && b != null ? a : b": {
			bytecode.Less, bytecode.JumpIfFalse, bytecode.NotEqualK, bytecode.JumpIfFalse, bytecode.Return, bytecode.Return,
		},
	} {
		unit, errors := Compile([]byte("Fn.new {|a, b|\n"+body+"\n}"), Options{IsDefined: isCapitalised})
		require.Empty(t, errors)
		var ops []bytecode.Op
		for _, in := range unit.Functions[0].Code {
			ops = append(ops, in.Op)
		}
		assert.Equal(t, want, ops, body)
	}
}

func TestLongChainsTakeFewRegisters(t *testing.T) {
	for _, link := range []string{".f(1)", " + A.f", "[0].g", " || A", " ? 1 : A"} {
		unit, errors := Compile([]byte("A"+strings.Repeat(link, 70_000)), Options{IsDefined: isCapitalised})
		require.Empty(t, errors)
		assert.Less(t, unit.Body.Registers, 16, link)
	}
}

func TestExpressionMustBeTheWholeSource(t *testing.T) {
	_, errors := Compile([]byte("1 2"), Options{Expression: true})
	require.Len(t, errors, 1)
	assert.Equal(t, "Error at '2': Expect end of expression.", errors[0].Message)
}

func TestCompilationCanBeAbandonedAnywhere(t *testing.T) {
	const size = 600_000
	for name, source := range map[string]string{
		"statements":   strings.Repeat("A.f\n", size/8),
		"one function": "Fn.new {\n" + strings.Repeat("A.f\n", size/8) + "}",
		"one chain":    "A" + strings.Repeat(".f", size/8),
		"string":       `"` + strings.Repeat("a", size) + `"`,
		"raw string":   `"""` + strings.Repeat("a", size) + `"""`,
		"comment":      "/*" + strings.Repeat("a", size) + "*/",
		"number":       "0." + strings.Repeat("1", size),
		"CRLF":         strings.Repeat("\r\n", size/2),
	} {
		// Counts the polls, and refuses the last one allowed.
		compile := func(allowed int) (unit *bytecode.Unit, polls int) {
			unit, errors := Compile([]byte(source), Options{IsDefined: isCapitalised, Continue: func(bytes int) bool {
				assert.GreaterOrEqual(t, bytes, len(source), name)
				polls++
				return polls != allowed
			}})
			assert.Empty(t, errors, name)
			return unit, polls
		}
		unit, total := compile(-1)
		require.NotNil(t, unit, name)
		require.Greater(t, total, 20, name)
		for _, allowed := range []int{1, total / 2, total - 1, total} {
			unit, polls := compile(allowed)
			assert.Nil(t, unit, name)
			assert.Equal(t, allowed, polls, name)
		}
	}
}

func TestAChainAlwaysSaysWhatItReserves(t *testing.T) {
	for _, receiver := range []string{"a", "(a + b)", "(a[b] = b)", "[]", "(a ? a : b)"} {
		unit, errors := Compile([]byte("Fn.new {|a, b| "+receiver+".f.g }"), Options{IsDefined: isCapitalised})
		require.Empty(t, errors)
		assert.EqualValues(t, 2, unit.Functions[0].Code[0].Reserved(), receiver)
	}
}

func TestFindingCapturesIsCharged(t *testing.T) {
	const variables, depth = 250, 100
	var declarations, sum strings.Builder
	for i := range variables {
		fmt.Fprintf(&declarations, "var v%d\n", i)
		fmt.Fprintf(&sum, "v%d + ", i)
	}
	source := "{\n" + declarations.String() + strings.Repeat("Fn.new { ", depth) + sum.String() + "0" + strings.Repeat(" }", depth) + "\n}"
	polls := 0
	_, errors := Compile([]byte(source), Options{IsDefined: isCapitalised, Continue: func(int) bool { polls++; return true }})
	require.Empty(t, errors)
	comparisons := depth * variables * variables / 2
	assert.Less(t, comparisons/max(polls, 1), 500_000)
}
