package corelib

import "wrenwasm/core/internal/heap"

var listMethods = []method{
	{"static new()", func(vm *VM, _ *Args) Value { return vm.NewList(0) }},
	{"static filled(_,_)", listFilled},

	{"count", func(_ *VM, a *Args) Value { return heap.Int(a[0].List().Len()) }},
	{"[_]", listGet},
	{"[_]=(_)", listSet},
	{"iterate(_)", func(vm *VM, a *Args) Value { return nextIndex(vm, a[1], a[0].List().Len()) }},
	{"iteratorValue(_)", func(vm *VM, a *Args) Value { return elementAt(vm, a, "Iterator") }},

	{"add(_)", listAdd},
	{"addBuiltIn_(_)", listAddBuiltIn},
	{"insert(_,_)", listInsert},
	{"removeAt(_)", listRemoveAt},
	{"remove(_)", listRemove},
	{"swap(_,_)", listSwap},
	{"clear()", func(vm *VM, a *Args) Value {
		vm.ClearList(a[0].List())
		return heap.Null
	}},

	{"indexOf(_)", func(vm *VM, a *Args) Value { return heap.Int(indexOf(vm, a[0].List(), a[1])) }},
	{"containsPlain_(_)", listContainsPlain},

	{"toList", func(vm *VM, a *Args) Value { return sublist(vm, a[0].List(), between(0, a[0].List().Len())) }},
	{"plusList_(_)", listPlusList},
	{"*(_)", listRepeat},

	{"addText_(_)", listAddText},
	{"joinPlain_(_)", listJoinPlain},
	{"sortNumbers_()", listSortNumbers},
}

func resultIf(ok bool, result Value) Value {
	if !ok {
		return heap.Fail
	}
	return result
}

func listFilled(vm *VM, a *Args) Value {
	size, ok := integer(vm, a[1], "Size")
	if !ok {
		return heap.Fail
	}
	if size < 0 {
		return vm.Error("Size cannot be negative.")
	}
	result := vm.NewList(size)
	if result == heap.Fail || !vm.Fill(result.List().Data, size, a[2]) {
		return heap.Fail
	}
	result.List().Count = uint32(size)
	return result
}

func elementAt(vm *VM, a *Args, name string) Value {
	l := a[0].List()
	i := index(vm, a[1], l.Len(), name)
	if i == invalid {
		return heap.Fail
	}
	return *l.At(i)
}

func listGet(vm *VM, a *Args) Value {
	if a[1].IsNum() {
		return elementAt(vm, a, "Subscript")
	}
	s, ok := subscriptSpan(vm, a[1], a[0].List().Len())
	if !ok {
		return heap.Fail
	}
	return sublist(vm, a[0].List(), s)
}

func listSet(vm *VM, a *Args) Value {
	l := a[0].List()
	i := index(vm, a[1], l.Len(), "Subscript")
	if i == invalid {
		return heap.Fail
	}
	vm.SetAt(l, i, a[2])
	return a[2]
}

func sublist(vm *VM, l *heap.List, s span) Value {
	result := vm.NewList(s.count)
	return resultIf(result != heap.Fail && addSpan(vm, result.List(), l, s), result)
}

// addSpan adds a span of one list to another, or to itself.
func addSpan(vm *VM, to, from *heap.List, s span) bool {
	if !vm.Reserve(to, s.count) {
		return false
	}
	end := to.Data.Plus(to.Len())
	if s.step == 1 {
		if !vm.Copy(end, from.Data.Plus(s.start), s.count*heap.ValueSize) {
			return false
		}
	} else {
		for i := range s.count {
			if !vm.Work(1) {
				return false
			}
			*end.Plus(i).Slot() = *from.At(s.start - i)
		}
	}
	vm.WroteAll(to.Addr(), end.Values(s.count))
	to.Count += uint32(s.count)
	return true
}

func addList(vm *VM, to, from *heap.List) bool { return addSpan(vm, to, from, between(0, from.Len())) }

func listAdd(vm *VM, a *Args) Value { return resultIf(vm.Append(a[0].List(), a[1]), a[1]) }

// listAddBuiltIn adds all of a list or a range of integers, and returns true.
// It returns false for any other sequence.
func listAddBuiltIn(vm *VM, a *Args) Value {
	l := a[0].List()
	if a[1].IsList() {
		return resultIf(addList(vm, l, a[1].List()), heap.True)
	}
	if !a[1].IsRange() {
		return heap.False
	}
	r := a[1].Range()
	length, ok := rangeLength(r)
	if !ok {
		return heap.False
	}
	if !vm.Reserve(l, length) {
		return heap.Fail
	}
	n, step := r.From, direction(r)
	for i := range length {
		if !vm.Work(1) {
			return heap.Fail
		}
		*l.At(l.Len() + i) = heap.Num(n)
		n += step
	}
	l.Count += uint32(length)
	return heap.True
}

func listInsert(vm *VM, a *Args) Value {
	l := a[0].List()
	i := index(vm, a[1], l.Len()+1, "Index")
	return resultIf(i != invalid && vm.Insert(l, i, a[2]), a[2])
}

