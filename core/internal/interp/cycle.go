package interp

import "wrenwasm/core/internal/heap"

// Whoever may call Collect may call these.

// CollectInPassing does the collector's share of work for what has been
// allocated. It returns false if a whole collection is needed instead.
func (vm *VM) CollectInPassing() bool {
	switch {
	case vm.IsStressed():
		return !vm.WantsCollection || vm.collectUnderStress()
	case vm.Room() < 0 || !vm.IsMarking && !(vm.WantsCollection && vm.PrefersCycle()):
		return false
	}
	strides := 1
	if vm.IsMarking {
		strides = vm.TakeTurn()
	}
	isFinished := vm.collectSome(func() bool { strides--; return strides >= 0 })
	// A cycle keeps some garbage, so only a whole collection can say that the heap is full.
	return vm.IsMarking || isFinished && !vm.IsFull()
}

// CollectFor works on a cycle, which it starts if need be, for about so many
// milliseconds. It reports whether that finished it.
func (vm *VM) CollectFor(milliseconds float64) bool {
	// strideTime is the least that the strides between two readings take.
	const stridesPerReading, strideTime = 4, 0.02
	watch, strides := clock{reading: vm.config.Host.Now()}, 0
	isFinished := vm.collectSome(func() bool {
		if strides++; strides%stridesPerReading != 0 || strides < stridesPerReading*vm.Urgency() {
			return true
		}
		watch.advance(vm.config.Host.Now(), strideTime)
		return watch.now() < milliseconds
	})
	vm.Prepay(strides)
	// A cycle that was given up would be again.
	return isFinished || !vm.IsMarking && vm.stop == running && vm.Collect()
}

// collectSome takes a stride of a cycle each time that mayGoOn says so, and
// reports whether that finished the cycle.
func (vm *VM) collectSome(mayGoOn func() bool) (isFinished bool) {
	defer vm.endChore(Collecting, vm.beginChore())
	hasAllRoots := false
	if !vm.IsMarking {
		vm.StartCycle()
		vm.markRoots()
	}
	for vm.IsMarking {
		switch {
		case !vm.IsTraced():
			if !mayGoOn() {
				vm.endTurn()
				return false
			}
			if !vm.TraceStride() && !vm.IsTraced() {
				vm.suspendCollection()
				return false
			}
		case !hasAllRoots:
			hasAllRoots = true
			vm.Rescan()
			vm.markRoots()
		default:
			return vm.sweep()
		}
	}
	return false
}

// finishCycle reports whether there was a cycle under way, and it has been finished.
func (vm *VM) finishCycle() bool {
	return vm.IsMarking && vm.collectSome(func() bool { return true })
}

func (vm *VM) suspendCollection() {
	vm.Suspend()
	vm.endTurn()
}

// endTurn touches the fibers that will run on without a switch.
func (vm *VM) endTurn() {
	vm.touchFiber(vm.Fiber)
	for i := range vm.entries {
		vm.touchFiber(vm.entries[i].outerFiber)
	}
	vm.EndTurn()
}

func (vm *VM) touchFiber(fiber heap.Addr) {
	if fiber != 0 {
		vm.Touch(heap.FiberID.Of(fiber))
	}
}

// collectUnderStress ends the cycle under way as any other, frees all the rest
// of the garbage, and may leave a new cycle under way.
func (vm *VM) collectUnderStress() bool {
	if vm.finishCycle(); !vm.Collect() || vm.IsFull() {
		return false
	}
	vm.Rehearse(vm.markRoots)
	vm.endTurn()
	return true
}
