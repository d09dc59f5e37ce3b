package corelib

import (
	"math"

	"wrenwasm/core/internal/heap"
)

// A check that fails has raised its error, and the primitive returns heap.Fail.

// invalid is the result of an index check that failed.
const invalid = -1

// beyondAnyLength stands in for integers too large to index anything.
const beyondAnyLength = 1 << 31

func notANumber(vm *VM, name string) Value { return vm.Error(name + " must be a number.") }

func notAString(vm *VM, name string) Value { return vm.Error(name + " must be a string.") }

// integer checks for a whole number or an infinity, and clamps it to
// beyondAnyLength on either side.
func integer(vm *VM, v Value, name string) (n int, ok bool) {
	switch x := v.Num(); {
	case x == math.Trunc(x):
		if math.Abs(x) > beyondAnyLength {
			x = math.Copysign(beyondAnyLength, x)
		}
		return int(x), true
	case v.IsNum():
		vm.Error(name + " must be an integer.")
	default:
		notANumber(vm, name)
	}
	return 0, false
}

// plainIndex is the usual case of index, small enough to inline. It raises
// no error.
func plainIndex(v Value, length int) (i int, ok bool) {
	i = int(v.Num())
	return i, float64(i) == v.Num() && uint(i) < uint(length)
}

// index checks an index into length items. A negative one counts from the end.
func index(vm *VM, v Value, length int, name string) int {
	i, ok := plainIndex(v, length)
	if ok {
		return i
	}
	if i, ok = integer(vm, v, name); !ok {
		return invalid
	}
	if i < 0 {
		i += length
	}
	if i < 0 || i >= length {
		vm.Error(name + " out of bounds.")
		return invalid
	}
	return i
}

// A span selects count bytes or elements, going from start by step, 1 or -1.
type span struct{ start, count, step int }

func between(from, to int) span { return span{from, to - from, 1} }

// subscriptSpan checks a subscript, other than a number, into length items.
func subscriptSpan(vm *VM, v Value, length int) (s span, ok bool) {
	if !v.IsRange() {
		vm.Error("Subscript must be a number or a range.")
		return s, false
	}
	r, empty := v.Range(), span{step: 1}
	// So that list[0..-1] and list[0...list.count] also copy an empty list.
	if end := float64(length); r.From == end && (r.IsInclusive && r.To == -1 || !r.IsInclusive && r.To == end) {
		return empty, true
	}

	first := index(vm, heap.Num(r.From), length, "Range start")
	if first == invalid {
		return s, false
	}
	last, ok := integer(vm, heap.Num(r.To), "Range end")
	if !ok {
		return s, false
	}
	if last < 0 {
		last += length
	}
	switch {
	case r.IsInclusive:
	case last == first:
		return empty, true
	case last > first:
		last--
	default:
		last++
	}
	switch {
	case last < 0 || last >= length:
		vm.Error("Range end out of bounds.")
		return s, false
	case last < first:
		return span{first, first - last + 1, -1}, true
	}
	return between(first, last+1), true
}

// repeatCount checks the count of a repetition, a skip or a take.
func repeatCount(vm *VM, v Value) int {
	if n := v.Num(); isInteger(n) && n >= 0 {
		return int(min(n, beyondAnyLength))
	}
	vm.Error("Count must be a non-negative integer.")
	return invalid
}

// nextIndex is iterate(_) for length items that are indexed one by one.
func nextIndex(vm *VM, iterator Value, length int) Value {
	next := 0
	if i, ok := plainIndex(iterator, length); ok {
		next = i + 1
	} else if iterator != heap.Null {
		if _, ok := integer(vm, iterator, "Iterator"); !ok {
			return heap.Fail
		}
		return heap.False
	}
	if next == length {
		return heap.False
	}
	return heap.Int(next)
}
