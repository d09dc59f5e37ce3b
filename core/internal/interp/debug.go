package interp

import (
	"math"
	"slices"
	"strconv"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
)

// A debugger costs the dispatch loop nothing. It sets bytecode.Trap in the
// instructions at which it may want to pause, and keeps generated code away
// for as long as there are any.
//
// To go past a trap, it takes the trap out and ends the fuel. Control cannot
// come back to that instruction without a safepoint, which puts the trap back.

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

type breakpoint struct {
	module string
	// found is where the latest code has moved line to, or zero.
	line, found int32
}

type debugger struct {
	breakpoints []breakpoint
	hasMoved    bool
	errors      ErrorPolicy
	// isPassing is true while an error that has had its pause is on its way out.
	isPassing bool

	step Step
	// task is that of the last pause, or nil. A step ends with its run.
	task *Task
	// A step over or out began in fiber origin, and ends once that has at most
	// so many frames. Only the functions in watched can run by then.
	origin  heap.Addr
	frames  int32
	watched []*Function

	// lifted is the function that lacks the trap at liftedAt, or nil.
	lifted   *Function
	liftedAt *bytecode.Instr
	hasTraps bool

	// paused is the paused fiber, or zero. Of the entries, it is in the first
	// pausedEntries. pausedLine is that of its stop, if it is at one.
	paused        heap.Addr
	pausedEntries int
	pausedLine    int32
}

// Debug attaches a debugger, unless there is one, and sets its policy.
func (vm *VM) Debug(errors ErrorPolicy) {
	if vm.debugger == nil {
		vm.debugger = &debugger{}
	}
	vm.debugger.errors = errors
	if vm.debugger.hasTraps || errors == AllErrors {
		vm.setTraps()
	}
}

// IsDebugged reports whether a debugger is attached. The methods below need one.
func (vm *VM) IsDebugged() bool { return vm.debugger != nil }

// Detach removes the debugger.
func (vm *VM) Detach() {
	vm.debugger.breakpoints, vm.debugger.step, vm.debugger.errors = nil, Continue, NoErrors
	vm.setTraps()
	vm.debugger = nil
}

// SetBreakpoint adds a breakpoint, unless it exists, or removes it. It returns
// the line that it has moved to, or zero if there is no code for it.
func (vm *VM) SetBreakpoint(module string, line int32, isSet bool) int32 {
	d := vm.debugger
	for i, b := range d.breakpoints {
		if b.line == line && b.module == module {
			if !isSet {
				d.breakpoints = append(d.breakpoints[:i], d.breakpoints[i+1:]...)
				vm.setTraps()
			}
			return b.found
		}
	}
	if !isSet {
		return 0
	}
	b := breakpoint{module: module, line: line}
	b.found = vm.placeOf(&b)
	d.breakpoints = append(d.breakpoints, b)
	vm.setTraps()
	return b.found
}

// placeOf returns the line that a breakpoint has in its module's present code, or zero.
func (vm *VM) placeOf(b *breakpoint) (place int32) {
	// Code that a reload or an unload has replaced may linger, and has no say.
	m, reloaded := vm.modules.byName[b.module], 0
	hasSay := func(fn *Function) bool {
		return fn != nil && fn.StopLines != nil && fn.unit.module == m && !fn.unit.isRejected && fn.unit.serial >= reloaded
	}
	for _, fn := range vm.functions.all {
		if hasSay(fn) && fn.unit.isReload {
			reloaded = fn.unit.serial
		}
	}
	for _, fn := range vm.functions.all {
		if found := b.lineIn(fn); hasSay(fn) && found != 0 && (place == 0 || found < place) {
			place = found
		}
	}
	return place
}

// placeBreakpoints takes back the moves that rejected code has caused.
func (vm *VM) placeBreakpoints() {
	d := vm.debugger
	for i := range d.breakpoints {
		b := &d.breakpoints[i]
		vm.moveBreakpoint(b, vm.placeOf(b))
	}
}

// moveBreakpoint gives a breakpoint its line. If that is new, the next safepoint tells the host.
func (vm *VM) moveBreakpoint(b *breakpoint, line int32) {
	if line != b.found {
		b.found, vm.debugger.hasMoved, vm.Fuel = line, true, -1
	}
}

// lineIn returns the line that the breakpoint has in the source of fn, or zero.
func (b *breakpoint) lineIn(fn *Function) int32 {
	if fn == nil || fn.StopLines == nil || fn.unit.module.name != b.module {
		return 0
	}
	return fn.StopLines.Next(b.line)
}

// SetStep says where to pause next. Stepping over or out needs a paused VM.
func (vm *VM) SetStep(step Step) {
	d := vm.debugger
	if step == Continue && d.step == Continue {
		return
	}
	d.step, d.watched = step, nil
	if d.isSteppingPast() {
		d.origin, d.frames = d.paused, 0
		vm.eachCall(d.paused, d.pausedEntries, func(c call) bool {
			// An error can pause inside the core library, below the frame that is shown.
			if c.fiber == d.paused && (d.frames > 0 || c.fn.Stops != nil) {
				d.frames++
			}
			if !slices.Contains(d.watched, c.fn) {
				d.watched = append(d.watched, c.fn)
			}
			return true
		})
		if step == StepOut {
			d.frames--
		}
	}
	vm.setTraps()
}

func (d *debugger) isSteppingPast() bool { return d.step == StepOver || d.step == StepOut }

