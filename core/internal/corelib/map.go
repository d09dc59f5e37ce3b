package corelib

import "wrenwasm/core/internal/heap"

var mapMethods = []method{
	{"static new()", func(vm *VM, _ *Args) Value { return vm.NewMap() }},
	{"[_]", mapGet},
	{"[_]=(_)", func(vm *VM, a *Args) Value { return vm.PutChecked(a[0], a[1], a[2]) }},
	{"containsKey(_)", mapContainsKey},
	{"remove(_)", mapRemove},
	{"clear()", func(vm *VM, a *Args) Value {
		vm.ClearMap(a[0].Map())
		return heap.Null
	}},
	{"count", func(_ *VM, a *Args) Value { return heap.Int(int(a[0].Map().Count)) }},
	{"iterate(_)", mapIterate},
	{"keyIteratorValue_(_)", func(vm *VM, a *Args) Value { return entryAt(vm, a).Key }},
	{"valueIteratorValue_(_)", func(vm *VM, a *Args) Value { return entryAt(vm, a).Value }},
}

func notAKey(vm *VM) Value { return vm.Error("Key must be a value type.") }

func orNull(v Value) Value {
	if v == heap.Absent {
		return heap.Null
	}
	return v
}

func mapGet(vm *VM, a *Args) Value {
	if !vm.IsKey(a[1]) {
		return notAKey(vm)
	}
	return orNull(vm.Get(a[0].Map(), a[1]))
}

func mapContainsKey(vm *VM, a *Args) Value {
	if !vm.IsKey(a[1]) {
		return notAKey(vm)
	}
	return heap.Bool(vm.Get(a[0].Map(), a[1]) != heap.Absent)
}

func mapRemove(vm *VM, a *Args) Value {
	if !vm.IsKey(a[1]) {
		return notAKey(vm)
	}
	return orNull(vm.Remove(a[0].Map(), a[1]))
}

// A map's iterator is the index of an entry in its table.
func mapIterate(vm *VM, a *Args) Value {
	m, next := a[0].Map(), 0
	if m.Count == 0 {
		return heap.False
	}
	if i, ok := plainIndex(a[1], int(m.Capacity)); ok {
		next = i + 1
	} else if a[1] != heap.Null {
		// Either an error or the end.
		return nextIndex(vm, a[1], 0)
	}
	if next = vm.NextEntry(m, next); next < 0 {
		return heap.False
	}
	return heap.Int(next)
}

// entryAt returns the entry at an iterator, or else heap.Fail in both halves.
func entryAt(vm *VM, a *Args) heap.Entry {
	m := a[0].Map()
	capacity := int(m.Capacity)
	if m.Count == 0 {
		// The reference's table is gone by now.
		capacity = 0
	}
	if i := index(vm, a[1], capacity, "Iterator"); i != invalid {
		if entry := m.Entry(uint32(i)); entry.InUse() {
			return *entry
		}
		vm.Error("Invalid map iterator.")
	}
	return heap.Entry{Key: heap.Fail, Value: heap.Fail}
}
