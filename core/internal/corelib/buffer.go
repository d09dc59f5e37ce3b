package corelib

import "wrenwasm/core/internal/heap"

// Only the host makes buffers, and no module declares their classes.
var bufferMethods = []method{
	{"count", bufferCount},
	{"length", bufferCount},
	{"[_]", func(vm *VM, a *Args) Value { return bufferAt(vm, a, "Subscript") }},
	{"[_]=(_)", bufferSet},
	{"iterate(_)", func(vm *VM, a *Args) Value { return nextIndex(vm, a[1], bufferLength(a)) }},
	{"iteratorValue(_)", func(vm *VM, a *Args) Value { return bufferAt(vm, a, "Iterator") }},
}

func bufferLength(a *Args) int { return int(a[0].Elements().Count) }

func bufferCount(_ *VM, a *Args) Value { return heap.Int(bufferLength(a)) }

func bufferAt(vm *VM, a *Args, name string) Value {
	i := index(vm, a[1], bufferLength(a), name)
	if i == invalid {
		return heap.Fail
	}
	return a[0].Elements().Get(i)
}

func bufferSet(vm *VM, a *Args) Value {
	i := index(vm, a[1], bufferLength(a), "Subscript")
	switch {
	case i == invalid:
		return heap.Fail
	case !a[2].IsNum():
		return notANumber(vm, "Value")
	}
	a[0].Elements().Set(i, a[2].Num(), toBits(a[2]))
	return a[2]
}
