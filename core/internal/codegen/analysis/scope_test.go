package analysis

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/compiler"
)

func compile(t *testing.T, body string) []bytecode.Instr {
	unit, errors := compiler.Compile([]byte("Fn.new {|a, b|\n"+body+"\n}"), compiler.Options{IsDefined: func(name string) bool { return name == "Fn" }})
	require.Empty(t, errors)
	return unit.Functions[0].Code
}

func indexOf(code []bytecode.Instr, op bytecode.Op) int {
	return slices.IndexFunc(code, func(in bytecode.Instr) bool { return in.Op == op })
}

func TestOnlyForwardJumpsWithinTheScopeMakeTargets(t *testing.T) {
	code := compile(t, "for (i in a) b = i")
	next := indexOf(code, bytecode.ForNext)
	body, exit := next+int(code[next].C), next+int(code[next].X)
	for end, want := range map[int][]int{len(code): {body, exit}, exit: {body}} {
		s := NewScope(code, 1, end)
		var targets []int
		for i := s.First; i < s.End; i++ {
			if s.Site(i).IsTarget {
				targets = append(targets, i)
			}
		}
		assert.Equal(t, want, targets)
		assert.Equal(t, exit, s.After(next-1))
	}
}

func TestALoopWritesWhatItAssignsAndItsIterator(t *testing.T) {
	code := compile(t, "for (i in a) b = i")
	s, loop := NewScope(code, 0, len(code)), indexOf(code, bytecode.Loop)
	s.Base = 10
	var written []int
	for r := range s.LiveAt(loop) {
		if s.Writes(r, loop, s.After(loop)) {
			written = append(written, r)
		}
	}
	assert.Equal(t, []int{12, 14}, written)
}

func TestVariantsShareOnlyTheLabelsThatOtherInstructionsReach(t *testing.T) {
	s := NewScope(compile(t, "return a"), 0, 1)
	for kind := TargetLabel; kind <= NextCaseLabel; kind++ {
		assert.Same(t, s.Label(0, kind, 1, 0), s.Label(0, kind, 1, 0))
		assert.Equal(t, kind <= ResumeLabel, s.Label(0, kind, 1, 0) == s.Label(0, kind, 2, 0))
	}
}

func TestARegionEndsBeforeABound(t *testing.T) {
	nested := func(depth int) []bytecode.Instr {
		return compile(t, strings.Repeat("while (a) {\n", depth)+strings.Repeat("}\n", depth))
	}
	code := nested(MaxLoopNest)
	assert.Equal(t, len(code), RegionEnd(code, 0, len(code)+1))
	assert.Equal(t, 5, RegionEnd(code, 2, 3))
	code = nested(MaxLoopNest + 1)
	assert.Equal(t, 2*MaxLoopNest, RegionEnd(code, 0, len(code)))

	var locals strings.Builder
	for i := range 250 {
		fmt.Fprintf(&locals, "var v%d\n", i)
	}
	code = compile(t, locals.String()+strings.Repeat("[", 100)+strings.Repeat("]", 100))
	assert.Equal(t, MaxRegisters, code[RegionEnd(code, 0, len(code))].LiveTop())

	code = compile(t, "for (i in a) b = i")
	loop := indexOf(code, bytecode.Loop)
	assert.Equal(t, loop, RegionEnd(code, 0, loop+3), "a header without its body is left out")
}

func TestOutermostLoopsLeavesOutInnerOnes(t *testing.T) {
	code := compile(t, "while (a) while (b) {}\nwhile (b) {}")
	assert.Equal(t, []int{0, int(code[0].X) + 1}, OutermostLoops(code))
	assert.True(t, HasLoop(code))
	assert.False(t, HasLoop(compile(t, "if (a) return b")))
}
