package corelib

import (
	"unsafe"

	"wrenwasm/core/internal/entropy"
	"wrenwasm/core/internal/heap"
)

var randomMethods = []method{
	{"seed_()", randomSeedFromHost},
	{"seed_(_)", randomSeed},
	{"float()", func(vm *VM, a *Args) Value {
		if w := generator(vm, a[0]); w != nil {
			return heap.Num(w.float())
		}
		return heap.Fail
	}},
	{"int()", func(vm *VM, a *Args) Value {
		if w := generator(vm, a[0]); w != nil {
			return heap.Int(int(w.next(1)))
		}
		return heap.Fail
	}},
}

// generator returns a Random's state, or nil if there is no room for it. The
// state is the bytes of a string that no script can reach.
func generator(vm *VM, random Value) *well {
	state := random.Field(0)
	if *state == heap.Null {
		v := vm.AllocateString(int(unsafe.Sizeof(well{})))
		if v == heap.Fail {
			return nil
		}
		clear(v.Bytes())
		vm.SetField(random, 0, v)
	}
	return (*well)(state.Str().Data.Pointer())
}

func randomSeedFromHost(vm *VM, a *Args) Value {
	w := generator(vm, a[0])
	if w == nil {
		return heap.Fail
	}
	const hostCallWork = 512
	w.fillFrom(entropy.Uint64())
	vm.Work(hostCallWork)
	return heap.Null
}

// randomSeed takes a number, or a list of numbers that it goes round.
func randomSeed(vm *VM, a *Args) Value {
	w, seed := generator(vm, a[0]), a[1]
	switch {
	case w == nil:
		return heap.Fail
	case seed.IsNum():
		w.seed(toBits(seed))
	case seed.IsList() && seed.List().Len() > 0:
		for i := range w.words {
			w.words[i] = toBits(*seed.List().At(i % seed.List().Len()))
			vm.Work(16)
		}
	default:
		return vm.Error("Seed must be a number or a sequence of numbers.")
	}
	return heap.Null
}
