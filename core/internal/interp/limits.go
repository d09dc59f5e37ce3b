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

var stopMessages = [...]string{
	halted:         "The host stopped the run.",
	outOfTime:      "Time limit exceeded.",
	interrupted:    "Interrupted.",
	outOfMemory:    "Out of memory.",
	tooManyEntries: "Too many nested calls from the host.",
}

const (
	// timedSlice is the fuel between safepoints when there is a clock to watch:
	// a few milliseconds of interpreting, or half of one in generated code.
	// Otherwise they only let the engine switch to better machine code.
	timedSlice, untimedSlice = 150_000, 400_000
	// In milliseconds: how often the host is asked whether to interrupt, and
	// how long a task runs before it pauses.
	interruptInterval = 1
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
	vm.Callback.IsTimed, e.started, e.deadline = true, vm.config.Host.Now(), math.Inf(1)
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
func (vm *VM) mayContinue() bool {
	if len(vm.entries) == 0 {
		return true
	}
	if e := vm.entry(); vm.Callback.IsTimed && vm.stop == running {
		now := vm.config.Host.Now()
		switch {
		case now > e.deadline:
			vm.stopWith(outOfTime)
		case vm.config.PollsInterrupt && now-vm.lastPoll >= interruptInterval:
			vm.lastPoll = now
			if vm.config.Host.Interrupted() {
				vm.stopWith(interrupted)
			}
		}
		if e.task != nil && now-e.started > taskSlice {
			e.isDueToPause, vm.Fuel = true, -1
		}
	}
	if vm.Callback.IsHalted {
		vm.stopWith(halted)
	}
	return vm.stop == running
}

// refuel is the safepoint. The instruction at PC has yet to run. It returns
// false if that instruction must wait, or never run.
func (vm *VM) refuel() bool {
	if vm.WantsCollection {
		vm.save(true)
		if vm.Collect() && vm.IsFull() && !vm.isRecovering() {
			vm.stopWith(outOfMemory)
		}
	}
	// In WebAssembly, Go's collector finishes a cycle only if it is given a turn.
	if vm.refuels++; vm.refuels == 0 {
		runtime.Gosched()
	}
	if !vm.mayContinue() {
		return false
	}
	if vm.entry().isDueToPause {
		vm.send(paused, heap.Null)
		return false
	}
	if vm.Fuel = untimedSlice; vm.Callback.IsTimed {
		vm.Fuel = timedSlice
	}
	return true
}

// isRecovering reports whether a module body is about to start. It may be the
// one that lets go of what fills the heap, so it gets that far in any case.
func (vm *VM) isRecovering() bool {
	link := vm.FP.Link()
	return link.Return == 0 && vm.PC == link.Code.InstrAddr(0) && vm.Fiber.Fiber().Mode == heap.RootFiber
}

// withRoom makes an attempt, and if that is refused, collects and makes
// another. When it returns Fail, there is an error or the run has to stop.
// The running fiber, if any, must have been saved.
func (vm *VM) withRoom(attempt func() Value) Value {
	result := attempt()
	if result == heap.Fail && vm.signal == noSignal && vm.stop == running {
		if vm.Collect() {
			result = attempt()
		}
		if result == heap.Fail && vm.signal == noSignal {
			vm.stopWith(outOfMemory)
		}
	}
	return result
}
