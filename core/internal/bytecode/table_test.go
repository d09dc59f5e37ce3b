package bytecode

import (
	"go/ast"
	"go/parser"
	"go/token"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// enumeration returns the names of the group of constants that starts with first.
func enumeration(t *testing.T, path, first string) (names []string) {
	file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
	require.NoError(t, err)
	for _, declaration := range file.Decls {
		if group, ok := declaration.(*ast.GenDecl); ok && group.Tok == token.CONST && group.Specs[0].(*ast.ValueSpec).Names[0].Name == first {
			for _, spec := range group.Specs {
				names = append(names, spec.(*ast.ValueSpec).Names[0].Name)
			}
		}
	}
	require.NotEmpty(t, names)
	return names
}

func TestEveryOperationHasItsRow(t *testing.T) {
	var names []string
	for op := range OpCount {
		names = append(names, op.Info().Name)
		assert.Positive(t, op.Info().Steps, op.Info().Name)
	}
	assert.Equal(t, enumeration(t, "op.go", "Move"), names)
	assert.LessOrEqual(t, OpCount, Trap)
}

func TestATrapHidesNothing(t *testing.T) {
	for op := range OpCount {
		assert.Same(t, op.Info(), (op | Trap).Info())
	}
	assert.Panics(t, func() { _ = OpCount.Info() })
}

func TestTheOrderOfTheOperatorsAgreesWithTheTable(t *testing.T) {
	for op := range OpCount {
		info := *op.Info()
		assert.Equal(t, op.IsOperator(), op.Signature() != "", info.Name)
		assert.Equal(t, op.HasConstantOperand(), op.IsOperator() && info.Reads&Constant != 0, info.Name)
		if op.HasConstantOperand() {
			want := *op.RegisterForm().Info()
			want.Name, want.Reads, want.Signature = want.Name+"K", RegB|Constant, ""
			assert.Equal(t, want, info)
		}
	}
}

func TestAnOperatorPassesWhatItsSignatureTakes(t *testing.T) {
	for op := Add; op.IsOperator(); op++ {
		parameters := 0
		for _, character := range op.Signature() {
			if character == '_' {
				parameters++
			}
		}
		assert.Equal(t, parameters, (&Instr{Op: op}).ArgumentCount(), op.Info().Name)
	}
}

func TestTheRegistersOfAnInstruction(t *testing.T) {
	for _, c := range []struct {
		in            Instr
		reads, writes []int
		liveTop       int
	}{
		{Instr{Op: AddK, A: 3, B: 1, D: 2, Top: 5}, []int{1}, []int{3}, 5},
		{Instr{Op: SetIndex, A: 4, B: 1, C: 2, D: 3, Top: 4}, []int{1, 2, 3}, []int{4}, 4},
		{Instr{Op: GetCapture, A: 1, Top: 1}, []int{0}, []int{1}, 1},
		{Instr{Op: Construct, Top: 1}, nil, []int{0}, 1},
		{Instr{Op: Concat, A: 2, B: 2, C: 3, Top: 5}, []int{2, 3, 4}, []int{2}, 5},
		{Instr{Op: ForRange, B: 2, C: 1, Top: 4}, []int{2, 3}, []int{2, 3, 4}, 4},
		{Instr{Op: ForNext, A: 5, B: 2, C: 7, Top: 5}, []int{2, 3, 4}, []int{3, 5}, 5},
		// Once linked, these have fuel in A, or an entry in C and D.
		{Instr{Op: Call, A: 1, B: 2, C: 1, D: 1, Top: 2}, []int{3, 4, 5}, []int{1}, 6},
		{Instr{Op: Loop, A: 1, C: 1, D: 1, Top: 2}, nil, nil, 2},
		{Instr{Op: Return | Trap, A: 2, B: 1, Top: 3}, []int{1}, nil, 3},
	} {
		var reads, writes []int
		for r := range 10 {
			if c.in.Reads(r) {
				reads = append(reads, r)
			}
			if c.in.Writes(r) {
				writes = append(writes, r)
			}
		}
		assert.Equal(t, []any{c.reads, c.writes, c.liveTop}, []any{reads, writes, c.in.LiveTop()}, c.in.Op.Info().Name)
	}
}

func TestAnyWritesMissesNoRegisterOfTheTable(t *testing.T) {
	for op := range OpCount {
		in := Instr{Op: op, A: 2, B: 4, C: 8, D: 10, Top: 12}
		for r := range 20 {
			assert.Equal(t, in.Writes(r), AnyWrites([]Instr{{Op: Jump}, in}, r), "%s and R[%d]", op.Info().Name, r)
		}
	}
}

func TestOnlyAnInstructionWithNoUseForDReserves(t *testing.T) {
	var others []Op
	for op := range OpCount {
		if (&Instr{Op: op, D: 1}).Reserved() == 0 {
			others = append(others, op)
		}
	}
	assert.Equal(t, []Op{SetIndex, Loop, Call, CallSuper, Put}, others)
}
