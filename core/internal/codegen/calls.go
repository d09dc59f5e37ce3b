package codegen

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/codegen/support"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// Call serves the export code_call.
func (t *Tier) Call(routine, arguments uint32) uint64 {
	method, args := heap.Method(routine), heap.Addr(arguments)
	switch {
	case method.Kind() == heap.PrimitiveMethod:
		vm := t.vm
		vm.Fuel -= interp.PrimitiveCost
		return uint64(vm.Attempted(vm.Primitives()[method.Number()].Run(vm, (*interp.Args)(args.Pointer()))))
	case method.Kind() != heap.CodeMethod || method >= support.GoConstruct:
		return uint64(t.callOut(method, args))
	}
	return uint64(t.serve(method, args))
}

func (t *Tier) serve(routine heap.Method, args heap.Addr) heap.Value {
	vm := t.vm
	switch routine {
	case support.GoRefill:
		return heap.Value(vm.Refill(heap.SizeClass(int(args))))
	case support.GoReserve:
		if vm.Reserve(heap.ListID.Of(args).List(), 1) {
			return vm.Attempted(heap.Null)
		}
	case support.GoEqual:
		isEqual := vm.Equal(*args.Slot(), *args.Plus(1).Slot())
		if vm.Attempted(heap.Null) == heap.Fail {
			return 2
		} else if isEqual {
			return 1
		}
		return 0
	case support.GoJoin:
		return vm.Attempted(vm.Join(args.Values(int(vm.Arguments[0]))))
	case support.GoPut:
		return vm.Attempted(vm.PutChecked(*args.Slot(), *args.Plus(1).Slot(), *args.Plus(2).Slot()))
	case support.GoLookUp:
		return heap.Value(vm.Lookup(heap.ClassID(args), uint32(vm.Arguments[0])))
	case support.GoNewList:
		return vm.Attempted(vm.NewList(int(args)))
	case support.GoWrote:
		vm.Fuel -= interp.PrimitiveCost
		vm.Wrote(args, vm.Barred)
	case support.GoTouch:
		vm.Fuel -= interp.PrimitiveCost
		vm.Touch(vm.Barred)
	case support.GoCheck:
		t.target.RunCheck(args.Values(3))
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
	case method == support.GoConstruct:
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
