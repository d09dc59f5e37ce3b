package syntax

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func parse(source string) []Error {
	isCore := func(name string) bool { return name == "Object" || name == "Fn" }
	_, errors := new(Parser).Parse([]byte(source), Options{IsDefined: isCore}, func(*Tree, *Node) bool { return true })
	return errors
}

func messages(source string) (lines []string) {
	for _, e := range parse(source) {
		lines = append(lines, fmt.Sprint(e.Line, " ", e.Message))
	}
	return lines
}

func numbered(format string, count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

func TestErrorsAndRecovery(t *testing.T) {
	for source, want := range map[string][]string{
		"var\nx":       {"1 Error at newline: Expect variable name."},
		"[1, 2":        {"1 Error at end of file: Expect ']' after list elements."},
		"[1,,2]":       {"1 Error at ',': Expected expression.", "1 Error at '2': Expect ']' after list elements."},
		"A $ 1":        {"1 Error: Invalid character '$'.", "1 Error at 'A': Variable is used but not defined."},
		"é":            {"1 Error: Invalid byte 0xc3.", "1 Error: Invalid byte 0xa9."},
		`"\q"`:         {"1 Error: Invalid escape character 'q'."},
		`"\u12"`:       {"1 Error: Incomplete Unicode escape sequence."},
		`"\xzz"`:       {"1 Error: Invalid byte escape sequence."},
		"\"a\nb":       {"2 Error: Unterminated string."},
		"/* /* */\n":   {"2 Error: Unterminated block comment."},
		"0x":           {"1 Error: Expect a hexadecimal digit after '0x'."},
		"var Fn":       {"1 Error at 'Fn': Module variable is already defined."},
		"a\nvar a = 1": {"2 Error at '1': Variable 'a' referenced before this definition (first use at line 1)."},

		"{\nvar a\nvar a\n}":            {"3 Error at 'a': Variable is already declared in this scope."},
		"while (1) Fn.new {\nbreak\n}":  {"2 Error at 'break': Cannot use 'break' outside of a loop."},
		"class A {\nf {}\nf {}\n}":      {"3 Error at 'f': Class A already defines a method 'f'."},
		"foreign class A {\nf { _x }}":  {"2 Error at '_x': Cannot define fields in a foreign class."},
		"class A {\nstatic f { _x }\n}": {"2 Error at '_x': Cannot use an instance field in a static method."},
		"#a\n1":                         {"1 Error at newline: Attributes can only specified before a class or a method"},
	} {
		assert.Equal(t, want, messages(source), "%q", source)
	}
}

func TestDamagedSourceNamesItsCauseAndLine(t *testing.T) {
	for _, c := range []struct {
		source, cause string
		line          int
	}{
		{"1\n“a”", "curly quote", 2},
		{"1\n1 +\u00a02", "non-breaking space", 2},
		{"1\n\u200b2", "invisible", 2},
		{"1\n\ufeff2", "byte-order mark", 2},
		{"1\n2\x003", "NUL", 2},
		{"1\x00\n\x00", "UTF-16", 1},
		{"\xff\xfe1\x00\n\x002", "middle of a character", 2},
		{"\xff\xfe\x00\x001\x00\x00\x00", "UTF-32", 1},
		{"1\n\"caf\xe9\n\"", "legacy code page", 2},
		{"1\n\x93a\x94", "legacy code page", 2},
		{"1\n// note\r2\n", "carriage return", 2},
		{"1\n2\r3\n", "carriage return", 2},
	} {
		named := false
		for _, e := range parse(c.source) {
			named = named || e.Line == c.line && strings.Contains(e.Message, c.cause)
		}
		assert.True(t, named, "%q gave %q", c.source, messages(c.source))
	}
}

func TestPositionsCountUTF16Units(t *testing.T) {
	var positions [][3]int
	for _, e := range parse("[\"🐦é\", Ab, _c, Def]\n  1 \"x\n🐦\"") {
		positions = append(positions, [3]int{e.Line, e.Column, e.Length})
	}
	assert.Equal(t, [][3]int{{1, 13, 2}, {3, 1, 3}, {1, 9, 2}, {1, 17, 3}}, positions)
}

func TestLimits(t *testing.T) {
	for _, c := range []struct {
		source  func(count int) string
		most    int
		message string
	}{
		{func(n int) string { return strings.Repeat("(", n) + "1" + strings.Repeat(")", n) }, MaxNesting - 1, "cannot nest"},
		{func(n int) string { return strings.Repeat("if (1) {\n", n) + strings.Repeat("}\n", n) }, MaxNesting - 1, "cannot nest"},
		{func(n int) string { return strings.Repeat("Fn.new {\n", n) + strings.Repeat("}\n", n) }, MaxNesting / 2, "cannot nest"},
		{func(n int) string { return "{\n" + numbered("var a%d\n", n) + "}" }, 255, "256 variables"},
		{func(n int) string { return "class A {\nf {\n" + numbered("_a%d\n", n) + "}}" }, 255, "255 fields"},
		{func(n int) string { return "Fn.f(" + strings.Repeat("1,", n-2) + "1) {}" }, 16, "16 parameters"},
		{func(n int) string { return "0\n" + numbered("%d\n", n) }, 65536, "unique constants"},
		{func(n int) string { return numbered("var a%d\n", n) }, 65536, "Too many module variables"},
		{func(n int) string { return "while (1) {\n" + strings.Repeat("1\n", n) + "}" }, 16383, "Too much code"},
	} {
		assert.Empty(t, parse(c.source(c.most)), c.message)
		errors := parse(c.source(c.most + 1))
		require.Len(t, errors, 1, c.message)
		assert.Contains(t, errors[0].Message, c.message)
	}
}

func TestErrorsAreCapped(t *testing.T) {
	errors := parse(strings.Repeat("_field\n", 10*MaxErrors))
	require.Len(t, errors, MaxErrors+1)
	assert.Equal(t, "Error: Too many errors.", errors[MaxErrors].Message)
}
