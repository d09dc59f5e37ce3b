package tests

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"wrenwasm/tests/internal/wasmhost"
)

// endless holds scripts that would run for hours, by where they spend the time.
var endless = map[string]string{
	"a loop":           "while (true) {}",
	"a loop in try":    "while (true) Fiber.new {\n while (true) {}\n}.try()",
	"calls":            "class F {\n static f(n) { n == 0 ? 0 : f(n - 1) + f(n - 1) }\n}\nF.f(99)",
	"fiber switches":   "var f = Fiber.new {\n while (true) Fiber.yield()\n}\nwhile (true) f.call()",
	"a huge range":     "(0..1e15).count {|n| true }",
	"a range's length": "for (i in 0..1e15) {}",
	"sorting":          "var list = (0..1e5).toList\nwhile (true) list.sort {|a, b| a % 97 < b % 97 }",
	"searching":        "var text = \"a\" * 2e7\nwhile (true) text.indexOf(\"a\" * 1e4 + \"b\")",
	"replacing":        "var text = \"ab\" * 5e6\nwhile (true) text.replace(\"a\", \"c\")",
	"splitting":        "var text = \"a,\" * 1e6\nwhile (true) text.split(\",\")",
	"compiling":        "import \"meta\" for Meta\nvar source = \"1\\n\" * 5e4\nwhile (true) Meta.compile(source)",
}

func assertStopped(t *testing.T, vm *wasmhost.VM, source, message string) {
	t.Helper()
	assert.Equal(t, wasmhost.Report{Kind: wasmhost.LimitReport, Line: -1, Message: message}, failure(t, vm, source))
}

func TestTimeLimit(t *testing.T) {
	inEachMode(t, func(t *testing.T, jit wasmhost.JIT) {
		instance := newInstance(t)
		for name, source := range endless {
			t.Run(name, func(t *testing.T) {
				vm := newVMIn(t, instance, wasmhost.Config{JIT: jit, TimeLimit: 30 * time.Millisecond})
				defer vm.Free()
				assertStopped(t, vm, source, "Time limit exceeded.")
			})
		}
	})
}

func TestInterrupt(t *testing.T) {
	inEachMode(t, func(t *testing.T, jit wasmhost.JIT) {
		instance := newInstance(t)
		for name, source := range endless {
			t.Run(name, func(t *testing.T) {
				polls := 0
				vm := newVMIn(t, instance, wasmhost.Config{JIT: jit, Interrupt: func() bool { polls++; return polls == 10 }})
				defer vm.Free()
				assertStopped(t, vm, source, "Interrupted.")
				assert.Equal(t, "1\n", printed(t, vm, "System.print(1)"))
			})
		}
	})
}

func TestTimeLimitEndsTheOuterRunToo(t *testing.T) {
	inEachMode(t, func(t *testing.T, jit wasmhost.JIT) {
		vm := newVM(t, wasmhost.Config{JIT: jit, TimeLimit: 30 * time.Millisecond, BindMethod: bySignature(map[string]wasmhost.Method{
			"spin()": func(vm *wasmhost.VM) { vm.Interpret("inner", "while (true) {}") },
		})})
		assertStopped(t, vm, "class H {\n foreign static spin()\n}\nFiber.new { H.spin() }.try()\nSystem.print(\"escaped\")", "Time limit exceeded.")
		assert.Empty(t, vm.Output)
	})
}

func TestMemoryLimit(t *testing.T) {
	const limit = 1 << 20
	hogs := map[string]string{
		"a list":     "var a = []\nwhile (true) a.add(1)",
		"a chain":    "var a = null\nwhile (true) a = [a]",
		"a map":      "var a = {}\nwhile (true) a[a.count] = 1",
		"a string":   "var a = \"ab\"\nwhile (true) a = a + a",
		"repetition": "\"ab\" * 1e9",
		"filling":    "List.filled(1e8, 0)",
		"closures":   "var a = null\nwhile (true) {\n var b = a\n a = Fn.new { b }\n}",
		"fibers":     "var a = []\nwhile (true) a.add(Fiber.new {})",
		"classes":    "var a = []\nwhile (true) {\n class C {}\n a.add(C)\n}",
		"code":       "var a = []\nwhile (true) a.add(Meta.compile(\"1 + 2\"))",
		"symbols":    "for (i in 0..1e9) Meta.compile(\"null.method%(i)\")",
	}
	inEachMode(t, func(t *testing.T, jit wasmhost.JIT) {
		instance := newInstance(t)
		for name, hog := range hogs {
			t.Run(name, func(t *testing.T) {
				vm := newVMIn(t, instance, wasmhost.Config{JIT: jit, MemoryLimit: limit})
				defer vm.Free()
				assertStopped(t, vm, "import \"meta\" for Meta\nFiber.new {\n"+hog+"\n}.try()", "Out of memory.")
				assert.LessOrEqual(t, vm.Int("memory_usage"), limit)
				assert.Equal(t, "1\n", printed(t, vm, "System.print(1)"))
			})
		}
	})
}

