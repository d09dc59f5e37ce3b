package interp

import (
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/notice"
)

// Step says where a run is to pause next, besides breakpoints and errors.
type Step uint8

// The steps. Pause is StepIn, but outlasts the run.
const (
	Continue Step = iota
	StepIn
	StepOver
	StepOut
	Pause
)

// ErrorPolicy says which errors pause a run.
type ErrorPolicy uint8

// The policies.
const (
	NoErrors ErrorPolicy = iota
	UncaughtErrors
	AllErrors
)

type debugger struct {
	traps
	clock pauseClock

	breakpoints map[string]*moduleBreakpoints
	// moved names the modules whose breakpoints the host has yet to be told of.
	moved []string
	// sources is nil until it is needed.
	sources *sources

	errors ErrorPolicy
	// isPassing is true while an error that has had its pause is on its way out.
	isPassing bool

	step Step
	// task is that of the last pause, or nil. A step ends with its run.
	task *Task
	// A step over or out began in fiber origin, and ends once that has at most
	// so many frames. Only the functions in watched can run by then.
	origin  heap.Addr
	frames  int32
	watched map[*Function]bool

	// paused is the paused fiber, or zero. Of the entries, it is in the first
	// pausedEntries. pausedLine is that of its stop, if it is at one.
	paused        heap.Addr
	pausedEntries int
	pausedLine    int32
	// isHolding is true if the pause is that of Hold.
	isHolding bool
}

// Debug attaches a debugger, unless there is one, and sets its policy.
func (vm *VM) Debug(errors ErrorPolicy) {
	if vm.debugger == nil {
		vm.debugger = &debugger{breakpoints: map[string]*moduleBreakpoints{}}
	}
	if vm.debugger.errors = errors; errors == AllErrors {
		vm.setTraps()
	}
}

// IsDebugged reports whether a debugger is attached. The methods below need one.
func (vm *VM) IsDebugged() bool { return vm.debugger != nil }

// Detach removes the debugger.
func (vm *VM) Detach() {
	if vm.debugger.hasTraps {
		vm.setAllTraps(false)
	}
	vm.debugger = nil
}

// SetStep says where to pause next. Stepping over or out needs a paused VM.
func (vm *VM) SetStep(step Step) {
	d := vm.debugger
	d.step, d.watched = step, nil
	if d.isSteppingPast() {
		d.origin, d.frames, d.watched = d.paused, 0, map[*Function]bool{}
		vm.eachCall(d.paused, d.pausedEntries, func(c Call) bool {
			// An error can pause inside the core library, below the frame that is shown.
			if c.Fiber == d.paused && (d.frames > 0 || c.Fn.Stops != nil) {
				d.frames++
			}
			d.watched[c.Fn] = true
			return true
		})
		if step == StepOut {
			d.frames--
		}
	}
	if step != Continue {
		vm.setTraps()
	}
}

func (d *debugger) isSteppingPast() bool { return d.step == StepOver || d.step == StepOut }

// hitTrap deals with the trap at PC.
func (vm *VM) hitTrap() event {
	d, at := vm.debugger, vm.stopAtPC()
	d.atSafepoint()
	stops := at.fn.Stops
	for len(stops) > 1 {
		if half := len(stops) / 2; stops[half].Index <= at.index {
			stops = stops[half:]
		} else {
			stops = stops[:half]
		}
	}
	hits, step := d.breakpointsAt(at.fn, stops[0].Line), d.step
	if hits == nil && (step == Continue || d.paused != 0 || d.isSteppingPast() && !d.watched[at.fn]) {
		return vm.dropTrap()
	}
	if d.isSteppingPast() && vm.isBelowOrigin() {
		step = Continue
	}
	if step == Continue && hits == nil || d.paused != 0 {
		return vm.passTrap()
	}
	vm.hold(true)
	if d.pausedLine = stops[0].Line; stops[0].IsOuter {
		hits = notice.AppendField(hits, "outer")
	}
	return vm.pause(notice.Trapped, int(step), string(append(notice.AppendField(nil, at.fn.unit.module.name), hits...)), waitingToRetry)
}

// isBelowOrigin reports whether the running code is to be stepped past.
func (vm *VM) isBelowOrigin() bool {
	d := vm.debugger
	if vm.Fiber == d.origin {
		return vm.Depth-vm.Fiber.Fiber().Below > d.frames
	}
	return vm.isUnderWay(d.origin)
}

