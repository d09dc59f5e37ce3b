package corelib

import "wrenwasm/core/internal/heap"

// listAddText adds the result of a toString that is going to be joined.
func listAddText(vm *VM, a *Args) Value {
	if !a[1].IsString() {
		return notAString(vm, "Right operand")
	}
	return listAdd(vm, a)
}

// listJoinPlain is join(_) for strings, numbers, booleans and null. It returns
// null if there is any other element, or if it needs a separator and that is
// not a string.
func listJoinPlain(vm *VM, a *Args) Value {
	elements, separator := a[0].List().Elements(), a[1]
	measure := textWriter{heap: vm.Heap}
	if len(elements) > 1 && !separator.IsString() || !join(vm, &measure, elements, separator) {
		return heap.Null
	}
	result := vm.AllocateString(measure.size)
	if result != heap.Fail {
		join(vm, &textWriter{heap: vm.Heap, to: result.Str().Data}, elements, separator)
	}
	return result
}

// join writes the elements, unless it meets one that is not plain.
func join(vm *VM, w *textWriter, elements []Value, separator Value) (arePlain bool) {
	for i := 0; i < len(elements) && vm.Work(4); i++ {
		if i > 0 {
			w.writeString(separator)
		}
		switch v := elements[i]; {
		case v.IsString():
			w.writeString(v)
		case v.IsObject():
			return false
		default:
			w.writeBytes(spell(vm, v))
		}
	}
	return true
}

// spell returns the text of a number, a boolean or null, in vm.Scratch.
func spell(vm *VM, v Value) []byte {
	if v.IsNum() {
		vm.Scratch = vm.AppendNumber(vm.Scratch[:0], v.Num())
	} else {
		vm.Scratch = append(vm.Scratch[:0], vm.Literal(v).Bytes()...)
	}
	return vm.Scratch
}
