package corelib

import (
	"slices"
	"strings"

	"wrenwasm/core/internal/heap"
)

// Every call of a primitive is charged for going through all of its receiver and
// arguments, whether or not the primitive charges for anything. These are the
// exceptions, by class. They need only a part of their operands, and charge for
// that part themselves.
var chargedInPart = map[string]string{
	"Object": "same(_,_) ==(_) !=(_) ! is(_) type toString",
	"Num": "==(_) !=(_) <(_) <=(_) >(_) >=(_) +(_) -(_) *(_) /(_) %(_) &(_) |(_) ^(_) <<(_) >>(_) " +
		"..(_) ...(_) min(_) max(_) clamp(_,_) atan(_) pow(_)",
	"String": "fromByte(_) fromCodePoint(_) ==(_) !=(_) toString +(_) [_] count iterate(_) iteratorValue(_) " +
		"codePointAt_(_) byteAt_(_) byteCount_ iterateByte_(_) contains(_) indexOf(_) indexOf(_,_) " +
		"startsWith(_) endsWith(_) trim() trimStart() trimEnd() trim(_) trimStart(_) trimEnd(_)",
	"List": "new() filled(_,_) count [_] [_]=(_) iterate(_) iteratorValue(_) add(_) addBuiltIn_(_) addText_(_) " +
		"insert(_,_) removeAt(_) remove(_) swap(_,_) clear() indexOf(_) containsPlain_(_)",
	"Map": "new() [_] [_]=(_) containsKey(_) remove(_) clear() count iterate(_) " +
		"keyIteratorValue_(_) valueIteratorValue_(_)",
	"Range":  "iterate(_) iteratorValue(_)",
	"Buffer": "[_] [_]=(_) iterate(_) iteratorValue(_)",
}

// charged returns a primitive that pays for its operands before it runs.
func charged(class, signature string, run func(*VM, *Args) Value) func(*VM, *Args) Value {
	arity := strings.Count(signature, "(_") + strings.Count(signature, "[_") + strings.Count(signature, ",_")
	hasSize := arity > 0 || class == "String" || class == "List" || class == "Map" || class == "Object"
	if !hasSize || slices.Contains(strings.Split(chargedInPart[class], " "), signature) {
		return run
	}
	return func(vm *VM, a *Args) Value {
		size := 0
		for _, operand := range a[:1+arity] {
			size += heap.SizeOf(operand)
		}
		if !vm.Work(size) {
			return heap.Fail
		}
		return run(vm, a)
	}
}