func TestGarbageDoesNotCountAgainstTheLimit(t *testing.T) {
	inEachMode(t, func(t *testing.T, jit wasmhost.JIT) {
		vm := newVM(t, wasmhost.Config{JIT: jit, MemoryLimit: 2 << 20})
		printed(t, vm, "for (i in 1..500) List.filled(1e4, i)")
		vm.Do("ensure_slots", 1)
		for range 500 {
			vm.Do("set_slot_bytes", 0, strings.Repeat("x", 100_000))
		}
		assertMisuse(t, wasmhost.OutOfRange, "Out of memory", vm, "set_slot_bytes", 0, strings.Repeat("x", 3<<20))
		assert.Len(t, vm.Text("get_slot_bytes", 0), 100_000)
	})
}

func TestLeakedCallHandlesMeetTheMemoryLimit(t *testing.T) {
	vm := newVM(t, wasmhost.Config{MemoryLimit: 1 << 20})
	var err error
	for made := 0; made < 100_000 && err == nil; made++ {
		_, err = vm.Try("make_call_handle", "update(_)")
	}
	assert.ErrorContains(t, err, "Out of memory")
}

func TestMemoryUsageFollowsWhatIsLive(t *testing.T) {
	vm := newVM(t, wasmhost.Config{})
	before := vm.Int("memory_usage")
	printed(t, vm, "var big = List.filled(1e6, 0)")
	assert.InDelta(t, before+8e6, vm.Int("memory_usage"), 1e5)
	printed(t, vm, "big = null")
	vm.Do("collect_garbage")
	assert.InDelta(t, before, vm.Int("memory_usage"), 1e5)
}

func TestCallDepth(t *testing.T) {
	const depth = "class D {\n static of(n) { n == 0 ? 0 : 1 + of(n - 1) }\n}\n"
	inEachMode(t, func(t *testing.T, jit wasmhost.JIT) {
		vm := newVM(t, wasmhost.Config{JIT: jit})
		assert.Equal(t, "500000\n", printed(t, vm, depth+"System.print(D.of(500000))"))
		assertStopped(t, vm, "D.of(-1)", "Stack overflow.")
		assert.Less(t, len(vm.Reports), 50, "the trace is shortened")

		vm = newVM(t, wasmhost.Config{JIT: jit, MaxCallDepth: 100})
		assert.Equal(t, "90\n", printed(t, vm, depth+"System.print(D.of(90))"))
		for _, runaway := range []string{
			"D.of(110)",
			"var f\nf = Fn.new { Fiber.new(f).call() }\nf.call()",
			"var list = []\nlist.add(list)\nlist.toString",
		} {
			assert.Equal(t, "Stack overflow.\n", printed(t, vm, "System.print(Fiber.new {\n"+runaway+"\n}.try())"))
		}
	})
}

func TestReentryLimitSpansVMs(t *testing.T) {
	inEachMode(t, func(t *testing.T, jit wasmhost.JIT) {
		instance := newInstance(t)
		var vms [2]*wasmhost.VM
		var refusal error
		depth := 0
		for i := range vms {
			vms[i] = newVMIn(t, instance, wasmhost.Config{JIT: jit, BindMethod: bySignature(map[string]wasmhost.Method{
				"again()": func(*wasmhost.VM) {
					depth++
					if _, err := vms[1-i].Try("interpret", "main", "H.again()", false, wasmhost.NoSlot, 0); err != nil {
						refusal = err
					}
				},
			})})
			printed(t, vms[i], "class H {\n foreign static again()\n}")
		}
		printed(t, vms[0], "H.again()")
		assert.Equal(t, 200, depth)
		assert.ErrorContains(t, refusal, "more than 200 levels")
		assert.Equal(t, "1\n", printed(t, vms[1], "System.print(1)"))
	})
}

func TestLimitsAreValidated(t *testing.T) {
	instance := newInstance(t)
	for _, config := range []wasmhost.Config{{TimeLimit: -time.Second}, {MemoryLimit: 1000}, {MaxCallDepth: -1}, {JIT: 3}} {
		_, err := instance.NewVM(config)
		var misuse *wasmhost.Misuse
		require.ErrorAs(t, err, &misuse, "%+v", config)
		assert.Equal(t, wasmhost.OutOfRange, misuse.Kind)
	}
}
