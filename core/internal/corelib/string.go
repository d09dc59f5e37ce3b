package corelib

import "wrenwasm/core/internal/heap"

var stringMethods = []method{
	{"static fromByte(_)", stringFromByte},
	{"static fromCodePoint(_)", stringFromCodePoint},

	{"==(_)", equal},
	{"!=(_)", notEqual},
	{"toString", receiver},
	{"+(_)", stringPlus},
	{"*(_)", stringRepeat},

	{"[_]", stringGet},
	{"count", func(vm *VM, a *Args) Value { return heap.Int(countCharacters(vm.Heap, a[0])) }},
	{"iterate(_)", stringIterate},
	{"iteratorValue(_)", func(vm *VM, a *Args) Value { return indexedCharacter(vm, a, "Iterator") }},
	{"codePointAt_(_)", stringCodePointAt},
	{"byteAt_(_)", stringByteAt},
	{"byteCount_", func(_ *VM, a *Args) Value { return heap.Int(byteCount(a[0])) }},
	{"iterateByte_(_)", func(vm *VM, a *Args) Value { return nextIndex(vm, a[1], byteCount(a[0])) }},

	{"contains(_)", stringContains},
	{"indexOf(_)", stringIndexOf},
	{"indexOf(_,_)", stringIndexOfFrom},
	{"startsWith(_)", stringStartsWith},
	{"endsWith(_)", stringEndsWith},

	{"split(_)", stringSplit},
	{"replace(_,_)", stringReplace},
	{"trim()", func(vm *VM, a *Args) Value { return trim(vm, a[0], whitespace, bothEnds) }},
	{"trimStart()", func(vm *VM, a *Args) Value { return trim(vm, a[0], whitespace, startOnly) }},
	{"trimEnd()", func(vm *VM, a *Args) Value { return trim(vm, a[0], whitespace, endOnly) }},
	{"trim(_)", func(vm *VM, a *Args) Value { return trimGiven(vm, a, bothEnds) }},
	{"trimStart(_)", func(vm *VM, a *Args) Value { return trimGiven(vm, a, startOnly) }},
	{"trimEnd(_)", func(vm *VM, a *Args) Value { return trimGiven(vm, a, endOnly) }},
}

func byteCount(s Value) int { return int(s.Str().Length) }

func stringFromByte(vm *VM, a *Args) Value {
	b, ok := integer(vm, a[1], "Byte")
	switch {
	case !ok:
		return heap.Fail
	case b < 0:
		return vm.Error("Byte cannot be negative.")
	case b > 0xff:
		return vm.Error("Byte cannot be greater than 0xff.")
	}
	return vm.Character(byte(b))
}

func stringFromCodePoint(vm *VM, a *Args) Value {
	point, ok := integer(vm, a[1], "Code point")
	switch {
	case !ok:
		return heap.Fail
	case point < 0:
		return vm.Error("Code point cannot be negative.")
	case point > maxCodePoint:
		return vm.Error("Code point cannot be greater than 0x10ffff.")
	}
	return encode(vm.Heap, point)
}

func stringPlus(vm *VM, a *Args) Value {
	if !a[1].IsString() {
		return notAString(vm, "Right operand")
	}
	return vm.Concat(a[0], a[1])
}

func stringRepeat(vm *VM, a *Args) Value {
	times := repeatCount(vm, a[1])
	if times == invalid {
		return heap.Fail
	}
	size := byteCount(a[0]) * times
	result := vm.AllocateString(size)
	return resultIf(result != heap.Fail && repeat(vm, result.Str().Data, size, a[0].Str().Data, byteCount(a[0])), result)
}

func indexedCharacter(vm *VM, a *Args, name string) Value {
	i := index(vm, a[1], byteCount(a[0]), name)
	if i == invalid {
		return heap.Fail
	}
	return characterAt(vm.Heap, a[0], i)
}

func stringGet(vm *VM, a *Args) Value {
	text := a[0].Text()
	if i, ok := plainIndex(a[1], len(text)); ok && text[i] < 0x80 {
		return vm.Character(text[i])
	}
	if a[1].IsNum() {
		return indexedCharacter(vm, a, "Subscript")
	}
	s, ok := subscriptSpan(vm, a[1], len(text))
	if !ok {
		return heap.Fail
	}
	return substring(vm.Heap, a[0], s)
}

func stringIterate(vm *VM, a *Args) Value {
	text := a[0].Text()
	i, ok := plainIndex(a[1], len(text))
	if !ok {
		return nextIndex(vm, a[1], len(text))
	}
	if i++; i < len(text) && isContinuation(text[i]) {
		i = nextCharacter(vm.Heap, text, i)
	}
	if i == len(text) {
		return heap.False
	}
	return heap.Int(i)
}

func stringCodePointAt(vm *VM, a *Args) Value {
	if i, ok := plainIndex(a[1], byteCount(a[0])); ok && a[0].Text()[i] < 0x80 {
		return heap.Int(int(a[0].Text()[i]))
	}
	i := index(vm, a[1], byteCount(a[0]), "Index")
	if i == invalid {
		return heap.Fail
	}
	point, _ := decode(a[0].Text(), i)
	return heap.Int(point)
}

func stringByteAt(vm *VM, a *Args) Value {
	i := index(vm, a[1], byteCount(a[0]), "Index")
	if i == invalid {
		return heap.Fail
	}
	return heap.Int(int(a[0].Text()[i]))
}

func stringContains(vm *VM, a *Args) Value {
	if !a[1].IsString() {
		return notAString(vm, "Argument")
	}
	return heap.Bool(find(vm.Heap, a[0], a[1], 0) != notFound)
}

func stringIndexOf(vm *VM, a *Args) Value {
	if !a[1].IsString() {
		return notAString(vm, "Argument")
	}
	return heap.Int(find(vm.Heap, a[0], a[1], 0))
}

func stringIndexOfFrom(vm *VM, a *Args) Value {
	if !a[1].IsString() {
		return notAString(vm, "Argument")
	}
	start := index(vm, a[2], byteCount(a[0]), "Start")
	if start == invalid {
		return heap.Fail
	}
	return heap.Int(find(vm.Heap, a[0], a[1], start))
}

func stringStartsWith(vm *VM, a *Args) Value {
	if !a[1].IsString() {
		return notAString(vm, "Argument")
	}
	return heap.Bool(hasAt(vm.Heap, a[0], a[1], 0))
}

func stringEndsWith(vm *VM, a *Args) Value {
	if !a[1].IsString() {
		return notAString(vm, "Argument")
	}
	return heap.Bool(hasAt(vm.Heap, a[0], a[1], byteCount(a[0])-byteCount(a[1])))
}
