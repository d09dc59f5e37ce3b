package tests

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"wrenwasm/tests/internal/wasmhost"
)

func newSlotVM(t *testing.T, slots int) *wasmhost.VM {
	vm := newVM(t, wasmhost.Config{CollectAlways: true})
	vm.Do("ensure_slots", slots)
	return vm
}

func TestSlotCount(t *testing.T) {
	vm := newSlotVM(t, 0)
	assert.Zero(t, vm.Int("get_slot_count"))
	vm.Do("ensure_slots", 3)
	vm.Do("ensure_slots", 1)
	assert.Equal(t, 3, vm.Int("get_slot_count"))
	assert.Equal(t, "null", shown(t, vm, 2))

	assert.Equal(t, 3, vm.Int("reserve_slots", 2))
	vm.Do("set_slot_double", 4, 1.0)
	vm.Do("release_slots", 3)
	assert.Equal(t, 3, vm.Int("get_slot_count"))
	vm.Do("ensure_slots", 5)
	assert.Equal(t, "null", shown(t, vm, 4), "a slot that comes back is empty")

	assertMisuse(t, wasmhost.OutOfRange, "slot count -1", vm, "ensure_slots", -1)
	assertMisuse(t, wasmhost.OutOfRange, "slot count 2147483647", vm, "ensure_slots", math.MaxInt32)
}

func TestSlotsHoldPrimitives(t *testing.T) {
	vm := newSlotVM(t, 2)
	for _, b := range []bool{true, false} {
		vm.Do("set_slot_bool", 0, b)
		assert.Equal(t, b, vm.Bool("get_slot_bool", 0))
	}
	for _, n := range []float64{0, math.Copysign(0, -1), 1.5, math.Inf(-1), math.SmallestNonzeroFloat64} {
		vm.Do("set_slot_double", 0, n)
		assert.Equal(t, math.Float64bits(n), math.Float64bits(vm.Do("get_slot_double", 0)))
	}
	for _, text := range []string{"", "a", "nul\x00inside", "\xff\xfe", "héllo", strings.Repeat("long", 100_000)} {
		vm.Do("set_slot_bytes", 0, text)
		vm.Do("copy_slot", 1, 0)
		vm.Do("set_slot_null", 0)
		vm.Do("collect_garbage")
		assert.Equal(t, text, vm.Text("get_slot_bytes", 1))
	}
}

func TestNaNFromTheHostCannotForgeAnObject(t *testing.T) {
	vm := newSlotVM(t, 2)
	for _, bits := range []uint64{0xFFFFFFFC_00001000, 0xFFFFFFFF_FFFFFFFF, 0xFFFC0000_00000008} {
		forged := math.Float64frombits(bits)
		vm.Do("set_slot_double", 0, forged)
		vm.Do("set_slot_numbers", 1, []float64{forged})
		assert.Equal(t, "nan", shown(t, vm, 0))
		assert.Equal(t, "[nan]", shown(t, vm, 1))
	}
}

func TestSlotTypesAndClassNames(t *testing.T) {
	vm := newVM(t, wasmhost.Config{BindClass: func(_, _ string) wasmhost.Method {
		return func(vm *wasmhost.VM) { vm.Do("set_slot_new_foreign", 0, 0, 1) }
	}})
	printed(t, vm, "import \"random\" for Random\nforeign class Blob {\n construct new() {}\n}")
	for _, c := range []struct {
		expression string
		kind       int
		class      string
	}{
		{"true", 0, "Bool"}, {"1", 1, "Num"}, {"Blob.new()", 2, "Blob"}, {"[]", 3, "List"}, {"({})", 4, "Map"},
		{"null", 5, "Null"}, {`""`, 6, "String"}, {"1..2", 7, "Range"}, {"Random.new(1)", 7, "Random"},
		{"Fiber.current", 7, "Fiber"}, {"Fn.new {}", 8, "Fn"}, {"Blob", 9, "Blob metaclass"},
	} {
		evaluate(t, vm, c.expression, 0)
		assert.Equal(t, c.kind, vm.Int("get_slot_type", 0), c.expression)
		assert.Equal(t, c.class, vm.Text("get_slot_class_name", 0))
	}
}

func TestSlotReflection(t *testing.T) {
	vm := newSlotVM(t, 3)
	evaluate(t, vm, "[1]", 0)
	evaluate(t, vm, "Sequence", 1)
	evaluate(t, vm, "Map", 2)
	assert.True(t, vm.Bool("get_slot_is_instance", 0, 1))
	assert.False(t, vm.Bool("get_slot_is_instance", 0, 2))
	assert.True(t, vm.Bool("get_slot_has_method", 0, "add(_)"))
	assert.False(t, vm.Bool("get_slot_has_method", 0, "add(_,_)"))
	assert.True(t, vm.Bool("get_slot_has_method", 2, "new()"))

	vm.Do("copy_slot", 1, 0)
	evaluate(t, vm, "[1]", 2)
	assert.Equal(t, vm.Int("get_slot_identity", 0), vm.Int("get_slot_identity", 1))
	assert.NotEqual(t, vm.Int("get_slot_identity", 0), vm.Int("get_slot_identity", 2))
	vm.Do("set_slot_double", 0, 7.0)
	assert.Zero(t, vm.Int("get_slot_identity", 0))

	evaluate(t, vm, "Fn.new {|a, b| a }", 0)
	assert.Equal(t, 2, vm.Int("get_slot_arity", 0))
}

