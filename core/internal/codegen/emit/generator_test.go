package emit

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/tetratelabs/wazero"

	"wrenwasm/core/internal/codegen/support"
	"wrenwasm/core/internal/corelib"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// There is no tier here: the interpreter runs a script, and a test compiles a function of it.

type host struct{ interp.Host }

func (host) MarkRoots()      {}
func (host) ForgetUnmarked() {}

func newTarget(t *testing.T, source string) *Target {
	vm := interp.New(interp.Config{Host: host{}, Library: corelib.Library(), MaxCallDepth: 100, MemoryLimit: 64 << 20})
	t.Cleanup(vm.Free)
	_, status := vm.Interpret("main", []byte(source), false, nil)
	require.Equal(t, interp.Success, status, vm.Failure.Message)
	histories := map[*interp.Function]*History{}
	return &Target{VM: vm, Eager: true, HistoryOf: func(fn *interp.Function) *History {
		if histories[fn] == nil {
			histories[fn] = &History{}
		}
		return histories[fn]
	}}
}

func unitIn(target *Target, variable string) *Unit {
	closure, _ := target.VM.Variable("main", variable)
	return &Unit{Fn: target.VM.Function(closure.Closure().Code), Region: WholeFunction, Span: 1000}
}

// generate compiles a unit to a module, which must be valid.
func generate(t *testing.T, target *Target, u *Unit, allowance int) *Generator {
	module := support.NewModule()
	module.ImportTable("support", "table")
	g := NewGenerator(target, module, u, allowance)
	g.Analyse()
	g.Generate()
	runtime := wazero.NewRuntimeWithConfig(context.Background(), wazero.NewRuntimeConfigInterpreter())
	defer runtime.Close(context.Background())
	_, err := runtime.CompileModule(context.Background(), module.Encode())
	require.NoError(t, err)
	return g
}

const shapes = `class Shape {
	static twice(x) { x * 2 }
}
var Sum = Fn.new {|list|
	var sum = 0
	for (x in list) sum = sum + x
	return sum
}
var Double = Fn.new {|x| Shape.twice(x) }
Double.call(1)`

func TestInlinedCodeDependsOnItsClassAndItsFunction(t *testing.T) {
	target := newTarget(t, shapes)
	u := unitIn(target, "Double")
	g := generate(t, target, u, MaxUnitBytes)
	class, _ := target.VM.Variable("main", "Shape")
	assert.Contains(t, g.Dependencies, Dependency{target.VM.Info(class.ClassID()).Class().Addr(), class.ClassID()})
	var inlined []string
	for _, d := range g.Dependencies {
		if d.Class == 0 && target.HistoryOf(target.VM.Function(d.Object)).IsInlined {
			inlined = append(inlined, target.VM.Function(d.Object).Name)
		}
	}
	assert.Equal(t, []string{"twice(_)"}, inlined)
	assert.Greater(t, g.Registers, u.Fn.Registers)
}

func TestGeneratingLeavesTheFunctionAsItWas(t *testing.T) {
	target := newTarget(t, shapes)
	u := unitIn(target, "Sum")
	type linked struct {
		header heap.Code
		code   any
	}
	look := func() linked { return linked{*u.Fn.Addr.Code(), append(u.Fn.Instrs()[:0:0], u.Fn.Instrs()...)} }
	before := look()
	generate(t, target, u, MaxUnitBytes)
	assert.Equal(t, before, look())
}

func TestChecksDoNotCountTowardsTheFootprint(t *testing.T) {
	target := newTarget(t, shapes)
	plain := generate(t, target, unitIn(target, "Sum"), MaxUnitBytes)
	target.Clear()
	target.Checking = Verifying
	verified := generate(t, target, unitIn(target, "Sum"), MaxUnitBytes)
	assert.Greater(t, verified.Size(), plain.Size())
	assert.Equal(t, plain.Footprint(), verified.Footprint())
}

func TestAUnitBeyondItsBoundsIsAbandonedAndItsExitsCanBeTakenBack(t *testing.T) {
	target := newTarget(t, shapes+"\nvar Long = Fn.new {|l|\n"+strings.Repeat("l[l[0]]\n", 100)+"}")
	generate(t, target, unitIn(target, "Sum"), MaxUnitBytes)
	// With a profile to go by, each guard is an exit.
	target.Eager = false
	mark, long := target.Mark(), unitIn(target, "Long")
	assert.PanicsWithValue(t, UnitIsTooLarge, func() { generate(t, target, long, 4000) })
	assert.NotEqual(t, mark, target.Mark())
	target.Rewind(mark)
	assert.Equal(t, mark, target.Mark())

	long.Span = 0
	assert.PanicsWithValue(t, UnitIsEmpty, func() { generate(t, target, long, MaxUnitBytes) })
}
