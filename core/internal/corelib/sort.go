package corelib

import "wrenwasm/core/internal/heap"

// insertionSortLimit is the length from which a radix sort is quicker.
const insertionSortLimit = 64

// listSortNumbers sorts a list of numbers, stably, and returns it. It returns
// null if there is any other element, or a NaN, which has no place in the order.
func listSortNumbers(vm *VM, a *Args) Value {
	numbers := a[0].List().Elements()
	isSorted, varying := true, uint64(0)
	for i, v := range numbers {
		if n := v.Num(); n != n {
			return heap.Null
		}
		if !vm.Work(2) {
			return heap.Fail
		}
		isSorted = isSorted && (i == 0 || numbers[i-1].Num() <= v.Num())
		varying |= sortKey(v) ^ sortKey(numbers[0])
	}
	switch {
	case isSorted:
	case len(numbers) < insertionSortLimit:
		insertionSort(numbers)
		vm.Work(len(numbers) * len(numbers) / 2)
	case !radixSort(vm, a[0].List(), varying):
		return heap.Fail
	}
	return a[0]
}

// sortKey maps numbers to integers in the same order. Negating, rather than
// inverting, the negative ones gives both zeros one key, and leaves the low
// bits of small integers zero.
func sortKey(v Value) uint64 {
	negative := uint64(int64(v) >> 63)
	return (uint64(v)&^(1<<63) ^ negative) - negative + 1<<63
}

func insertionSort(numbers []Value) {
	for i, v := range numbers {
		for ; i > 0 && v.Num() < numbers[i-1].Num(); i-- {
			numbers[i] = numbers[i-1]
		}
		numbers[i] = v
	}
}

// radixSort sorts by a byte of the key at a time, from the lowest, leaving out
// the bits that are not varying. Should it fail, no number is lost.
func radixSort(vm *VM, l *heap.List, varying uint64) bool {
	numbers := l.Elements()
	cell := vm.Allocate(len(numbers) * heap.ValueSize)
	if cell == 0 {
		return false
	}
	from, to, ok := numbers, cell.Values(len(numbers)), true
	for shift := uint(0); shift < 64 && ok; shift++ {
		if varying>>shift&1 == 0 {
			continue
		}
		if ok = distribute(vm, to, from, shift); ok {
			from, to = to, from
		}
		shift += 7
	}
	if &from[0] != &numbers[0] {
		vm.Move(l.Data, cell, len(numbers))
	}
	vm.Discard(cell)
	return ok
}

// distribute copies numbers in the order of one byte of their keys.
func distribute(vm *VM, to, from []Value, shift uint) bool {
	var places [256]uint32
	for _, v := range from {
		places[byte(sortKey(v)>>(shift&63))]++
		if !vm.Work(1) {
			return false
		}
	}
	start := uint32(0)
	for digit := range places {
		start, places[digit] = start+places[digit], start
	}
	for _, v := range from {
		place := &places[byte(sortKey(v)>>(shift&63))]
		to[*place] = v
		*place++
		if !vm.Work(2) {
			return false
		}
	}
	return true
}
