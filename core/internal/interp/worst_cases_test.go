package interp_test

import (
	"maps"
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

// tests/js/work/work.test.js counts the work between polls for these cases. The tests
// here make sure that they leave nothing out.
const worstCasesFolder = "../../../tests/js/work/"

// neverCalled are the primitives of operators that dispatch does itself.
var neverCalled = []string{"Object.!", "Bool.!", "Null.!", "Num.-", "Num.==(_)", "Num.!=(_)", "String.==(_)", "String.!=(_)"}

func readWorkFile(t *testing.T, name string) string {
	text, err := os.ReadFile(worstCasesFolder + name)
	require.NoError(t, err)
	return string(text)
}

// worstCases returns programs by the name of what they are listed for.
func worstCases(t *testing.T) map[string][]string {
	cases := map[string][]string{}
	for line := range strings.Lines(readWorkFile(t, "worst-cases.txt")) {
		if name, statement, ok := strings.Cut(line, "  "); ok && line[0] != '#' {
			body := strings.ReplaceAll(statement, ";", "\n")
			cases[name] = append(cases[name], "Fn.new {|a, b, x, y|\n"+body+"}.call(Medium, MediumTwin, Huge, Tiny)")
		}
	}
	return cases
}

func TestEveryPrimitiveHasAWorstCaseThatCallsIt(t *testing.T) {
	called := map[string]bool{}
	for _, table := range [][]interp.Primitive{corelib.Library().Primitives, interp.Controls()} {
		for i, p := range table {
			name := p.Class + "." + p.Signature
			called[name] = false
			table[i].Run = func(vm *interp.VM, args *interp.Args) interp.Value {
				called[name] = true
				return p.Run(vm, args)
			}
			defer func() { table[i].Run = p.Run }()
		}
	}
	vm := newVM(t, interp.Config{})
	require.Empty(t, vm.run(readWorkFile(t, "operands.wren")))
	keep, _ := vm.Variable("main", "KeepBuffer")
	vm.Call(vm.NewCaller("call(_)", 1), []interp.Value{keep, vm.NewBuffer(0, 1<<20)}, nil)

	cases := worstCases(t)
	for _, name := range slices.Sorted(maps.Keys(called)) {
		assert.NotEmpty(t, cases[name], "worst-cases.txt has no line for %s", name)
		for _, program := range cases[name] {
			called[name] = false
			vm.run(program)
			assert.Equal(t, !slices.Contains(neverCalled, name), called[name], "whether %s is called by\n%s", name, program)
		}
	}
}

func TestEveryInstructionHasAWorstCaseThatHoldsIt(t *testing.T) {
	cases := worstCases(t)
	options := compiler.Options{IsDefined: func(name string) bool { return name[0] <= 'Z' }}
	for op := range bytecode.OpCount {
		name := op.Info().Name
		assert.NotEmpty(t, cases[name], "worst-cases.txt has no line for %s", name)
		for _, program := range cases[name] {
			unit, errors := compiler.Compile([]byte(program), options)
			require.Empty(t, errors, program)
			functions := unit.Functions
			if op == bytecode.Declared {
				// Only a top level has it, so its case gives one to Meta.
				unit, _ = compiler.Compile([]byte(unit.Strings[0]), options)
				functions = []*bytecode.Function{unit.Body}
			}
			for _, method := range unit.Methods {
				functions = append(functions, method.Function)
			}
			assert.True(t, slices.ContainsFunc(functions, func(f *bytecode.Function) bool {
				return slices.ContainsFunc(f.Code, func(in bytecode.Instr) bool { return in.Op == op })
			}), "there is no %s in\n%s", name, program)
		}
	}
}
