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
		isCall := in.Op == bytecode.Call || in.Op == bytecode.CallSuper
		for _, r := range reads(unit, in) {
			check(int(r) < f.Registers && (isCall || r < in.Top) && state[r], "reads a dead register")
		}
		clear(state[in.Top:])

		target := at + int(in.X)
		switch in.Op {
		case bytecode.Return:
			continue
		case bytecode.Jump:
			if in.X > 0 {
				reach(target, state)
			} else {
				head := f.Code[target]
				check(head.Op == bytecode.Loop && target+int(head.X) >= at && head.Top <= in.Top, "is outside its loop")
			}
			continue
		case bytecode.JumpIfFalse, bytecode.JumpIfTrue:
			reach(target, state)
		case bytecode.ForRange, bytecode.ForPrepare:
			fill(state[in.B : in.B+3])
			if in.Op == bytecode.ForRange {
				reach(target, state)
			}
		case bytecode.ForNext:
			reach(target, state)
			state[in.A] = true
			reach(at+int(in.C), state)
			state[in.A] = false
		case bytecode.Loop, bytecode.SetCell, bytecode.SetField, bytecode.SetBox, bytecode.SetStatic, bytecode.Construct,
			bytecode.Append, bytecode.Put, bytecode.Method, bytecode.SetAttributes, bytecode.Import, bytecode.Declared:
		default:
			check(in.A > 0 && in.A <= in.Top, "writes outside its registers")
			state[in.A] = true
		}
		reach(at+1, state)
	}
}

func fill(state []bool) {
	for r := range state {
		state[r] = true
	}
}

func tableSize(unit *bytecode.Unit, f *bytecode.Function, op bytecode.Op) (size int, indexes bool) {
	switch op {
	case bytecode.GetCell, bytecode.SetCell:
		return len(unit.Variables), true
	case bytecode.GetCapture:
		return len(f.Captures), true
	case bytecode.Call, bytecode.CallSuper:
		return len(unit.Signatures), true
	case bytecode.Closure:
		return len(unit.Functions), true
	case bytecode.Class:
		return len(unit.Classes), true
	case bytecode.Method:
		return len(unit.Methods), true
	case bytecode.LoadString, bytecode.Import, bytecode.ImportVariable:
		return len(unit.Strings), true
	}
	return 0, false
}

// reads lists the registers that an instruction reads. Unused operands are 0,
// which is always live.
func reads(unit *bytecode.Unit, in bytecode.Instr) (registers []uint16) {
	run := func(first, count uint16) {
		for r := range count {
			registers = append(registers, first+r)
		}
	}
	switch in.Op {
	case bytecode.Call, bytecode.CallSuper:
		run(in.Top+1, in.B+1)
	case bytecode.Concat:
		run(in.B, in.C)
	case bytecode.ForRange:
		run(in.B, 2)
	case bytecode.ForNext:
		run(in.B, 3)
	case bytecode.Closure:
		for _, capture := range unit.Functions[in.X].Captures {
			if !capture.FromCapture {
				run(capture.Index, 1)
			}
		}
	default:
		return []uint16{in.B, in.C, in.D - in.Reserved()}
	}
	return registers
}
