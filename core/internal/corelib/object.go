package corelib

import "wrenwasm/core/internal/heap"

// The classes that have only a method or two of their own.

var objectMethods = []method{
	{"static same(_,_)", func(vm *VM, a *Args) Value { return heap.Bool(vm.Equal(a[1], a[2])) }},
	// For tools, which must not run a script's own `type`.
	{"static typeOf_(_)", func(vm *VM, a *Args) Value { return vm.ClassOf(a[1]) }},
	{"==(_)", equal},
	{"!=(_)", notEqual},
	{"!", func(*VM, *Args) Value { return heap.False }},
	{"is(_)", objectIs},
	{"type", func(vm *VM, a *Args) Value { return vm.ClassOf(a[0]) }},
	{"toString", func(vm *VM, a *Args) Value {
		vm.Scratch = append(append(vm.Scratch[:0], "instance of "...), vm.ClassName(a[0])...)
		return vm.NewStringFromBytes(vm.Scratch)
	}},
}

var classMethods = []method{
	{"name", className},
	{"toString", className},
	{"supertype", func(_ *VM, a *Args) Value { return a[0].Class().Superclass }},
	{"attributes", func(_ *VM, a *Args) Value { return a[0].Class().Attributes }},
}

var boolMethods = []method{
	{"!", not},
	{"toString", literalToString},
}

var nullMethods = []method{
	{"!", not},
	{"toString", literalToString},
}

var fnMethods = []method{
	{"toString", func(vm *VM, _ *Args) Value { return vm.NewString("<fn>") }},
}

var sequenceMethods = []method{
	{"static checkCount_(_)", func(vm *VM, a *Args) Value { return resultIf(repeatCount(vm, a[1]) != invalid, a[1]) }},
}

func equal(vm *VM, a *Args) Value { return heap.Bool(vm.Equal(a[0], a[1])) }

func notEqual(vm *VM, a *Args) Value { return heap.Bool(!vm.Equal(a[0], a[1])) }

func not(_ *VM, a *Args) Value { return heap.Bool(a[0].IsFalsy()) }

func receiver(_ *VM, a *Args) Value { return a[0] }

func objectIs(vm *VM, a *Args) Value {
	if !vm.IsClass(a[1]) {
		return vm.Error("Right operand must be a class.")
	}
	return heap.Bool(vm.IsInstance(a[0], a[1]))
}

func className(_ *VM, a *Args) Value { return a[0].Class().Name }

func literalToString(vm *VM, a *Args) Value { return vm.Literal(a[0]) }
