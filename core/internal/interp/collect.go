package interp

import "wrenwasm/core/internal/heap"

// Collect frees what is unreachable, and finalizes the foreign objects among
// it. It returns false if it lacked memory itself, or if a
// limit stopped it, in which case it goes on as a cycle. The host may call it between
// entries and from callbacks; within this package, the running fiber must have been saved.
func (vm *VM) Collect() bool {
	// This one may be stopped in its turn, so the last has to bear fruit first.
	if vm.WasSuspended() && len(vm.entries) > 0 && !vm.finishCycle() && vm.IsMarking {
		return false
	}
	defer vm.endChore(Collecting, vm.beginChore())
	vm.CheckCycle()
	if !vm.markAndSweep() {
		return false
	}
	// Only now is it known which fields are dead.
	return vm.DeadFields == nil || vm.markAndSweep()
}

func (vm *VM) markAndSweep() bool {
	vm.StartCollection()
	vm.markRoots()
	if !vm.Trace() {
		vm.suspendCollection()
		return false
	}
	return vm.sweep()
}

// sweep ends a collection or a cycle, whose marking is complete.
func (vm *VM) sweep() bool {
	// Sweeping lists the dead functions and foreign objects.
	if size := 8 * (len(vm.functions.all) + len(vm.foreigns)); size > 1<<20 && !heap.GoHasRoom(size) {
		vm.Abandon()
		return false
	}
	if vm.modules.isCoreLoaded {
		vm.config.Host.ForgetUnmarked()
	}
	vm.sweepTier()
	vm.sweepFunctions()
	dead := vm.sweepForeigns()
	vm.Sweep()
	vm.findDeadFields()
	for _, object := range dead {
		vm.config.Host.Finalize(object)
		vm.Work(finalizerWork)
	}
	return true
}

// finalizerWork is a guess at the cost of a call to the host.
const finalizerWork = 256

func (vm *VM) markRoots() {
	vm.spareFiber = 0
	vm.markFiber(vm.Fiber)
	vm.Mark(vm.Callback.Abort)
	vm.Mark(vm.journal)
	for i := range vm.entries {
		vm.markFiber(vm.entries[i].outerFiber)
		vm.Mark(vm.entries[i].outerCallback.Abort)
	}
	for _, task := range vm.tasks {
		vm.markFiber(task.fiber)
	}
	for _, m := range vm.modules.all {
		if !m.isUnloaded {
			vm.Mark(m.boxes)
		}
	}
	for _, class := range vm.bufferClasses {
		vm.Mark(class)
	}
	for _, v := range vm.Slots {
		vm.Mark(v)
	}
	if vm.modules.isCoreLoaded {
		vm.config.Host.MarkRoots()
	}
}

func (vm *VM) markFiber(fiber heap.Addr) {
	if fiber != 0 {
		vm.Mark(heap.FiberID.Of(fiber))
	}
}

func (vm *VM) sweepForeigns() (dead []uint32) {
	kept := vm.foreigns[:0]
	for _, v := range vm.foreigns {
		if vm.Work(8); v.Addr().IsMarked() {
			kept = append(kept, v)
		} else {
			dead = append(dead, v.Foreign().Object)
		}
	}
	vm.foreigns = kept
	vm.Charge(-len(dead) * foreignCost)
	return dead
}
