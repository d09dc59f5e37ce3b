package interp

import (
	"math"
	"runtime"

	"wrenwasm/core/internal/heap"
)

// stopReason is why a run ends whatever the script does about it.
type stopReason uint8

const (
	running stopReason = iota
	halted
	outOfTime
	interrupted
	outOfMemory
	tooManyEntries
)

// Hosts tell the limits apart by these.
const (
	timeLimitExceeded  = "Time limit exceeded."
	interruptedByHost  = "Interrupted."
	tooManyNestedCalls = "Too many nested calls from the host."
)

// The message for outOfMemory is Heap.OutOfMemory.
var stopMessages = [...]string{
	halted:         "The host stopped the run.",
	outOfTime:      timeLimitExceeded,
	interrupted:    interruptedByHost,
	tooManyEntries: tooManyNestedCalls,
}

const (
	// timedSlice is the fuel between safepoints when there is a clock to watch:
	// about a millisecond of interpreting, and still well under fifty if every
	// instruction misses the processor's cache. UntimedSlice is for when there
	// is none, and they only let the engine switch to better machine code.
	timedSlice, UntimedSlice = 40_000, 400_000
	// In milliseconds: how often the host is asked whether to interrupt, how
	// often Go's collector gets a turn, and how long a task runs before it pauses.
	interruptInterval = 1
	goTurnInterval    = 4
	taskSlice         = 10
)

func (vm *VM) stopWith(reason stopReason) {
	if vm.stop == running {
		vm.stop = reason
	}
	vm.Fuel = -1
}

func (vm *VM) startClock() {
	e := vm.entry()
	if vm.clock.advance(vm.config.Host.Now(), callbackTime); len(vm.entries) == 1 {
		// A clock that is frozen during runs may have been set right between them.
		vm.clock.stalled = 0
	}
	vm.Callback.IsTimed, e.started, e.deadline = true, vm.clock.now(), math.Inf(1)
	e.pausesAt, vm.Fuel = vm.clock.busy+taskSlice, min(vm.Fuel, timedSlice)
	if limit := vm.config.TimeLimit; limit > 0 {
		e.deadline = e.started + limit
		if e.task != nil {
			e.deadline -= e.task.spent
		}
		if outer := len(vm.entries) - 2; outer >= 0 {
			e.deadline = min(e.deadline, vm.entries[outer].deadline)
		}
	}
}

// mayContinue checks the time limit and the host's wishes. Outside an entry
// there is nothing to stop.
func (vm *VM) mayContinue() bool { return vm.poll(0) }

// mayWorkOn is mayContinue from the middle of a long operation.
func (vm *VM) mayWorkOn() bool {
	vm.isSliceCutShort = true
	return vm.poll(longWorkTime)
}

// WorkRegardless charges for work that has to be finished even if the run is to stop.
func (vm *VM) WorkRegardless(n int) {
	if vm.stop == running {
		vm.Work(n)
	}
}

// poll is mayContinue after work that takes at least workTime.
func (vm *VM) poll(workTime float64) bool {
	if len(vm.entries) == 0 {
		return true
	}
	if e, c := vm.entry(), &vm.clock; vm.Callback.IsTimed && vm.stop == running {
		c.advance(vm.config.Host.Now(), workTime)
		switch {
		case c.now() > e.deadline:
			vm.stopWith(outOfTime)
		case vm.config.PollsInterrupt && c.busy-vm.lastPoll >= interruptInterval:
			vm.lastPoll = c.busy
			if vm.config.Host.Interrupted() {
				vm.stopWith(interrupted)
			}
		}
		if c.busy-vm.lastGoTurn >= goTurnInterval {
			vm.giveGoATurn()
		}
		if e.task != nil && c.busy > e.pausesAt {
			e.isDueToPause, vm.Fuel = true, -1
		}
	}
	if vm.Callback.IsHalted {
		vm.stopWith(halted)
	}
	return vm.stop == running
}

// giveGoATurn lets Go's collector run, which in WebAssembly it otherwise hardly
// does. The rarer its turns are, the longer it takes over each.
func (vm *VM) giveGoATurn() {
	vm.lastGoTurn = vm.clock.busy
	runtime.Gosched()
}

// refuel is the safepoint. The instruction at PC has yet to run. It returns
// false if that instruction must wait, or never run.
func (vm *VM) refuel() bool {
	// A cycle goes on even if nothing is allocated, or the barrier would stay in force.
	if vm.WantsCollection || vm.IsMarking || !heap.GoHasRoom(0) {
		vm.save(true)
		hasRoom := heap.GoHasRoom(0) && vm.CollectInPassing()
		// What is left of a suspended collection may take all of a run's time.
		hasRoom = hasRoom || vm.WasSuspended() && vm.isRecovering()
		if !hasRoom && !vm.MakeRoom(func() bool { return !vm.IsFull() && heap.GoHasRoom(0) }) && !vm.isRecovering() {
			vm.stopWith(outOfMemory)
		}
	}
	vm.followDepth()
	if vm.refuels++; vm.refuels == 0 {
		vm.giveGoATurn()
	}
	sliceTime := interpretedSliceTime
	if vm.isSliceCutShort {
		sliceTime = 0
	} else if vm.Exit != 0 {
		sliceTime = generatedSliceTime
	}
	vm.isSliceCutShort, vm.Exit = false, 0
	if !vm.poll(sliceTime) {
		return false
	}
	if vm.entry().isDueToPause {
		vm.send(paused, heap.Null)
		return false
	}
	if vm.Fuel = UntimedSlice; vm.Callback.IsTimed {
		vm.Fuel = timedSlice
	}
	if (vm.debugged != nil || vm.profiler != nil) && vm.toolsWantControl() {
		vm.send(inspected, heap.Null)
		return false
	}
	return true
}

// isRecovering reports whether a module body is about to start. It may be the
// one that lets go of what fills the heap, so it gets that far in any case.
func (vm *VM) isRecovering() bool {
	link := vm.FP.Link()
	return link.Return == 0 && vm.PC == link.Code.InstrAddr(0) && vm.Fiber.Fiber().Mode == heap.RootFiber
}

// MakeRoom frees memory until fits returns true, and reports whether it did.
// Nothing runs out of memory without having come here. See Collect for who may
// call it.
func (vm *VM) MakeRoom(fits func() bool) bool {
	// A whole collection would throw away what earlier runs have marked.
	if vm.finishCycle() && fits() {
		return true
	}
	for vm.Collect() {
		if fits() {
			return true
		}
		// Shedding shrinks frames, which the next collection takes note of.
		if vm.stop != running || !vm.shed() && !vm.CompactStacks() {
			break
		}
	}
	return false
}

// requireRoom stops the run unless fits is true, or MakeRoom can make it so.
func (vm *VM) requireRoom(fits func() bool) {
	if !fits() && !vm.MakeRoom(fits) {
		vm.stopWith(outOfMemory)
	}
}

// withRoom makes an attempt, and if that is refused, makes room for another.
// When it returns Fail, there is an error or the run has to stop. The running
// fiber, if any, must have been saved.
func (vm *VM) withRoom(attempt func() Value) (result Value) {
	vm.requireRoom(func() bool {
		result = attempt()
		return result != heap.Fail || vm.signal != noSignal || vm.stop != running
	})
	return result
}
