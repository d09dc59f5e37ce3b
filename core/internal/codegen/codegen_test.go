package codegen

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/tetratelabs/wazero"

	"wrenwasm/core/internal/codegen/emit"
	"wrenwasm/core/internal/codegen/support"
	"wrenwasm/core/internal/corelib"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
	"wrenwasm/core/internal/syntax"
)

// Natively, code is generated, validated and installed, but the interpreter runs the script.

// bench is a VM with a tier, and the host of both.
type bench struct {
	interp.Host
	t      testing.TB
	vm     *interp.VM
	tier   *Tier
	output strings.Builder
	// loads counts the modules taken, and refuses says which are not.
	loads   int
	refuses func(module []byte) bool
	// polls counts the looks at the clock, each of which takes a millisecond.
	polls int
}

var validator = wazero.NewRuntimeWithConfig(context.Background(), wazero.NewRuntimeConfigInterpreter())

func newBench(t testing.TB, config interp.Config, options Options) *bench {
	b := &bench{t: t}
	config.Host, config.Library, config.MaxCallDepth = b, corelib.Library(), 1000
	if config.MemoryLimit == 0 {
		config.MemoryLimit = 64 << 20
	}
	b.vm, options.Host = interp.New(config), b
	b.tier = Attach(b.vm, options)
	b.tier.SetChecking(emit.Loud)
	stack := support.NativeStackLeft
	support.NativeStackLeft = 0
	t.Cleanup(func() {
		support.NativeStackLeft = stack
		b.vm.Free()
	})
	return b
}

func (b *bench) LoadCode(module []byte) bool {
	if b.refuses != nil && b.refuses(module) {
		return false
	}
	compiled, err := validator.CompileModule(context.Background(), module)
	require.NoError(b.t, err)
	require.NoError(b.t, compiled.Close(context.Background()))
	b.loads++
	return true
}

func (b *bench) EnterCode()                                            { b.t.Fatal("entered generated code") }
func (b *bench) ReleaseCode()                                          {}
func (b *bench) Write(text []byte)                                     { b.output.Write(text) }
func (b *bench) MarkRoots()                                            {}
func (b *bench) VisitRoots(*heap.Walk)                                 {}
func (b *bench) ForgetUnmarked()                                       {}
func (b *bench) ReportCompileErrors(string, []syntax.Error)            {}
func (b *bench) ResolveModule(_, name string) (string, bool)           { return name, true }
func (b *bench) LoadModule(string) ([]byte, bool)                      { return nil, false }
func (b *bench) BindForeignClass(string, string) uint32                { return 0 }
func (b *bench) BindForeignMethod(string, string, bool, string) uint32 { return 0 }

func (b *bench) Now() float64 {
	b.polls++
	return float64(b.polls)
}

func (b *bench) run(source string) string {
	b.t.Helper()
	b.output.Reset()
	_, status := b.vm.Interpret("main", []byte(source), false, nil)
	require.Equal(b.t, interp.Success, status, b.vm.Failure.Message)
	return b.output.String()
}

// unit returns the unit for the whole of the function in a module variable.
func (b *bench) unit(name string) *unit {
	closure, _ := b.vm.Variable("main", name)
	return b.tier.unitOf(b.vm.Function(closure.Closure().Code), emit.WholeFunction)
}

func each(n int, format string) string {
	var lines strings.Builder
	for i := range n {
		fmt.Fprintf(&lines, format+"\n", i, i+1)
	}
	return lines.String()
}

func TestAFaultCostsOnlyThatUnit(t *testing.T) {
	b := newBench(t, interp.Config{}, Options{Threshold: 2})
	b.run("var Sound = Fn.new {|x| x + 1 }\nvar Faulty = Fn.new {|x| x + \"!\" }\nvar Loud = Fn.new {|x| x + \"?\" }")
	b.run("for (i in 1..9) Sound.call(i)")
	// Without these routines, the generator trips over a concatenation.
	concatenate := support.RoutineNamed("String.+(_)")
	concatenate.Name = "gone"
	callGo := support.RoutineNamed("code_call")
	callGo.Name = "gone"
	defer func() { concatenate.Name, callGo.Name = "String.+(_)", "code_call" }()

	b.tier.SetChecking(emit.Quiet)
	assert.Equal(t, "a!\n", b.run("for (i in 1..9) Faulty.call(\"a\")\nSystem.print(Faulty.call(\"a\"))"))
	assert.Zero(t, b.unit("Faulty").Span)
	assert.True(t, b.unit("Sound").isInstalled)

	b.tier.SetChecking(emit.Loud)
	g := emit.NewGenerator(&b.tier.target, support.NewModule(), &b.unit("Loud").Unit, emit.MaxUnitBytes)
	assert.Panics(t, func() { b.tier.contain(g, func() { support.Import(support.NewModule(), "code_call") }) })
}

func TestARefusedModuleCostsOnlyTheUnitAtFault(t *testing.T) {
	b := newBench(t, interp.Config{}, Options{})
	b.tier.SetChecking(emit.Quiet)
	b.refuses = func(module []byte) bool { return strings.Contains(string(module), "\x03tan") }
	b.run(`var Refused = Fn.new {|x| x.tan }
		var Taken = Fn.new {|x| x.cos }
		var all = [Refused, Taken, Fn.new { 1 }, Fn.new { 2 }, Fn.new { 3 }, Fn.new { 4 }, Fn.new { 5 }, Fn.new { 6 }]
		for (i in 1..50000) for (f in all) f.call(i)`)
	assert.Zero(t, b.unit("Refused").Span)
	assert.True(t, b.unit("Taken").isInstalled)
}

