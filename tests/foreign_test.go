package tests

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"wrenwasm/tests/internal/wasmhost"
)

func TestForeignMethods(t *testing.T) {
	inEachMode(t, func(t *testing.T, jit wasmhost.JIT) {
		var bound []string
		methods := map[string]wasmhost.Method{
			"add(_,_)": func(vm *wasmhost.VM) {
				assert.Equal(t, 3, vm.Int("get_slot_count"))
				vm.Do("set_slot_double", 0, vm.Do("get_slot_double", 1)+vm.Do("get_slot_double", 2))
			},
			"itself":  func(*wasmhost.VM) {},
			"fail(_)": func(vm *wasmhost.VM) { vm.Do("abort_fiber", 1) },
			"fail()":  func(vm *wasmhost.VM) { vm.Do("abort_with_message", "from the host") },
		}
		vm := newVM(t, wasmhost.Config{JIT: jit, CollectAlways: true,
			BindMethod: func(module, class string, isStatic bool, signature string) wasmhost.Method {
				bound = append(bound, fmt.Sprint(module, " ", class, " ", isStatic, " ", signature))
				return methods[signature]
			}})
		vm.Do("ensure_slots", 10)
		assert.Equal(t, "3\ninstance of Host\n[1]\n", printed(t, vm, `class Host {
			construct new() {}
			foreign static add(a, b)
			foreign itself
			foreign static fail(error)
			foreign static fail()
		}
		System.print(Host.add(1, 2))
		System.print(Host.new().itself)
		System.print(Fiber.new { Host.fail([1]) }.try())`))
		assert.Equal(t, []string{"main Host true add(_,_)", "main Host false itself"}, bound[:2])
		assert.Equal(t, 10, vm.Int("get_slot_count"))

		assert.Equal(t, wasmhost.Report{Kind: wasmhost.HostAbortReport, Line: -1, Message: "from the host"}, failure(t, vm, "Host.fail()"))
		assert.Equal(t, "Could not find foreign method 'missing' for class B in module 'main'.",
			failure(t, vm, "class B {\n foreign missing\n}").Message)
		assertMisuse(t, wasmhost.WrongState, "no foreign method", vm, "abort_fiber", 0)
	})
}

// newBlobVM has a foreign class Blob, whose constructor takes the host's object.
func newBlobVM(t *testing.T, config wasmhost.Config) *wasmhost.VM {
	config.BindClass = func(_, _ string) wasmhost.Method {
		return func(vm *wasmhost.VM) { vm.Do("set_slot_new_foreign", 0, 0, vm.Int("get_slot_double", 1)) }
	}
	config.BindMethod = bySignature(map[string]wasmhost.Method{
		"object": func(vm *wasmhost.VM) { vm.Do("set_slot_double", 0, vm.Do("get_slot_foreign", 0)) },
	})
	vm := newVM(t, config)
	printed(t, vm, "foreign class Blob {\n construct new(object) {}\n foreign object\n}")
	return vm
}

func TestForeignObjectsAreFinalizedOnce(t *testing.T) {
	inEachMode(t, func(t *testing.T, jit wasmhost.JIT) {
		var finalized []uint32
		vm := newBlobVM(t, wasmhost.Config{JIT: jit, Finalize: func(object uint32) { finalized = append(finalized, object) }})
		assert.Equal(t, "2\n", printed(t, vm, "var kept = Blob.new(1)\nSystem.print(Blob.new(2).object)"))
		evaluate(t, vm, "Blob", 0)
		assert.Equal(t, 1, vm.Int("set_slot_new_foreign", 0, 0, 3), "the result is the allocator's binding")
		handle := vm.Do("get_slot_handle", 0)
		vm.Do("set_slot_null", 0)

		vm.Do("collect_garbage")
		assert.Equal(t, []uint32{2}, finalized)
		vm.Do("release_handle", handle)
		vm.Do("collect_garbage")
		assert.Equal(t, []uint32{2, 3}, finalized)
		assert.Zero(t, vm.Free())
		assert.Equal(t, []uint32{2, 3, 1}, finalized)
	})
}