// setTraps brings all code into line with the breakpoints and the step.
func (vm *VM) setTraps() {
	d := vm.debugger
	// Generated code catches some errors by itself.
	hasTraps := len(d.breakpoints) > 0 || d.step != Continue || d.errors == AllErrors
	if hasTraps && !d.hasTraps && vm.tier != nil {
		vm.tier.Discard()
	}
	d.hasTraps, d.lifted = hasTraps, nil
	vm.watchTier()
	for _, fn := range vm.functions.all {
		if fn != nil && fn.Stops != nil {
			d.setTrapsIn(fn)
		}
	}
}

func (d *debugger) setTrapsIn(fn *Function) {
	code := fn.Instrs()
	trap := func(stop bytecode.Stop) {
		code[stop.Index].Op |= bytecode.Trap
		// A comparison would jump straight past it.
		code[max(stop.Index-1, 0)].Flags &^= feedsJump
	}
	isWatched := d.step != Continue && (!d.isSteppingPast() || slices.Contains(d.watched, fn))
	for _, stop := range fn.Stops {
		if code[stop.Index].Op &^= bytecode.Trap; isWatched {
			trap(stop)
		}
	}
	for i := range d.breakpoints {
		if line := d.breakpoints[i].lineIn(fn); line != 0 {
			for _, stop := range fn.Stops {
				if stop.Line == line {
					trap(stop)
				}
			}
		}
	}
}

// debugLinked follows the linking of a function.
func (vm *VM) debugLinked(fn *Function) {
	d := vm.debugger
	for i := range d.breakpoints {
		b := &d.breakpoints[i]
		if found := b.lineIn(fn); found != 0 {
			vm.moveBreakpoint(b, found)
		}
	}
	d.setTrapsIn(fn)
}

// atSafepoint reports whether the debugger has something to tell the host.
func (d *debugger) atSafepoint() bool {
	if d.lifted != nil && !d.lifted.IsFreed {
		d.liftedAt.Op |= bytecode.Trap
	}
	d.lifted, d.isPassing = nil, false
	return d.hasMoved
}

// hitTrap deals with the trap at PC.
func (vm *VM) hitTrap() event {
	d, fn := vm.debugger, vm.Function(vm.FP.Link().Code)
	if d.atSafepoint(); d.paused != 0 {
		return vm.passTrap()
	}
	stops, index := fn.Stops, int32(fn.Addr.InstrIndex(vm.PC))
	for len(stops) > 1 {
		if half := len(stops) / 2; stops[half].Index <= index {
			stops = stops[half:]
		} else {
			stops = stops[:half]
		}
	}
	line, hits := stops[0].Line, ""
	for i := range d.breakpoints {
		if b := &d.breakpoints[i]; b.lineIn(fn) == line {
			hits += strconv.Itoa(int(b.line)) + "\x00"
		}
	}
	step := d.step
	if d.isSteppingPast() && vm.isBelowOrigin() {
		step = Continue
	}
	if step == Continue && hits == "" {
		return vm.passTrap()
	}
	vm.hold(true)
	d.pausedLine = line
	if stops[0].IsOuter {
		hits += "outer\x00"
	}
	return vm.pause(Trapped, int(step), string(appendField(nil, fn.unit.module.name))+hits, waitingToRetry)
}

// passTrap lets the instruction at PC run.
func (vm *VM) passTrap() event {
	if in := vm.PC.Instr(); in.Op&bytecode.Trap != 0 {
		d := vm.debugger
		d.atSafepoint()
		d.lifted, d.liftedAt = vm.Function(vm.FP.Link().Code), in
		in.Op &^= bytecode.Trap
		vm.cutSliceShort()
	}
	return proceed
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
	return vm.pause(Raised, 0, "", s)
}

// pause gives the host control of the held fiber. after is the signal of the
// error to go on with, or else waitingToRetry.
func (vm *VM) pause(notice Notice, number int, text string, after signal) event {
	d := vm.debugger
	if vm.tier != nil && !d.hasTraps {
		// The host may assign to the locals of frames that generated code is running.
		vm.tier.Discard()
	}
	d.paused, d.pausedEntries, d.task = vm.Fiber, len(vm.entries), nil
	for i := range vm.entries {
		if task := vm.entries[i].task; task != nil {
			d.task = task
		}
	}
	vm.Callback.MayWait = true
	vm.notifyOffTheClock(notice, number, text)
	wait := waiting
	if after == waitingToRetry {
		wait = after
	}
	mayGoOn := vm.obey(wait)
	if !mayGoOn && vm.signal == wait {
		d.pausedEntries, vm.entry().task.afterPause = 0, after
		return failed
	}
	if d.paused = 0; !mayGoOn {
		return failed
	}
	return vm.afterPause(after)
}

// endPause follows the taking of a task's fiber. It returns what afterPause
// needs, or noSignal if the task was not in a pause.
func (vm *VM) endPause(task *Task, fiber heap.Addr) (after signal) {
	if d := vm.debugger; d != nil && d.paused == fiber {
		d.paused = 0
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

// notifyOffTheClock keeps the time that the host takes from counting towards any entry's limit.
func (vm *VM) notifyOffTheClock(notice Notice, number int, text string) {
	deadline := vm.entry().deadline
	vm.entry().deadline = math.Inf(1)
	vm.clock.advance(vm.config.Host.Now(), 0)
	began := vm.clock.now()
	vm.Notify(notice, number, text)
	vm.clock.advance(vm.config.Host.Now(), 0)
	vm.entry().deadline = deadline
	away := max(vm.clock.now()-began, 0)
	for i := range vm.entries {
		vm.entries[i].started += away
		vm.entries[i].deadline += away
	}
}