func TestListsThroughSlots(t *testing.T) {
	vm := newSlotVM(t, 2)
	vm.Do("set_slot_new_list", 0)
	for _, insert := range []struct {
		index int
		text  string
	}{{0, "b"}, {-1, "d"}, {-2, "c"}, {-4, "a"}, {4, "e"}} {
		vm.Do("set_slot_bytes", 1, insert.text)
		vm.Do("insert_in_list", 0, insert.index, 1)
	}
	assert.Equal(t, "[a, b, c, d, e]", shown(t, vm, 0))
	assert.Equal(t, 5, vm.Int("get_list_count", 0))

	vm.Do("get_list_element", 0, -2, 1)
	vm.Do("set_list_element", 0, 0, 1)
	assert.Equal(t, "[d, b, c, d, e]", shown(t, vm, 0))

	for _, index := range []int{5, -6, math.MinInt32} {
		assertMisuse(t, wasmhost.OutOfRange, "count of 5", vm, "get_list_element", 0, index, 1)
		assertMisuse(t, wasmhost.OutOfRange, "count of 5", vm, "set_list_element", 0, index, 1)
	}
	assertMisuse(t, wasmhost.OutOfRange, "index 6", vm, "insert_in_list", 0, 6, 1)
	assertMisuse(t, wasmhost.OutOfRange, "index -7", vm, "insert_in_list", 0, -7, 1)
}

func TestNumberListsInBulk(t *testing.T) {
	vm := newSlotVM(t, 1)
	for _, count := range []int{0, 3, 100_000} {
		numbers := make([]float64, count)
		for i := range numbers {
			numbers[i] = float64(i) / 2
		}
		vm.Do("set_slot_numbers", 0, numbers)
		assert.Equal(t, count, vm.Int("get_list_count", 0))
		assert.Equal(t, numbers, vm.Numbers(0))
	}
	evaluate(t, vm, "[1, null]", 0)
	assert.Nil(t, vm.Numbers(0))
}

func TestMapsThroughSlots(t *testing.T) {
	vm := newSlotVM(t, 3)
	vm.Do("set_slot_new_map", 0)
	for i, key := range []string{`"key"`, "1", "true", "null", "1..2", "Num"} {
		evaluate(t, vm, key, 1)
		assert.False(t, vm.Bool("get_map_contains_key", 0, 1))
		vm.Do("set_slot_double", 2, float64(i))
		vm.Do("set_map_value", 0, 1, 2)
		evaluate(t, vm, key, 1)
		assert.True(t, vm.Bool("get_map_contains_key", 0, 1))
		vm.Do("get_map_value", 0, 1, 1)
		assert.EqualValues(t, i, vm.Do("get_slot_double", 1))
	}
	assert.Equal(t, 6, vm.Int("get_map_count", 0))

	vm.Do("get_map_keys", 0, 2)
	evaluate(t, vm, `({"key": 0, 1: 0, true: 0, null: 0, (1..2): 0, Num: 0}).keys.toList`, 1)
	assert.Equal(t, shown(t, vm, 1), shown(t, vm, 2))

	vm.Do("set_slot_double", 1, 1.0)
	vm.Do("remove_map_value", 0, 1, 2)
	assert.Equal(t, "1", shown(t, vm, 2))
	vm.Do("remove_map_value", 0, 1, 2)
	assert.Equal(t, "null", shown(t, vm, 2))
	vm.Do("get_map_value", 0, 1, 1)
	assert.Equal(t, "null", shown(t, vm, 1))
	assert.Equal(t, 5, vm.Int("get_map_count", 0))

	vm.Do("set_slot_new_list", 1)
	assertMisuse(t, wasmhost.WrongType, "slot 1 holds a list (List), not a map key", vm, "set_map_value", 0, 1, 2)
}

func TestEveryReadChecksTheType(t *testing.T) {
	vm := newSlotVM(t, 2)
	evaluate(t, vm, "1..2", 1)
	for export, args := range map[string][]any{
		"get_slot_bool": {1}, "get_slot_double": {1}, "get_slot_bytes": {1}, "get_slot_foreign": {1},
		"get_slot_arity": {1}, "get_slot_numbers": {1}, "get_slot_is_instance": {0, 1},
		"set_slot_new_foreign": {0, 1, 0}, "track_foreign": {1, 1},
		"get_list_count": {1}, "get_list_element": {1, 0, 0}, "set_list_element": {1, 0, 0}, "insert_in_list": {1, 0, 0},
		"get_map_count": {1}, "get_map_keys": {1, 0}, "get_map_contains_key": {1, 0}, "get_map_value": {1, 0, 0},
		"set_map_value": {1, 0, 0}, "remove_map_value": {1, 0, 0},
	} {
		assertMisuse(t, wasmhost.WrongType, "slot 1 holds an instance of Range", vm, export, args...)
	}
}

