package corelib

import (
	"math"

	"wrenwasm/core/internal/heap"
)

var rangeMethods = []method{
	{"from", func(_ *VM, a *Args) Value { return heap.Num(a[0].Range().From) }},
	{"to", func(_ *VM, a *Args) Value { return heap.Num(a[0].Range().To) }},
	{"min", func(_ *VM, a *Args) Value { return rangeEnd(a[0].Range(), -1) }},
	{"max", func(_ *VM, a *Args) Value { return rangeEnd(a[0].Range(), 1) }},
	{"isInclusive", func(_ *VM, a *Args) Value { return heap.Bool(a[0].Range().IsInclusive) }},
	{"iterate(_)", rangeIterate},
	{"iteratorValue(_)", func(_ *VM, a *Args) Value { return a[1] }},
	{"toString", rangeToString},
}

// rangeEnd returns the end that lies furthest in a direction, 1 or -1. Like
// C's fmin and fmax, it prefers any number to a NaN.
func rangeEnd(r *heap.Range, direction float64) Value {
	switch {
	case math.IsNaN(r.From):
		return heap.Num(r.To)
	case math.IsNaN(r.To):
		return heap.Num(r.From)
	}
	return heap.Num(direction * max(direction*r.From, direction*r.To))
}

// direction is what iterating over a range adds at each step.
func direction(r *heap.Range) float64 {
	if r.From < r.To {
		return 1
	}
	return -1
}

func rangeIterate(vm *VM, a *Args) Value {
	r := a[0].Range()
	switch {
	case r.From == r.To && !r.IsInclusive:
		return heap.False
	case a[1] == heap.Null:
		return heap.Num(r.From)
	case !a[1].IsNum():
		return notANumber(vm, "Iterator")
	}
	step := direction(r)
	next := a[1].Num() + step
	if next*step > r.To*step || next == r.To && !r.IsInclusive {
		return heap.False
	}
	return heap.Num(next)
}

// rangeLength counts a range's numbers, if its ends are integers small enough
// for every step to be exact.
func rangeLength(r *heap.Range) (length int, ok bool) {
	if !isInteger(r.From) || !isInteger(r.To) || math.Abs(r.From)+math.Abs(r.To) > maxSafeInteger {
		return 0, false
	}
	length = int(math.Abs(r.To - r.From))
	if r.IsInclusive {
		length++
	}
	return length, true
}

func rangeToString(vm *VM, a *Args) Value {
	r := a[0].Range()
	text := append(vm.AppendNumber(vm.Scratch[:0], r.From), ".."...)
	if !r.IsInclusive {
		text = append(text, '.')
	}
	vm.Scratch = vm.AppendNumber(text, r.To)
	return vm.NewStringFromBytes(vm.Scratch)
}
