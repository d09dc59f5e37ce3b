package interp

import "wrenwasm/core/internal/heap"

// Debugger decides where a run pauses. See package debugger.
type Debugger interface {
	// NeedsTraps is asked when code is hot. If it needs none, they go and generated code returns.
	NeedsTraps() bool
	// AtTrap gets a stop of the running function. It returns what DropTrap, PassTrap or PauseAtTrap does.
	AtTrap(fn *Function, index int32) Outcome
	// PausesForError is asked as an error is raised outside a pause. If so, PausedForError is its notice.
	PausesForError() bool
	PausedForError()
	// Unpaused follows a pause.
	Unpaused()
	// ControlMoved follows a switch of fibers, and the end or the cancelling of a run.
	ControlMoved()

	// Linked follows the linking of a function that has stops.
	Linked(fn *Function)
	// Swept follows a collection, which may have freed functions.
	Swept()
	// Reloaded follows a reload that has moved lines, or whose code has been rejected.
	Reloaded()
	// TellNews comes at the safepoint after NoteNews. The running fiber is held for it.
	TellNews()
}

// Debugged is what a Debugger may do to its VM.
type Debugged struct {
	vm       *VM
	debugger Debugger
	traps    traps
	clock    pauseClock
	hasNews  bool
	// isPassing is true while an error that has had its pause is on its way out.
	isPassing bool

	// paused is the paused fiber, or zero. Of the entries, it is in the first pausedEntries.
	paused        heap.Addr
	pausedEntries int
	// task is that of the last pause, or nil.
	task *Task
	// isHolding is true if the pause is that of Hold.
	isHolding bool
}

// Debug attaches a debugger to a VM that has none.
func Debug(vm *VM, debugger Debugger) *Debugged {
	vm.debugged = &Debugged{vm: vm, debugger: debugger}
	return vm.debugged
}

// Detach removes the debugger and its traps. It may be called during a pause.
func (d *Debugged) Detach() {
	if d.traps.areSet {
		d.setAllTraps(false)
	}
	d.vm.debugged, d.paused = nil, 0
}

// NoteNews brings on a safepoint, and TellNews with it.
func (d *Debugged) NoteNews() { d.hasNews, d.vm.Fuel = true, -1 }

// Paused returns the paused fiber, or zero.
func (d *Debugged) Paused() heap.Addr { return d.paused }

// EachPausedCall visits the frames of the pause, innermost first and while visit returns true.
func (d *Debugged) EachPausedCall(visit func(Call) bool) {
	d.vm.eachCall(d.paused, d.pausedEntries, visit)
}

// IsRunOver reports whether nothing runs, and the run that paused last cannot be resumed.
func (d *Debugged) IsRunOver() bool {
	return len(d.vm.entries) == 0 && (d.task == nil || !d.task.IsSuspended())
}

// IsUnderWay reports whether a fiber runs, or waits for another or for the host.
func (d *Debugged) IsUnderWay(fiber heap.Addr) bool {
	vm := d.vm
	leadsTo := func(from heap.Addr) bool {
		// Transfers can make the callers a cycle.
		for left := maxCallers; from != 0 && from != fiber && left > 0; left-- {
			from = CallerOf(from)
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

// WillCatchError reports whether a script would catch an error in the running
// fiber. A host's method is taken to pass an error on.
func (d *Debugged) WillCatchError() bool {
	vm := d.vm
	for i := range vm.entries {
		if outer := vm.entries[i].outerFiber; outer != 0 && vm.isTried(outer) {
			return true
		}
	}
	return vm.isTried(vm.Fiber)
}

func (d *Debugged) pausesForError() bool {
	return d.paused == 0 && !d.isPassing && d.debugger.PausesForError()
}

// pauseForError keeps the error in its fiber, where it is bound to end up.
func (d *Debugged) pauseForError(s signal, err Value) event {
	vm := d.vm
	if s == overflowed {
		err = vm.NewShortString(stackOverflow)
	}
	vm.hold(false)
	vm.Fiber.Fiber().Error = err
	return d.pause(d.debugger.PausedForError, s)
}

// PauseAtTrap pauses for as long as notify takes, or until the task is resumed if
// the host calls Wait. The instruction at PC then runs.
func (d *Debugged) PauseAtTrap(notify func()) Outcome {
	d.vm.hold(true)
	return Outcome(d.pause(notify, waitingToRetry))
}

// pause gives the host control of the held fiber. after is the signal of the
// error to go on with, or else waitingToRetry.
func (d *Debugged) pause(notify func(), after signal) event {
	vm := d.vm
	d.beginPause(vm.Fiber, len(vm.entries), nil)
	for i := range vm.entries {
		if task := vm.entries[i].task; task != nil {
			d.task = task
		}
	}
	vm.Callback.MayWait = true
	d.notifyOfPause(notify)
	wait := waiting
	if after == waitingToRetry {
		wait = after
	}
	mayGoOn := vm.obey(wait)
	if !mayGoOn && vm.signal == wait {
		d.pausedEntries, vm.entry().task.afterPause = 0, after
		return failed
	}
	if d.unpause(); !mayGoOn {
		return failed
	}
	return vm.afterPause(after)
}

// Hold makes a pause of where a suspended task is. The VM must not be paused.
func (d *Debugged) Hold(task *Task) {
	d.beginPause(task.fiber, 0, task)
	d.isHolding = true
}

// EndHold ends the pause, if it is that of Hold.
func (d *Debugged) EndHold() {
	if d.isHolding {
		d.unpause()
	}
}

func (d *Debugged) beginPause(fiber heap.Addr, entries int, task *Task) {
	if !d.traps.areSet {
		// The host may assign to the locals of frames that generated code is running.
		d.vm.discardCode()
	}
	d.paused, d.pausedEntries, d.task = fiber, entries, task
}

// unpause allows for a debugger that has been detached during its pause.
func (d *Debugged) unpause() {
	if d.paused, d.isHolding = 0, false; d == d.vm.debugged {
		d.debugger.Unpaused()
	}
}

// endPause follows the taking of a task's fiber. It returns what afterPause
// needs, or noSignal if the task was not in a pause.
func (vm *VM) endPause(task *Task, fiber heap.Addr) (after signal) {
	if d := vm.debugged; d != nil && d.paused == fiber {
		d.unpause()
	}
	after, task.afterPause = task.afterPause, noSignal
	return after
}

// afterPause may find another debugger than the pause had, or none.
func (vm *VM) afterPause(after signal) event {
	switch d := vm.debugged; {
	case after == waitingToRetry && d == nil:
		return proceed
	case after == waitingToRetry:
		return event(d.PassTrap())
	case d != nil:
		d.isPassing = true
		vm.cutSliceShort()
	}
	vm.send(after, vm.Fiber.Fiber().Error)
	return failed
}
