package interp_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"wrenwasm/core/internal/interp"
)

// Two results of Load do not fit together.
const loader = `
	var Load = Fn.new { List.filled(300000, 0) }
	var First = Fn.new {|a, b| a }
`

func TestWhatARegisterOnceHeldIsGarbage(t *testing.T) {
	leftBehind := []string{
		"Load.call()", "Load.call().count", "[0, [0, Load.call()]]", "First.call(0, First.call(0, Load.call()))",
		"{\nvar a = 0\nvar b = Load.call()\n}", "for (a in Load.call()) break", "if (Load.call()) {}",
		"Fiber.new(Load).call()", "Fiber.new { [Load.call()].none }.try()",
	}
	needsRoom := []string{
		"Load.call()", "System.write(Load.call().count * 0)", "Load.call().count.abs.abs.abs.abs.abs.abs.abs.abs.abs.abs",
		"First.call(0, First.call(0, Load.call()))", "(Load.call().count + 1).abs", "[0, Fn.new { Load.call().count.abs }.call()].count",
		"[" + strings.Repeat("0, ", 3000) + "Load.call()].count.abs",
		"Fiber.new { Load.call().count }.call().abs", "(true ? Load.call() : 0).count.abs",
	}
	vm := newVM(t, interp.Config{MemoryLimit: 4 << 20})
	require.Empty(t, vm.run(loader))
	require.Equal(t, "Out of memory.", vm.run("[Load.call(), Load.call()]"))
	for _, first := range leftBehind {
		for _, second := range needsRoom {
			for _, source := range []string{"%s\n%s\n", "Fn.new {|p|\nvar local = [p]\n%s\n%s\n}.call(1)"} {
				source = fmt.Sprintf(source, first, second)
				assert.Contains(t, []string{"", "0"}, vm.run(source), source)
			}
		}
	}
}

func TestAFinishedFiberKeepsNothing(t *testing.T) {
	vm := newVM(t, interp.Config{MemoryLimit: 4 << 20})
	assert.Empty(t, vm.run(loader+`
		var fibers = []
		for (i in 1..4) {
			var list = Load.call()
			fibers.add(Fiber.new { i % 2 == 0 ? list.count : list.none })
			fibers[-1].try()
		}`))
}

const diver = "var Dive\nDive = Fn.new {|n| n == 0 ? 0 : 1 + Dive.call(n - 1) }\n"

func TestAStackGivesBackWhatItHasOutgrown(t *testing.T) {
	vm := newVM(t, interp.Config{MemoryLimit: 16 << 20})
	assert.Equal(t, "[150000, 1500000, 150000]", vm.run(diver+`
		System.write([Dive.call(150000), List.filled(1500000, 0).count, Dive.call(150000)])`))
}

func TestSuspendedFibersKeepOnlyTheStackThatTheyNeed(t *testing.T) {
	vm := newVM(t, interp.Config{MemoryLimit: 4 << 20})
	assert.Equal(t, "4501500", vm.run(diver+`
		var fibers = (1..3000).map {|i|
			var fiber = Fiber.new {
				var kept = [i]
				Fn.new { Fiber.yield(Dive.call(300)) }.call()
				return kept[0] + Dive.call(300) - 300
			}
			fiber.call()
			return fiber
		}.toList
		System.write(fibers.reduce(0) {|sum, fiber| sum + fiber.call() })`))
}

func TestAClosureMayOutgrowTheLargestCell(t *testing.T) {
	for _, count := range []int{501, 502, 503, 1024} {
		declarations := lines(count, func(i int) string {
			if i%200 == 0 {
				return fmt.Sprintf("Fn.new {\nvar v%d = [%[1]d]", i)
			}
			return fmt.Sprintf("var v%d = [%[1]d]", i)
		})
		sum := "0" + strings.ReplaceAll(lines(count, func(i int) string { return fmt.Sprintf(" + v%d[0]", i) }), "\n", "")
		// The closures come to many times the limit.
		source := declarations + "var f\nfor (i in 1..1000) f = Fn.new { " + sum + " }\nSystem.gc()\nSystem.write(f.call())\n" +
			strings.Repeat("}.call()\n", (count+199)/200)
		assert.Equal(t, fmt.Sprint(count*(count-1)/2), newVM(t, interp.Config{MemoryLimit: 2 << 20}).run(source))
	}
}

func TestAFunctionDoesNotKeepItsModulesTopLevel(t *testing.T) {
	vm := newVM(t, interp.Config{})
	before := vm.liveBytes()
	require.Empty(t, vm.run(`
		var Make = Fn.new {
			class Late {
				static name { "shared" }
			}
			return Late
		}
		var data = [`+strings.Repeat(`1, "shared", `, 100_000)+"]\ndata = null"))
	require.Empty(t, vm.run(`var Small = Fn.new { "small" }`+"\n\""+strings.Repeat("x", 1<<20)+`".count`))
	assert.Less(t, vm.liveBytes()-before, 16<<10)
	assert.Equal(t, "small", vm.run("System.write(Small.call())"))
	assert.Equal(t, "shared", vm.run("System.write(Make.call().name)"))
}

// The frame is collected before its stack has grown, with registers reserved beyond the end.
func TestAFrameThatDoesNotFitIsCollectedWithinItsStack(t *testing.T) {
	for locals := range 24 {
		vm := newVM(t, interp.Config{MemoryLimit: 1 << 20})
		assert.Equal(t, "Stack overflow.", vm.run("class A {\nstatic f(n) {\nvar m = n"+strings.Repeat(".abs", 8)+"\n"+
			lines(locals, func(i int) string { return fmt.Sprintf("var v%d = n", i) })+"return f(n)\n}\n}\nA.f(1)"))
		assert.Equal(t, "1", vm.run("System.write(1)"))
	}
}
