package interp

import "wrenwasm/core/internal/heap"

// A charge is an entry that runs no code. The host holds one open around work of
// its own that a script has caused, and the entries within it share its time.

// OpenCharge begins a charge that has had so many milliseconds already, or with
// a negative number, goes on with the time of the entry that ended last.
func (vm *VM) OpenCharge(spent float64) {
	stalled := vm.clock.stalled
	vm.begin(nil)
	e, limit := vm.entry(), vm.config.TimeLimit
	if e.isCharge = true; !vm.Callback.IsTimed {
		vm.startClock()
	}
	if spent < 0 {
		vm.clock.stalled, e.started = stalled, vm.lastStarted
	} else {
		e.started -= spent
	}
	if limit > 0 {
		if e.deadline = min(e.deadline, e.started+limit); spent > limit {
			vm.stopWith(outOfTime)
		}
	}
}

// IsInCharge reports whether the innermost entry is a charge.
func (vm *VM) IsInCharge() bool { return len(vm.entries) > 0 && vm.entry().isCharge }

// CloseCharge ends the innermost entry, a charge, and returns all that it has spent.
func (vm *VM) CloseCharge() float64 {
	vm.clock.advance(vm.config.Host.Now(), taskTime)
	spent := max(vm.clock.now()-vm.entry().started, 0)
	vm.entry().hasSuspended = vm.HasSuspended
	vm.end(heap.Null, Success)
	return spent
}

// PollForHost checks the limits in the middle of the host's work for the innermost
// entry. If that has to stop, it returns why.
func (vm *VM) PollForHost() (reason string) {
	switch {
	case vm.mayWorkOn():
		return ""
	case vm.stop == outOfMemory:
		return vm.OutOfMemory.Text()
	}
	return stopMessages[vm.stop]
}

// StopForMemory ends the entries under way as if they had met the memory limit.
// What the host looks at in a debugger's pause is not their doing.
func (vm *VM) StopForMemory() {
	if len(vm.entries) > 0 && (vm.debugged == nil || vm.debugged.paused == 0) {
		vm.stopWith(outOfMemory)
	}
}