func listRemoveAt(vm *VM, a *Args) Value {
	l := a[0].List()
	i := index(vm, a[1], l.Len(), "Index")
	if i == invalid {
		return heap.Fail
	}
	return vm.RemoveAt(l, i)
}

func listRemove(vm *VM, a *Args) Value {
	l := a[0].List()
	i := indexOf(vm, l, a[1])
	if !vm.Work(0) {
		// The search may have passed over a match.
		return heap.Fail
	}
	if i == notFound {
		return heap.Null
	}
	return vm.RemoveAt(l, i)
}

func listSwap(vm *VM, a *Args) Value {
	l := a[0].List()
	i, isFirstPlain := plainIndex(a[1], l.Len())
	j, isSecondPlain := plainIndex(a[2], l.Len())
	if !isFirstPlain || !isSecondPlain {
		if i = index(vm, a[1], l.Len(), "Index 0"); i == invalid {
			return heap.Fail
		}
		if j = index(vm, a[2], l.Len(), "Index 1"); j == invalid {
			return heap.Fail
		}
	}
	first, second := *l.At(i), *l.At(j)
	vm.SetAt(l, i, second)
	vm.SetAt(l, j, first)
	return heap.Null
}

// indexOf finds the first element that is the same as wanted, by Object.same.
func indexOf(vm *VM, l *heap.List, wanted Value) int {
	switch {
	case wanted.IsString():
		return indexOfString(vm, l, wanted)
	case wanted.IsRange():
		for i := 0; i < l.Len() && vm.Work(4); i++ {
			if vm.Equal(wanted, *l.At(i)) {
				return i
			}
		}
		return notFound
	}
	const step = 4096
	for start := 0; start < l.Len(); start += step {
		elements := l.Data.Plus(start).Values(min(step, l.Len()-start))
		for i, v := range elements {
			if v == wanted {
				vm.Work(i)
				return start + i
			}
		}
		if !vm.Work(len(elements)) {
			break
		}
	}
	return notFound
}

// indexOfString rules most elements out by their hash, which it works out for
// short ones, since a list is often searched again.
func indexOfString(vm *VM, l *heap.List, wanted Value) int {
	const step, longestHashed = 256, 64
	size := byteCount(wanted)
	if size <= longestHashed {
		vm.Hash(wanted)
	}
	hash := wanted.Str().Hash
	for i := 0; i < l.Len(); {
		stretch := l.Data.Plus(i).Values(min(step, l.Len()-i))
		passed := countUnlike(stretch, hash)
		if i += passed; !vm.Work(4 + 2*passed) {
			break
		}
		if passed == len(stretch) {
			continue
		}
		v := *l.At(i)
		if byteCount(v) <= longestHashed {
			vm.Hash(v)
		}
		if vm.Equal(v, wanted) {
			return i
		}
		i++
	}
	return notFound
}

// countUnlike counts the values before the first string that has the given hash,
// or none yet. With a hash of zero, any string will do.
func countUnlike(values []Value, hash uint32) int {
	for i, v := range values {
		if v.IsString() {
			if other := v.Str().Hash; other == hash || other == 0 || hash == 0 {
				return i
			}
		}
	}
	return len(values)
}

// listContainsPlain is contains(_), or null if the argument's class has its
// own == to call.
func listContainsPlain(vm *VM, a *Args) Value {
	l, wanted := a[0].List(), a[1]
	switch {
	case wanted.IsNum():
		// Unlike indexOf, == takes the two zeros for equal, and no NaNs.
		n := wanted.Num()
		return heap.Bool(n == n && indexOf(vm, l, wanted) != notFound ||
			n == 0 && indexOf(vm, l, heap.Num(-n)) != notFound)
	case wanted.IsString() || wanted.IsRange() || vm.Info(wanted.ClassID()).ByIdentity:
		return heap.Bool(indexOf(vm, l, wanted) != notFound)
	}
	return heap.Null
}

// listPlusList is +(_), or null if the argument is not a list.
func listPlusList(vm *VM, a *Args) Value {
	if !a[1].IsList() {
		return heap.Null
	}
	left, right := a[0].List(), a[1].List()
	result := vm.NewList(left.Len() + right.Len())
	return resultIf(result != heap.Fail && addList(vm, result.List(), left) && addList(vm, result.List(), right), result)
}

func listRepeat(vm *VM, a *Args) Value {
	l, times := a[0].List(), repeatCount(vm, a[1])
	if times == invalid {
		return heap.Fail
	}
	length := l.Len() * times
	result := vm.NewList(length)
	if result == heap.Fail || !repeat(vm, result.List().Data, length*heap.ValueSize, l.Data, l.Len()*heap.ValueSize) {
		return heap.Fail
	}
	result.List().Count = uint32(length)
	return result
}

// repeat fills size bytes with copies of a pattern, whose size divides that.
func repeat(vm *VM, to heap.Addr, size int, pattern heap.Addr, patternSize int) bool {
	if size == 0 {
		return true
	}
	ok := vm.Copy(to, pattern, patternSize)
	for done := patternSize; ok && done < size; done *= 2 {
		ok = vm.Copy(to+heap.Addr(done), to, min(done, size-done))
	}
	return ok
}
