package tests

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"wrenwasm/tests/internal/wasmhost"
)

func TestCallEveryKindOfSignature(t *testing.T) {
	inEachMode(t, func(t *testing.T, jit wasmhost.JIT) {
		vm := newVM(t, wasmhost.Config{JIT: jit, CollectAlways: true})
		printed(t, vm, `class Probe {
			construct new() {}
			name { "getter" }
			name() { "method" }
			name=(a) { "setter %(a)" }
			snake_case(a, b) { "snake %(a) %(b)" }
			[a] { "subscript %(a)" }
			[a, b]=(c) { "subscript setter %(a) %(b) %(c)" }
			- { "negate" }
			-(a) { "minus %(a)" }
			...(a) { "range %(a)" }
		}`)
		for signature, want := range map[string]string{
			"name": "getter", "name()": "method", "name=(_)": "setter 1", "snake_case(_,_)": "snake 1 2",
			"[_]": "subscript 1", "[_,_]=(_)": "subscript setter 1 2 3", "-": "negate", "-(_)": "minus 1",
			"...(_)": "range 1", "==(_)": "false",
		} {
			for slot, expression := range []string{"Probe.new()", "1", "2", "3"} {
				evaluate(t, vm, expression, slot)
			}
			require.Equal(t, wasmhost.Success, vm.Call(vm.Do("make_call_handle", signature)), signature)
			assert.Equal(t, want, shown(t, vm, 0))
			assert.Equal(t, "1", shown(t, vm, 1), "the arguments stay in their slots")
		}
	})
}

func TestMalformedSignatures(t *testing.T) {
	vm := newVM(t, wasmhost.Config{})
	for _, signature := range []string{
		"", "(", "()", "f(", "f)", "f(a)", "f(_,)", "f(,)", "f(_, _)", "f(__)", "f()x", "f=", "f=(_,_)", "f(_)=(_)",
		"[]", "[_", "[_]=", "[_](_)", "=(_)", "+", "!(_)", "1f", "_f", "f g", "é",
	} {
		assertMisuse(t, wasmhost.WrongState, "is not a signature", vm, "make_call_handle", signature)
	}
	assert.NotZero(t, vm.Do("make_call_handle", "f("+strings.Repeat("_,", 15)+"_)"))
	assertMisuse(t, wasmhost.WrongState, "more than 16", vm, "make_call_handle", "f("+strings.Repeat("_,", 16)+"_)")
}

func TestCallThatFails(t *testing.T) {
	vm := newVM(t, wasmhost.Config{})
	printed(t, vm, "class A {\n static fail(error) {\n  Fiber.abort(error)\n }\n}")
	fail := vm.Do("make_call_handle", "fail(_)")
	evaluate(t, vm, "A", 0)
	assertMisuse(t, wasmhost.OutOfRange, "need slots 0 to 1", vm, "call", fail, 0, 0)

	evaluate(t, vm, "[42]", 1)
	assert.Equal(t, wasmhost.RuntimeError, vm.Call(fail))
	assert.Equal(t, []wasmhost.Report{
		{Kind: wasmhost.RuntimeReport, Line: -1, Message: "[error object]"},
		{Kind: wasmhost.FrameReport, Module: "main", Line: 3, Message: "fail(_)"},
	}, vm.Reports)
	assert.Equal(t, "[42]", shown(t, vm, 0), "the error is the result")

	vm.Reports = nil
	assert.Equal(t, wasmhost.RuntimeError, vm.Call(fail))
	assert.Equal(t, []wasmhost.Report{{Kind: wasmhost.RuntimeReport, Line: -1, Message: "List does not implement 'fail(_)'."}}, vm.Reports)
}

func TestCallThatSuspendsItsFiber(t *testing.T) {
	vm := newVM(t, wasmhost.Config{CollectAlways: true})
	printed(t, vm, `class Job {
		static start() {
			__fiber = Fiber.current
			System.print(Fiber.suspend())
		}
		static finish() { __fiber.transfer("resumed") }
	}`)
	for _, signature := range []string{"start()", "finish()"} {
		evaluate(t, vm, "Job", 0)
		require.Equal(t, wasmhost.Success, vm.Call(vm.Do("make_call_handle", signature)))
		vm.Do("collect_garbage")
	}
	assert.Equal(t, "resumed\n", string(vm.Output))
}

func TestModuleVariables(t *testing.T) {
	vm := newVM(t, wasmhost.Config{})
	assert.False(t, vm.Bool("has_module", "módulo"))
	assertMisuse(t, wasmhost.WrongState, "no module 'módulo'", vm, "has_variable", "módulo", "x")
	require.Equal(t, wasmhost.Success, vm.Interpret("módulo", "var x = 3"))
	assert.True(t, vm.Bool("has_module", "módulo"))
	assert.True(t, vm.Bool("has_variable", "módulo", "x"))
	assert.False(t, vm.Bool("has_variable", "módulo", "y"))

	vm.Do("ensure_slots", 1)
	vm.Do("get_variable", "módulo", "x", 0)
	assert.EqualValues(t, 3, vm.Do("get_slot_double", 0))
	assertMisuse(t, wasmhost.WrongState, "no variable 'y'", vm, "get_variable", "módulo", "y", 0)
}

