package compiler

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/syntax"
)

// FuzzCompile checks that any bytes give either errors with positions, or code
// that keeps the promises of package bytecode, on which the VM relies unchecked.
func FuzzCompile(f *testing.F) {
	seeds, err := filepath.Glob("../../../tests/scripts/*/*.wren")
	require.NoError(f, err)
	require.NotEmpty(f, seeds)
	for _, path := range seeds {
		source, err := os.ReadFile(path)
		require.NoError(f, err)
		f.Add(source, false)
	}
	f.Add([]byte(`{1: "%(A.f {|a| a = -a })"}[0] ? 1..2 : !B`), true)
	f.Add([]byte("\xff\xfe1\x00+\x002\x00"), true)

	f.Fuzz(func(t *testing.T, source []byte, expression bool) {
		// Most names count as defined, so that more mutations reach the compiler.
		isDefined := func(name string) bool {
			return !strings.Contains(string(source), "var "+name) && !strings.Contains(string(source), "class "+name) && name != "Meta"
		}
		unit, errors := Compile(source, Options{IsDefined: isDefined, Expression: expression})
		require.NotEqual(t, unit == nil, len(errors) == 0)
		require.LessOrEqual(t, len(errors), syntax.MaxErrors+1)
		for _, e := range errors {
			require.True(t, e.Line >= 1 && e.Column >= 1 && e.Length >= 0 && strings.HasPrefix(e.Message, "Error"), "%+v", e)
		}
		if unit != nil {
			verifyUnit(t, unit)
		}
		requireSameAsFresh(t, source, Options{IsDefined: isDefined, Expression: expression})
	})
}

func verifyUnit(t *testing.T, unit *bytecode.Unit) {
	verifyFunction(t, unit, unit.Body)
	for _, function := range unit.Functions {
		verifyFunction(t, unit, function)
	}
	for _, method := range unit.Methods {
		if method.Function != nil {
			require.Empty(t, method.Function.Captures)
			verifyFunction(t, unit, method.Function)
		}
	}
}

// verifyFunction follows every path, and checks that each register that is read
// has been written, and has not been at or above Top since.
func verifyFunction(t *testing.T, unit *bytecode.Unit, f *bytecode.Function) {
	require.Len(t, f.Lines, len(f.Code))
	// Jumps back go to a Loop, below whose Top nothing dies, so one pass does.
	written := make([][]bool, len(f.Code))
	reach := func(target int, state []bool) {
		require.Less(t, target, len(f.Code), "runs off the end")
		if written[target] == nil {
			written[target] = append([]bool{}, state...)
		}
		for r := range state {
			written[target][r] = written[target][r] && state[r]
		}
	}
	entry := make([]bool, f.Registers+3)
	fill(entry[:f.Arity+1])
	reach(0, entry)

	for at, in := range f.Code {
		state := written[at]
		if state == nil {
			continue
		}
		check := func(holds bool, rule string) {
			if !holds {
				t.Fatalf("%s, instruction %d %+v: %s", f.Name, at, in, rule)
			}
		}
		check(f.Lines[at] >= 1, "has no line")
		check(int(in.Top) < f.Registers && in.Top > uint16(f.Arity), "Top is outside the frame")
		if size, indexes := tableSize(unit, f, in.Op); indexes {
			check(in.X >= 0 && int(in.X) < size, "X is outside its table")
		}
		clear(state[in.Top-in.Reserved() : in.Top])
		isCall, info := in.Op.IsCall(), in.Op.Info()
		check(unusedAreZero(in), "has an operand that the table does not know of")
		for _, r := range reads(unit, in) {
			check(int(r) < f.Registers && (isCall || r < in.Top) && state[r], "reads a dead register")
		}
		clear(state[in.Top:])

		if info.Writes == bytecode.LoopState {
			fill(state[in.B : in.B+3])
		}
		if target := at + int(in.X); info.X == bytecode.JumpOffset && in.X > 0 {
			reach(target, state)
		} else if info.X == bytecode.JumpOffset {
			head := f.Code[target]
			check(in.Op == bytecode.Jump && head.Op == bytecode.Loop && target+int(head.X) >= at && head.Top <= in.Top, "is outside its loop")
		}
		if info.Writes&bytecode.RegA != 0 {
			check(in.A > 0 && in.A <= in.Top, "writes outside its registers")
			// Import leaves nothing there unless the module's body runs.
			state[in.A] = in.Op != bytecode.Import
		}
		if in.Op.Has(bytecode.JumpsByC) {
			// Only that path has the value.
			reach(at+int(in.C), state)
			state[in.A] = false
		}
		if !in.Op.Has(bytecode.EndsPath) {
			reach(at+1, state)
		}
	}
}

// unusedAreZero reports whether the table accounts for each operand that the compiler has set.
func unusedAreZero(in bytecode.Instr) bool {
	info := in.Op.Info()
	uses := func(set bytecode.Operands) bool { return (info.Reads|info.Writes)&set != 0 }
	return (in.A == 0 || uses(bytecode.RegA)) &&
		(in.B == 0 || uses(bytecode.RegB|bytecode.Parts|bytecode.Arguments)) &&
		(in.C == 0 || uses(bytecode.RegC|bytecode.Parts) || in.Op.Has(bytecode.JumpsByC) || in.Op == bytecode.ForRange) &&
		(in.D == in.Reserved() || uses(bytecode.RegD)) &&
		(in.X == 0 || info.X != bytecode.Nothing) &&
		(in.K == 0 || uses(bytecode.Constant))
}

func fill(state []bool) {
	for r := range state {
		state[r] = true
	}
}

func tableSize(unit *bytecode.Unit, f *bytecode.Function, op bytecode.Op) (size int, indexes bool) {
	size, indexes = map[bytecode.Meaning]int{
		bytecode.CaptureIndex:     len(f.Captures),
		bytecode.VariableIndex:    len(unit.Variables),
		bytecode.StringIndex:      len(unit.Strings),
		bytecode.SignatureIndex:   len(unit.Signatures),
		bytecode.FunctionIndex:    len(unit.Functions),
		bytecode.ClassIndex:       len(unit.Classes),
		bytecode.MethodIndex:      len(unit.Methods),
		bytecode.DeclarationIndex: len(unit.Declarations),
	}[op.Info().X]
	return size, indexes
}

// reads lists the registers that an instruction reads, wherever they lie.
func reads(unit *bytecode.Unit, in bytecode.Instr) (registers []uint16) {
	for r := range int(in.Top) + int(in.B) + int(in.C) + int(in.D) + 3 {
		if in.Reads(r) {
			registers = append(registers, uint16(r))
		}
	}
	if in.Op.Info().Reads&bytecode.Captures != 0 {
		for _, capture := range unit.Functions[in.X].Captures {
			if !capture.FromCapture {
				registers = append(registers, capture.Index)
			}
		}
	}
	return registers
}
