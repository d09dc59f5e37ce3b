package interp_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

func TestClassesTakeMemoryInProportion(t *testing.T) {
	const bytesPerClass = 4 << 10
	shapes := map[string]func(i int) string{
		"side by side":   func(int) string { return "Object" },
		"one on another": func(i int) string { return fmt.Sprintf("C%d", i-1) },
	}
	for name, superclassOf := range shapes {
		for _, count := range []int{200, 20_000} {
			vm := newVM(t, interp.Config{})
			require.Empty(t, vm.run("class C0 {\nm0 { 0 }\n}"))
			before := vm.liveBytes()
			require.Empty(t, vm.run(lines(count, func(i int) string {
				return fmt.Sprintf("class C%[1]d is %[2]s {\nconstruct new() {}\nm%[1]d { %[1]d }\nstatic s%[1]d {}\n}", i+1, superclassOf(i+1))
			})))
			assert.Equal(t, fmt.Sprint(count*(count+1)/2), vm.run("var sum = 0\n"+
				lines(count, func(i int) string { return fmt.Sprintf("sum = sum + C%[1]d.new().m%[1]d", i+1) })+"System.write(sum)"))
			assert.Less(t, vm.liveBytes()-before, count*bytesPerClass, "%d classes %s", count, name)
		}
	}
}

func TestALateClassIsNoLargerForTheNamesBeforeIt(t *testing.T) {
	vm := newVM(t, interp.Config{})
	require.Empty(t, vm.run("Fn.new {\n"+lines(50_000, func(i int) string { return fmt.Sprintf("null.m%d", i) })+"}"))
	before := vm.liveBytes()
	require.Empty(t, vm.run("class Late {\nlatest {}\nstatic lastOfAll {}\n}"))
	assert.Less(t, vm.liveBytes()-before, 4<<10)
}

// There are far more pairs of class and name than the cache has entries.
func TestEveryClassFindsTheNearestMethod(t *testing.T) {
	const depth = 150
	vm := newVM(t, interp.Config{MemoryLimit: 2 << 20})
	require.Empty(t, vm.run("class C0 {\n"+lines(depth, func(i int) string { return fmt.Sprintf("m%d { 0 }", i) })+"}\nvar all = []\n"+
		lines(depth-1, func(i int) string {
			return fmt.Sprintf("class C%[1]d is C%[2]d {\nconstruct new() {}\nm%[1]d { %[1]d }\n}\nall.add(C%[1]d.new())", i+1, i)
		})))
	assert.Equal(t, "0", vm.run("var wrong = 0\nfor (round in 1..3) for (i in 1..all.count) {\nvar o = all[i - 1]\n"+
		lines(depth, func(m int) string {
			return fmt.Sprintf("if (o.m%[1]d != (%[1]d <= i ? %[1]d : 0)) wrong = wrong + 1", m)
		})+
		"}\nSystem.write(wrong)"))
}

func TestAClassDoesNotFindTheMethodsOfADeadOne(t *testing.T) {
	vm := newVM(t, interp.Config{})
	require.Equal(t, "1", vm.run("{\nclass Old {\nstatic f { 1 }\n}\nSystem.write(Old.f)\n}"))
	vm.Collect()
	assert.Equal(t, "New metaclass does not implement 'f'.", vm.run("class New {}\nNew.f"))
}

func TestASubclassHasTheMethodsThatItsSuperclassHadAtTheTime(t *testing.T) {
	vm := newVM(t, interp.Config{})
	vm.bind = func() { vm.run("class Early is Middle {\nconstruct new() {}\n}") }
	assert.Equal(t, "[middle, top, middle]", vm.run(`
		class Top {
			name { "top" }
		}
		class Middle is Top {
			construct new() {}
			before { "middle" }
			foreign interruption()
			name { "middle" }
		}`)+vm.run("System.write([Middle.new().name, Early.new().name, Early.new().before])"))
}

func TestOnlyTheLibrarysOwnClassesGetPrimitives(t *testing.T) {
	for _, module := range []string{"random", "meta"} {
		vm := newVM(t, interp.Config{})
		require.Empty(t, vm.run(`import "`+module+`"`))
		for class, call := range map[string]string{"String": "byteCount_", "Random": "int()", "Fiber": "isDone", "Fn": "call()"} {
			assert.Equal(t, class+" does not implement '"+call+"'.",
				vm.runIn(module, "{\nclass "+class+" {\nconstruct new() {}\n}\n"+class+".new()."+call+"\n}"))
		}
		assert.Equal(t, "Could not find an allocator for foreign class F.", vm.runIn(module, "foreign class F {\nconstruct new() {}\n}\nF.new()"))
	}
}

func TestNoClassInheritsPrimitivesThatNeedABuiltInReceiver(t *testing.T) {
	vm := newVM(t, interp.Config{})
	require.Empty(t, vm.run(`import "random" for Random`))
	for _, class := range []string{"Bool", "Class", "Fiber", "Fn", "List", "Map", "Null", "Num", "Range", "String", "Random", "Num.type", "Object.type"} {
		assert.Contains(t, vm.run("{\nvar parent = "+class+"\nclass C is parent {}\n}"), "cannot inherit from", class)
	}
}

func TestAnOperatorThatIsBoundLateKeepsItsOperands(t *testing.T) {
	vm := newVM(t, interp.Config{})
	vm.BindMissing = func(heap.ClassID, string) uint32 {
		vm.Collect()
		return 1
	}
	vm.foreign = func() { vm.Slots[vm.SlotBase] = vm.Slots[vm.SlotBase+1] }
	assert.Equal(t, "42", vm.run("class A {}\nSystem.write(A[42])"))
}