func TestFinalizerMayOnlyReleaseHandles(t *testing.T) {
	var vm *wasmhost.VM
	var handle float64
	vm = newBlobVM(t, wasmhost.Config{Finalize: func(uint32) {
		assertMisuse(t, wasmhost.WrongState, "finalizer", vm, "ensure_slots", 1)
		assertMisuse(t, wasmhost.WrongState, "finalizer", vm, "get_slot_type", 0)
		assertMisuse(t, wasmhost.WrongState, "finalizer", vm, "collect_garbage")
		assertMisuse(t, wasmhost.WrongState, "finalizer", vm, "vm_free")
		assertMisuse(t, wasmhost.WrongState, "finalizer", vm, "interpret", "main", "", false, wasmhost.NoSlot, 0)
		vm.Do("release_handle", handle)
	}})
	evaluate(t, vm, "Blob.new(1)", 0)
	handle = vm.Do("get_slot_handle", 0)
	assert.Zero(t, vm.Free())
}

func TestTrackedObjectsAreHeldWeakly(t *testing.T) {
	vm := newBlobVM(t, wasmhost.Config{})
	evaluate(t, vm, "Blob.new(7)", 0)
	evaluate(t, vm, "[]", 1)
	vm.Do("track_foreign", 0, 1)
	standIn := vm.Int("get_slot_identity", 1)
	vm.Do("set_slot_null", 1)
	require.True(t, vm.Bool("find_foreign", 1, 7))
	assert.Equal(t, standIn, vm.Int("get_slot_identity", 1))

	vm.Do("set_slot_null", 1)
	vm.Do("collect_garbage")
	assert.False(t, vm.Bool("find_foreign", 1, 7), "the stand-in is gone")

	vm.Do("track_foreign", 0, 0)
	vm.Do("collect_garbage")
	assert.True(t, vm.Bool("find_foreign", 0, 7))
	vm.Do("set_slot_null", 0)
	vm.Do("collect_garbage")
	assert.False(t, vm.Bool("find_foreign", 0, 7))
}

func TestAllocatorMustMakeAnInstance(t *testing.T) {
	vm := newVM(t, wasmhost.Config{BindClass: func(_, _ string) wasmhost.Method { return func(*wasmhost.VM) {} }})
	assert.Contains(t, failure(t, vm, "foreign class Lazy {\n construct new() {}\n}\nLazy.new()").Message, "must put a new Lazy in slot 0")
}

func TestReentryKeepsEachLevelsSlots(t *testing.T) {
	inEachMode(t, func(t *testing.T, jit wasmhost.JIT) {
		var down float64
		vm := newVM(t, wasmhost.Config{JIT: jit, CollectAlways: true, BindMethod: bySignature(map[string]wasmhost.Method{
			"bounce(_)": func(vm *wasmhost.VM) {
				mine := fmt.Sprint("level ", vm.Do("get_slot_double", 1))
				vm.Do("ensure_slots", 3)
				vm.Do("set_slot_bytes", 2, mine)
				assert.Equal(t, wasmhost.RuntimeError, vm.Interpret("side", `Fiber.abort("not mine")`))
				assert.Equal(t, wasmhost.Success, vm.Call(down))
				assert.Equal(t, mine, vm.Text("get_slot_bytes", 2))
				assertMisuse(t, wasmhost.WrongState, "while it is running", vm, "vm_free")
			},
		})})
		down = vm.Do("make_call_handle", "down(_)")
		assert.Equal(t, "1275\n", printed(t, vm, `class Ping {
			foreign static bounce(n)
			static down(n) { n == 0 ? 0 : n + bounce(n - 1) }
		}
		System.print(Ping.down(50))`))
	})
}

func TestHostCanStopARun(t *testing.T) {
	inEachMode(t, func(t *testing.T, jit wasmhost.JIT) {
		var vm *wasmhost.VM
		writes := 0
		vm = newVM(t, wasmhost.Config{JIT: jit, Write: func(string) {
			if writes++; writes == 5000 {
				vm.Do("stop_run")
			}
		}})
		assert.Equal(t, wasmhost.RuntimeError, vm.Interpret("main", "while (true) Fiber.new { System.write(1) }.try()"))
		assert.Equal(t, 5000, writes)
		assert.Empty(t, vm.Reports)
		assert.Equal(t, wasmhost.Success, vm.Interpret("main", "1"))
	})
}