func TestAHostThatKeepsRefusingIsLeftAlone(t *testing.T) {
	b := newBench(t, interp.Config{}, Options{Eager: true})
	b.tier.SetChecking(emit.Quiet)
	asked := 0
	b.refuses = func([]byte) bool { asked++; return asked > 1 }
	b.run(each(3*maxRefusals, "Fn.new { %d + %d }.call()"))
	assert.Equal(t, 1+maxRefusals, asked)
	assert.Zero(t, b.tier.bytes)
}

// slowToSettle weakens one more variable with each pass.
var slowToSettle = "var Slow = Fn.new {|n|\n" + each(240, "var a%d = 1 // %d") + "for (i in 0...n) {\n" +
	each(239, "if (n) a%d = a%d") + "a239 = n\n}\n}\n"

func TestThePassesAreCharged(t *testing.T) {
	b := newBench(t, interp.Config{TimeLimit: 1e9}, Options{Threshold: 2})
	b.run(slowToSettle)
	b.polls = 0
	b.run("for (i in 1..3) Slow.call(0)\nSlow.call(1)")
	assert.Less(t, b.unit("Slow").Span, maxRegionInstrs, "it was too much")
	assert.Greater(t, b.polls, emit.MaxEffort>>18)
}

func TestALimitStopsThePasses(t *testing.T) {
	b := newBench(t, interp.Config{TimeLimit: 10}, Options{Eager: true})
	b.run(slowToSettle)
	_, status := b.vm.Interpret("main", []byte("Slow.call(1)"), false, nil)
	assert.Equal(t, interp.RuntimeError, status)
	assert.Equal(t, maxRegionInstrs, b.unit("Slow").Span, "that is no fault of the unit's")
	assert.Equal(t, "1\n", b.run("System.print(1)"))
}

func TestCodeStaysWithinItsAllowance(t *testing.T) {
	for _, limit := range []int{256 << 10, 2 << 20, 256 << 20} {
		b := newBench(t, interp.Config{MemoryLimit: limit}, Options{Eager: true})
		for range 12 {
			b.run("for (i in 1..6) Fn.new {|l|\n" + each(60, "var a%d = l[0] * %d.5") + strings.Repeat("l[l[l[0]]]\n", 60) + "}.call([0])")
			require.LessOrEqual(t, b.tier.bytes, min(limit/8, maxBytes))
		}
		assert.Greater(t, b.loads, 12)
	}
}

func TestCodeKeepsNothingAlive(t *testing.T) {
	b := newBench(t, interp.Config{}, Options{Threshold: 2})
	b.run(`var Use = Fn.new {|o| o.size }
		var Kept = Fn.new {|x| x + 1 }
		Fn.new {
			class Large {
				static size { (__data = __data || List.filled(1e6, 0)).count }
			}
			for (i in 1..9) Use.call(Large) + Kept.call(i)
		}.call()`)
	require.True(t, b.unit("Use").isInstalled)
	b.vm.Collect()
	assert.Less(t, b.vm.Usage(), 1<<20)
	assert.False(t, b.unit("Use").isInstalled)
	assert.True(t, b.unit("Kept").isInstalled)
	for _, u := range b.tier.units {
		assert.False(t, u.Fn.IsFreed)
	}
}

func TestAChangeToAClassRetiresOnlyWhatAssumedIt(t *testing.T) {
	b := newBench(t, interp.Config{}, Options{Threshold: 2})
	b.run(`class A {
			construct new() {}
		}
		var Compare = Fn.new { A.new() == 1 }
		var Other = Fn.new {|x| x + 1 }
		for (i in 1..9) Other.call(i) && Compare.call()`)
	class, _ := b.vm.Variable("main", "A")
	require.True(t, b.unit("Compare").isInstalled)
	b.tier.ChangeClass(class.Class().ID)
	assert.False(t, b.unit("Compare").isInstalled)
	assert.True(t, b.unit("Other").isInstalled)
}

// FuzzGenerate checks that the generator makes a valid module of any code, with a profile or without.
func FuzzGenerate(f *testing.F) {
	for _, source := range []string{
		"var s = 0\nfor (i in 0...9) for (j in [1, 2]) s = (s + i * j) % 7 | 1",
		"class A {\n construct new(x) { _x = x }\n +(o) { A.new(_x) }\n [i] { _x }\n}\nvar a = A.new(1)\nfor (i in 1..9) a = a + a[i]",
		"var f = Fiber.new {\n while (true) Fiber.yield({1: \"a%(2)\"})\n}\nfor (i in 1..30) f.call()[1] == \"a\" && !i",
		"Fn.new {|n|\n (1..n).map {|x| n = x.min(3) }.where {|x| x > 1 ? x : null }.each {|x| [x].count }\n}.call(9)",
	} {
		f.Add(source, uint8(0))
		f.Add(source, uint8(2))
	}
	f.Fuzz(func(t *testing.T, source string, mode uint8) {
		// A small limit makes the generator cut regions short.
		config := interp.Config{TimeLimit: 60, MemoryLimit: 256 << 10 << (mode >> 2 & 3)}
		b := newBench(t, config, Options{Eager: mode&3 == 0, Threshold: int(mode & 3)})
		b.tier.SetChecking(emit.Loud + emit.Checking(mode>>4&1))
		b.vm.Interpret("main", []byte(source), false, nil)
		assert.LessOrEqual(t, b.tier.bytes, b.tier.allowance())
	})
}