func TestImportsResolveAndLoadOnce(t *testing.T) {
	var loaded []string
	vm := newVM(t, wasmhost.Config{
		Resolve: func(importer, name string) (string, bool) {
			return importer + "/" + strings.ToLower(name), name != "nowhere"
		},
		Load: func(name string) ([]byte, bool) {
			loaded = append(loaded, name)
			return []byte("var Answer = 42\n//" + strings.Repeat("long", 10_000)), name == "main/lib"
		},
	})
	assert.Equal(t, "42\n", printed(t, vm, "import \"lib\"\nimport \"LIB\" for Answer\nSystem.print(Answer)"))
	assert.Equal(t, []string{"main/lib"}, loaded)
	assert.Equal(t, "Could not load module 'main/other'.", failure(t, vm, `import "other"`).Message)
	assert.Equal(t, "Could not resolve module 'nowhere' imported from 'main'.", failure(t, vm, `import "nowhere"`).Message)
}

func TestCheckDefinesAndRunsNothing(t *testing.T) {
	vm := newVM(t, wasmhost.Config{})
	assert.EqualValues(t, wasmhost.Success, vm.Int("check", "main", "var x = System.print(1)"))
	assert.Empty(t, vm.Output)
	assert.False(t, vm.Bool("has_module", "main"))

	assert.EqualValues(t, wasmhost.CompileError, vm.Int("check", "main", "\nvar y = 1 + class"))
	require.NotEmpty(t, vm.Reports)
	assert.Equal(t, wasmhost.Report{
		Module: "main", Line: 2, Column: 13, Length: 5, Message: "Error at 'class': Expected expression.",
	}, vm.Reports[0])
}

func TestTasksWaitAndResumeInAnyOrder(t *testing.T) {
	inEachMode(t, func(t *testing.T, jit wasmhost.JIT) {
		vm := newVM(t, wasmhost.Config{JIT: jit, CollectAlways: true, BindMethod: bySignature(map[string]wasmhost.Method{
			"ask()": func(vm *wasmhost.VM) { vm.Do("task_wait") },
		})})
		printed(t, vm, "class Host {\n foreign static ask()\n}")
		vm.Do("ensure_slots", 1)
		// A slow machine may use up a time slice anywhere.
		unpaused := func(task, status int) wasmhost.Status {
			for wasmhost.Status(status) == wasmhost.Paused {
				status = vm.Int("task_resume", task, 0, false)
			}
			return wasmhost.Status(status)
		}
		for task, expression := range []string{1: "[1, Host.ask()]", 2: "Fiber.new { Host.ask() }.try()", 3: "System.print(Host.ask())"} {
			if task > 0 {
				require.Equal(t, wasmhost.Waiting, unpaused(task, vm.Int("interpret", "main", expression, true, 0, task)))
			}
		}
		assertMisuse(t, wasmhost.WrongState, "already been started", vm, "interpret", "main", "1", true, 0, 1)

		vm.Do("set_slot_bytes", 0, "refused")
		require.Equal(t, wasmhost.Success, unpaused(2, vm.Int("task_resume", 2, 0, true)))
		assert.Equal(t, "refused", shown(t, vm, 0))
		vm.Do("task_cancel", 3)
		vm.Do("set_slot_double", 0, 2.0)
		require.Equal(t, wasmhost.Success, unpaused(1, vm.Int("task_resume", 1, 0, false)))
		assert.Equal(t, "[1, 2]", shown(t, vm, 0))

		assert.Empty(t, vm.Output)
		assertMisuse(t, wasmhost.WrongState, "not waiting", vm, "task_resume", 3, 0, false)
		assertMisuse(t, wasmhost.WrongState, "not waiting", vm, "task_cancel", 1)
		assertMisuse(t, wasmhost.WrongState, "can wait", vm, "task_wait")
	})
}

func TestBusyTaskPauses(t *testing.T) {
	inEachMode(t, func(t *testing.T, jit wasmhost.JIT) {
		vm := newVM(t, wasmhost.Config{JIT: jit})
		printed(t, vm, "var go = true")
		vm.Do("ensure_slots", 1)
		status := vm.Int("interpret", "main", "while (go) {}\nreturn \"over\"", false, 0, 1)
		require.EqualValues(t, wasmhost.Paused, status)
		require.EqualValues(t, wasmhost.Paused, vm.Int("task_resume", 1, 0, false))
		printed(t, vm, "go = false")
		for wasmhost.Status(status) == wasmhost.Paused {
			status = vm.Int("task_resume", 1, 0, false)
		}
		assert.Equal(t, "over", shown(t, vm, 0))
	})
}