func TestEverySlotArgumentIsChecked(t *testing.T) {
	const list, dictionary, class = 0, 1, 2
	vm := newSlotVM(t, 3)
	evaluate(t, vm, "[1]", list)
	evaluate(t, vm, "({Num: 1})", dictionary)
	evaluate(t, vm, "Num", class)
	handle := vm.Do("get_slot_handle", list)
	for _, bad := range []int{3, -2, math.MaxInt32} {
		for _, call := range [][]any{
			{"get_slot_type", bad}, {"get_slot_bool", bad}, {"get_slot_double", bad}, {"get_slot_bytes", bad},
			{"get_slot_foreign", bad}, {"get_slot_handle", bad},
			{"get_slot_class_name", bad}, {"get_slot_identity", bad}, {"get_slot_has_method", bad, "count"},
			{"get_slot_is_instance", bad, class}, {"get_slot_is_instance", list, bad}, {"find_foreign", bad, 0},
			{"set_slot_null", bad}, {"set_slot_bool", bad, true}, {"set_slot_double", bad, 1.0},
			{"set_slot_bytes", bad, "text"}, {"set_slot_handle", bad, handle}, {"set_slot_new_list", bad},
			{"set_slot_new_map", bad}, {"set_slot_numbers", bad, []float64{1}},
			{"copy_slot", bad, list}, {"copy_slot", list, bad}, {"abort_fiber", bad},
			{"get_variable", "main", "Num", bad}, {"interpret", "main", "1", true, bad, 0},
			{"get_list_element", list, 0, bad}, {"set_list_element", list, 0, bad}, {"insert_in_list", list, 0, bad},
			{"get_map_keys", dictionary, bad}, {"get_map_contains_key", dictionary, bad},
			{"get_map_value", dictionary, class, bad}, {"set_map_value", dictionary, bad, class},
			{"remove_map_value", dictionary, class, bad},
		} {
			assertMisuse(t, wasmhost.OutOfRange, "is out of range: there are 3 slots", vm, call[0].(string), call[1:]...)
		}
	}
	assert.Equal(t, "[1]", shown(t, vm, list), "a refused call changes nothing")
	assert.Equal(t, "{Num: 1}", shown(t, vm, dictionary))
}

func TestBytesMustComeFromABuffer(t *testing.T) {
	vm := newSlotVM(t, 1)
	assertMisuse(t, wasmhost.OutOfRange, "not in a buffer", vm, "set_slot_bytes", 0, -16, 8)
	assertMisuse(t, wasmhost.OutOfRange, "Out of memory", vm, "large_buffer", -1)
}

func TestHandles(t *testing.T) {
	instance := newInstance(t)
	vm, other := newVMIn(t, instance, wasmhost.Config{CollectAlways: true}), newVMIn(t, instance, wasmhost.Config{})
	evaluate(t, vm, `["kept" + "alive"]`, 0)
	handle := vm.Do("get_slot_handle", 0)
	vm.Do("set_slot_null", 0)
	vm.Do("collect_garbage")
	vm.Do("set_slot_handle", 0, handle)
	assert.Equal(t, "[keptalive]", shown(t, vm, 0))

	other.Do("ensure_slots", 1)
	other.Do("get_slot_handle", 0)
	assertMisuse(t, wasmhost.WrongState, "another VM", other, "set_slot_handle", 0, handle)
	assertMisuse(t, wasmhost.WrongType, "not from makeCallHandle", vm, "call", handle, 0, 0)

	vm.Do("release_handle", handle)
	successor := vm.Do("get_slot_handle", 0)
	assertMisuse(t, wasmhost.WrongState, "released", vm, "set_slot_handle", 0, handle)
	assertMisuse(t, wasmhost.WrongState, "released", vm, "release_handle", handle)
	for _, notHandle := range []float64{0, -1, 1.5, math.NaN(), math.Inf(1)} {
		assertMisuse(t, wasmhost.WrongState, "handle", vm, "set_slot_handle", 0, notHandle)
	}

	method := vm.Do("make_call_handle", "count")
	assertMisuse(t, wasmhost.WrongType, "call handle", vm, "set_slot_handle", 0, method)
	vm.Do("keep_handle", method)
	require.Equal(t, wasmhost.Success, vm.Call(method))
	assert.Equal(t, 1, vm.Free(), "one handle is neither released nor kept")
	assertMisuse(t, wasmhost.WrongState, "freed", vm, "get_slot_count")
	assertMisuse(t, wasmhost.WrongState, "freed", vm, "release_handle", successor)
	assertMisuse(t, wasmhost.WrongState, "freed", vm, "vm_free")
}