// isUnderWay reports whether a fiber runs, or waits for another or for the host.
func (vm *VM) isUnderWay(fiber heap.Addr) bool {
	leadsTo := func(from heap.Addr) bool {
		// Transfers can make the callers a cycle.
		for left := maxCallers; from != 0 && from != fiber && left > 0; left-- {
			from = callerOf(from)
		}
		return from == fiber
	}
	for i := range vm.entries {
		if leadsTo(vm.entries[i].outerFiber) {
			return true
		}
	}
	for _, task := range vm.tasks {
		if leadsTo(task.fiber) {
			return true
		}
	}
	return leadsTo(vm.Fiber)
}

// followControl keeps a step going after a fiber switch or the end of a run,
// or ends it with its own.
func (vm *VM) followControl() {
	switch d := vm.debugger; {
	case d.step == Pause || d.paused != 0:
	case len(vm.entries) == 0 && (d.task == nil || !d.task.IsSuspended()):
		vm.SetStep(Continue)
	case d.isSteppingPast() && !vm.isUnderWay(d.origin):
		vm.SetStep(StepIn)
	}
}

// pausesForError reports whether the error being raised is to pause the run.
func (vm *VM) pausesForError() bool {
	d := vm.debugger
	if d.errors == NoErrors || d.paused != 0 || d.isPassing {
		return false
	}
	// A host's method is taken to pass an error on.
	for i := range vm.entries {
		if outer := vm.entries[i].outerFiber; d.errors == UncaughtErrors && outer != 0 && vm.isTried(outer) {
			return false
		}
	}
	return d.errors == AllErrors || !vm.isTried(vm.Fiber)
}

// pauseForError keeps the error in its fiber, where it is bound to end up.
func (vm *VM) pauseForError(s signal, err Value) event {
	if s == overflowed {
		err = vm.NewShortString(stackOverflow)
	}
	vm.hold(false)
	vm.Fiber.Fiber().Error, vm.debugger.pausedLine = err, 0
	return vm.pause(notice.Raised, 0, "", s)
}

// pause gives the host control of the held fiber. after is the signal of the
// error to go on with, or else waitingToRetry.
func (vm *VM) pause(kind notice.Kind, number int, text string, after signal) event {
	d := vm.debugger
	vm.beginPause(vm.Fiber, len(vm.entries), nil)
	for i := range vm.entries {
		if task := vm.entries[i].task; task != nil {
			d.task = task
		}
	}
	vm.Callback.MayWait = true
	vm.notifyOfPause(kind, number, text)
	wait := waiting
	if after == waitingToRetry {
		wait = after
	}
	mayGoOn := vm.obey(wait)
	if !mayGoOn && vm.signal == wait {
		d.pausedEntries, vm.entry().task.afterPause = 0, after
		return failed
	}
	if vm.unpause(d); !mayGoOn {
		return failed
	}
	return vm.afterPause(after)
}

// Hold makes a pause of where a suspended task is, unless the VM is paused. With nil, it ends such a pause.
func (vm *VM) Hold(task *Task) {
	if d := vm.debugger; task != nil && d.paused == 0 {
		vm.beginPause(task.fiber, 0, task)
		d.pausedLine, d.isHolding = 0, true
	} else if task == nil && d.isHolding {
		vm.unpause(d)
	}
}

func (vm *VM) beginPause(fiber heap.Addr, entries int, task *Task) {
	d := vm.debugger
	if vm.tier != nil && !d.hasTraps {
		// The host may assign to the locals of frames that generated code is running.
		vm.tier.Discard()
	}
	d.paused, d.pausedEntries, d.task = fiber, entries, task
}

// unpause takes a debugger that may have been detached during its pause.
func (vm *VM) unpause(d *debugger) {
	if d.paused, d.isHolding = 0, false; d == vm.debugger && d.step != Continue {
		// What ran during the pause has dropped traps.
		vm.setTraps()
	}
}

// endPause follows the taking of a task's fiber. It returns what afterPause
// needs, or noSignal if the task was not in a pause.
func (vm *VM) endPause(task *Task, fiber heap.Addr) (after signal) {
	if d := vm.debugger; d != nil && d.paused == fiber {
		vm.unpause(d)
	}
	after, task.afterPause = task.afterPause, noSignal
	return after
}

func (vm *VM) afterPause(after signal) event {
	if after == waitingToRetry {
		return vm.passTrap()
	}
	if d := vm.debugger; d != nil {
		d.isPassing = true
		vm.cutSliceShort()
	}
	vm.send(after, vm.Fiber.Fiber().Error)
	return failed
}
