package interp

import "wrenwasm/core/internal/heap"

// InForeignMethod reports whether the innermost callback is CallForeign.
func (vm *VM) InForeignMethod() bool { return vm.Callback.InForeignMethod }

// Abort makes the foreign method or import under way fail with an error when it
// returns. As with Fiber.abort, Null is no error.
func (vm *VM) Abort(err Value) { vm.Callback.Abort = err }

// Wait makes the task under way return Waiting once the current foreign method
// or import's callback returns. It returns false if the entry is not a task, or if the
// method is an allocator.
func (vm *VM) Wait() bool {
	vm.Callback.WantsToWait = vm.Callback.MayWait && vm.entry().task != nil
	return vm.Callback.WantsToWait
}

// Halt ends the innermost entry, with the failure Halted, as soon as the
// current callback returns.
func (vm *VM) Halt() {
	if len(vm.entries) > 0 {
		vm.Callback.IsHalted, vm.Fuel = true, -1
	}
}

// hold readies the running fiber for a callback. See heap.Fiber for isPaused.
func (vm *VM) hold(isPaused bool) { vm.save(isPaused).IsHeld = true }

// release follows a callback. It returns false if the run must stop.
func (vm *VM) release() bool {
	vm.Fiber.Fiber().IsHeld = false
	// The host can take any amount of time, so fuel is no guide here.
	return !vm.Callback.IsTimed && !vm.Callback.IsHalted && vm.stop == running || vm.poll(callbackTime)
}

// obey is release for a callback that may have called Abort or Wait. It returns
// false if the instruction fails.
func (vm *VM) obey(wait signal) bool {
	c := &vm.Callback
	abort, wantsToWait := c.Abort, c.WantsToWait
	c.InForeignMethod, c.MayWait, c.WantsToWait, c.Abort = false, false, false, heap.Null
	switch {
	case !vm.release():
	case abort != heap.Null:
		vm.Raise(abort)
	case wantsToWait:
		vm.send(wait, heap.Null)
	default:
		return true
	}
	return false
}

// CallForeign runs a foreign method or allocator for the instruction at PC.
// Twin: the support routine foreign
func (vm *VM) CallForeign(method uint32, args heap.Addr, count int, mayWait bool) Value {
	outerBase := vm.SlotBase
	vm.SlotBase = len(vm.Slots)
	for i := range count {
		vm.Slots = append(vm.Slots, *args.Plus(i).Slot())
	}
	vm.hold(false)
	vm.Callback.InForeignMethod, vm.Callback.MayWait = true, mayWait
	vm.config.Host.CallForeign(method)
	return vm.FinishForeign(outerBase)
}

// FinishForeign closes a foreign method's window, and returns its result.
func (vm *VM) FinishForeign(outerBase int) Value {
	result := vm.Slots[vm.SlotBase]
	vm.Slots, vm.SlotBase = vm.Slots[:vm.SlotBase], outerBase
	if vm.Fuel -= PrimitiveCost; !vm.obey(waiting) {
		return heap.Fail
	}
	return result
}

// bindLate gives a class the method that BindMissing has for it, if there is
// one. It returns false if the call at PC fails.
func (vm *VM) bindLate(id heap.ClassID, symbol uint32) (heap.Method, bool) {
	vm.hold(true)
	number := vm.BindMissing(id, vm.symbols.signature(symbol))
	if ok := vm.release(); !ok || number == 0 {
		return 0, ok
	}
	method := heap.ForeignMethod.Method(number)
	return method, vm.Bind(id, symbol, method)
}
