package interp

import "wrenwasm/core/internal/heap"

// save records where the running fiber is. See heap.Fiber for isPaused.
// Twin: the support routine control
func (vm *VM) save(isPaused bool) *heap.Fiber {
	f := vm.Fiber.Fiber()
	f.FP, f.PC, f.Frames, f.IsPaused = vm.FP, vm.PC, vm.Depth-f.Below, isPaused
	return f
}

func (vm *VM) switchTo(fiber heap.Addr) {
	vm.Touch(heap.FiberID.Of(fiber))
	f := fiber.Fiber()
	vm.Fiber, vm.FP, vm.PC, vm.StackEnd, vm.Depth = fiber, f.FP, f.PC, f.StackEnd, f.Below+f.Frames
}

// resume switches to a fiber, and gives a result to the call it waits in.
// Twin: the support routine resume
func (vm *VM) resume(fiber heap.Addr, result Value) {
	vm.switchTo(fiber)
	*vm.reg(vm.PC.Instr().A) = result
}

// CallerOf returns the fiber that waits for this one. After transfers, the
// caller may have finished or be in the host's hands, and then there is none.
// Twin: the support routine caller
func CallerOf(fiber heap.Addr) heap.Addr {
	caller := fiber.Fiber().Caller
	if caller == 0 || caller.Fiber().PC == 0 || caller.Fiber().IsHeld {
		return 0
	}
	return caller
}

// isReusable reports whether a finished fiber can serve the next entry.
func isReusable(f *heap.Fiber) bool {
	const largestSpare = 16 << 10
	return f.Mode == heap.RootFiber && !f.IsShared && f.StackEnd-f.Stack <= largestSpare
}

// finishFiber ends the running fiber, whose first frame has returned. It
// returns false if no fiber is left to run.
// Twin: the support routine finish
func (vm *VM) finishFiber(result Value) bool {
	fiber := vm.Fiber
	f := fiber.Fiber()
	if isReusable(f) {
		vm.spareFiber, f.PC = fiber, 0
	} else {
		vm.DropStack(f)
	}
	caller := CallerOf(fiber)
	if f.Caller, vm.Fiber = 0, 0; caller == 0 {
		return false
	}
	vm.resume(caller, result)
	return true
}

// startFiber passes control to a fiber, as one of call, try and transfer.
// Twin: the support routine control
func (vm *VM) startFiber(fiber heap.Addr, value Value, verb string) Value {
	f, isCall := fiber.Fiber(), verb != "transfer to"
	switch {
	case f.Error != heap.Null:
		return vm.Error("Cannot " + verb + " an aborted fiber.")
	case isCall && f.Caller != 0:
		return vm.Error("Fiber has already been called.")
	case isCall && f.Mode == heap.RootFiber:
		return vm.Error("Cannot call root fiber.")
	case f.PC == 0:
		return vm.Error("Cannot " + verb + " a finished fiber.")
	case f.IsHeld && vm.sleeperOf(fiber) == nil:
		return vm.Error("Cannot " + verb + " a fiber that is waiting for the host.")
	case isCall && !vm.mayReach(vm.Depth+f.Frames):
		return vm.send(overflowed, heap.Null)
	case f.IsHeld:
		vm.wake(fiber)
	}
	vm.save(false)
	switch {
	case isCall:
		f.Caller, f.Below = vm.Fiber, vm.Depth
	case f.Caller == 0:
		f.Below = vm.entry().outerDepth
	}
	if verb == "try" {
		f.Mode = heap.TriedFiber
	}
	vm.resume(fiber, value)
	return vm.send(switched, heap.Null)
}

// wouldBeLost reports whether the running fiber is the one made for a call from a foreign
// method, and no script could resume it. That method would take it to have returned.
func (vm *VM) wouldBeLost() bool {
	f := vm.Fiber.Fiber()
	return vm.entry().isCallback && f.Mode == heap.RootFiber && !f.IsShared
}

// Twin: the support routine control
func (vm *VM) yield(value Value) Value {
	f, caller := vm.save(false), CallerOf(vm.Fiber)
	if caller == 0 && vm.wouldBeLost() {
		return vm.Error("Cannot yield across a call from the host.")
	}
	f.Caller, f.Mode = 0, heap.CalledFiber
	if caller == 0 {
		return vm.send(suspended, heap.Null)
	}
	vm.resume(caller, value)
	return vm.send(switched, heap.Null)
}

func fiberNew(vm *VM, args *Args) Value {
	if !args[1].IsFn() {
		return vm.Error("Argument must be a function.")
	}
	code := args[1].Closure().Code
	if code.Code().Arity > 1 {
		return vm.Error("Function cannot take more than one parameter.")
	}
	return vm.NewFiber(code, args[1])
}

func fiberAbort(vm *VM, args *Args) Value {
	if args[1] == heap.Null {
		// The reference leaves the receiver as the result.
		return args[0]
	}
	return vm.Raise(args[1])
}

func fiberCurrent(vm *VM, _ *Args) Value {
	vm.Fiber.Fiber().IsShared = true
	return heap.FiberID.Of(vm.Fiber)
}

func fiberSuspend(vm *VM, _ *Args) Value {
	if vm.save(false); vm.wouldBeLost() {
		return vm.Error("Cannot suspend across a call from the host.")
	}
	return vm.send(suspended, heap.Null)
}

func fiberTransferError(vm *VM, args *Args) Value {
	err := args[1]
	vm.startFiber(args[0].Addr(), err, "transfer to")
	if vm.signal == switched && err != heap.Null {
		return vm.Raise(err)
	}
	return heap.Fail
}
