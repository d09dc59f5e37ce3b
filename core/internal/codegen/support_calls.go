package codegen

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// Generated code names what it wants of Go with a heap.Method. No CodeMethod
// is ever asked for, which leaves those numbers for these routines.
const (
	goRefill  heap.Method = iota << heap.MethodKindBits // the argument is a size
	goReserve                                           // the argument is a list
	goEqual                                             // two values; the result is 0, 1, or 2 to stop
	goJoin                                              // a count, in Arguments[0], of values
	goPut                                               // a map, a key and a value
	goNewList                                           // the argument is a capacity
	goLookUp                                            // the argument is a class, and Arguments[0] a symbol
	goWrote                                             // the argument is an object, and Barred what it was given
	goTouch                                             // Barred is an object
	goCheck                                             // two values, and the number of a check
	// The rest may call the host.
	goConstruct     // Construct, at PC, for a foreign class
	goFinishForeign // the argument is the outer SlotBase; Arguments[0] is the generation
)

// nativeStackLeft is how much of the host's stack generated code may still
// use, in units of nativeUnit bytes. VMs that call each other share that stack.
var nativeStackLeft int32 = 64 << 10 / nativeUnit

const nativeUnit = 128

// Call serves the export code_call.
func (t *Tier) Call(routine, arguments uint32) uint64 {
	method, args := heap.Method(routine), heap.Addr(arguments)
	switch {
	case method.Kind() == heap.PrimitiveMethod:
		vm := t.vm
		vm.Fuel -= interp.PrimitiveCost
		return uint64(vm.Attempted(vm.Primitives()[method.Number()].Run(vm, (*interp.Args)(args.Pointer()))))
	case method.Kind() != heap.CodeMethod || method >= goConstruct:
		return uint64(t.callOut(method, args))
	}
	return uint64(t.serve(method, args))
}

func (t *Tier) serve(routine heap.Method, args heap.Addr) heap.Value {
	vm := t.vm
	switch routine {
	case goRefill:
		return heap.Value(vm.Refill(heap.SizeClass(int(args))))
	case goReserve:
		if vm.Reserve(heap.ListID.Of(args).List(), 1) {
			return vm.Attempted(heap.Null)
		}
	case goEqual:
		isEqual := vm.Equal(*args.Slot(), *args.Plus(1).Slot())
		if vm.Attempted(heap.Null) == heap.Fail {
			return 2
		} else if isEqual {
			return 1
		}
		return 0
	case goJoin:
		return vm.Attempted(vm.Join(args.Values(int(vm.Arguments[0]))))
	case goPut:
		return vm.Attempted(vm.PutChecked(*args.Slot(), *args.Plus(1).Slot(), *args.Plus(2).Slot()))
	case goLookUp:
		return heap.Value(vm.Lookup(heap.ClassID(args), uint32(vm.Arguments[0])))
	case goNewList:
		return vm.Attempted(vm.NewList(int(args)))
	case goWrote:
		vm.Fuel -= interp.PrimitiveCost
		vm.Wrote(args, vm.Barred)
	case goTouch:
		vm.Fuel -= interp.PrimitiveCost
		vm.Touch(vm.Barred)
	case goCheck:
		t.runCheck(args.Values(3))
	}
	return heap.Fail
}

// callOut runs what may call the host, for the instruction at PC. Generated
// code has written all its frames to the stack.
func (t *Tier) callOut(method heap.Method, args heap.Addr) heap.Value {
	vm := t.vm
	in, generation := vm.PC.Instr(), vm.Generation
	var result heap.Value
	switch {
	case method.Kind() == heap.ForeignMethod:
		result = vm.CallForeign(method.Number(), args, 1+in.ArgumentCount(), true)
	case method.Kind() == heap.ControlMethod:
		result = vm.RunControl(method.Number(), args)
	case method == goConstruct:
		result = vm.ConstructForeign()
	default:
		generation = uint32(vm.Arguments[0])
		result = vm.FinishForeign(int(args))
	}

	t.afterCallOut = interp.ExitFailed
	if result == heap.Fail || vm.Generation == generation {
		return result
	}
	// The host came back in, and the calling code was discarded meanwhile.
	destination := int(in.A)
	if in.Op.Info().Writes == bytecode.Receiver {
		destination = 0
	}
	*vm.FP.Plus(destination).Slot() = result
	t.afterCallOut = interp.ExitAfter
	return heap.Fail
}
