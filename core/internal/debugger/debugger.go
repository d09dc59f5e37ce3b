// Package debugger decides where a run pauses, and describes a paused VM to the host.
//
// The VM has the mechanisms: a trap at each statement, which it keeps only while they
// are needed, and a pause, in which a fiber is held and no time counts. This package has
// the policy, which is breakpoints, steps and errors, and what a pause shows.
//
// The host may do anything during a notice, including Detach. So nothing here is
// kept across one, and frames are found anew after an evaluation.
//
// It never writes an instruction, switches a fiber or moves a deadline. Only Evaluate
// runs Wren code, or stores into what a script can see.
//
// # Interface
//
// The VM calls it as an [interp.Debugger], at times for an [interp.Outcome]. It acts on
// the VM through the [interp.Debugged] that [interp.Debug] returns, to which it passes
// an [interp.Task] and from which it gets an [interp.Status]. Variables makes a list,
// with [interp.VM.NewList], [interp.VM.NewString] and [interp.VM.Append]. Evaluate
// assigns to variables, after [interp.VM.Abandon]. It only reads the rest:
//
//   - Where the run is: [interp.VM.Fiber], [interp.VM.Depth], [interp.Call],
//     [interp.CallerOf].
//   - Code: [interp.VM.Functions], [interp.VM.Function], [interp.Function.Addr],
//     [interp.Function.Instrs], [interp.Function.Class], [interp.Function.ClassName],
//     [interp.Function.Module], [interp.Function.Version], [interp.Version],
//     [interp.VM.Signature].
//   - Modules: [interp.VM.Module], [interp.Module.Name], [interp.Module.Variables],
//     [interp.Module.LastReload].
//   - Classes: [interp.VM.Info], [interp.VM.IsClass], [interp.VM.ClassOf],
//     [interp.VM.ClassName], [interp.VM.FieldNames], [interp.VM.DeclaredFields],
//     [interp.VM.FieldSlot], [interp.Statics].
//
// It imports bytecode, heap, interp, notice and syntax.
package debugger

import (
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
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

// Debugger belongs to one VM, from Attach until Detach.
type Debugger struct {
	vm       *interp.VM
	debugged *interp.Debugged
	notify   notice.Func

	breakpoints map[string]*moduleBreakpoints
	// moved names the modules whose breakpoints the host has yet to be told of.
	moved []string
	// sources is nil until it is needed.
	sources *sources

	errors ErrorPolicy
	step   Step
	// A step over or out began in fiber origin, and ends once that has at most
	// so many frames. Only the functions in watched can run by then.
	origin  heap.Addr
	frames  int32
	watched map[*interp.Function]bool

	// pausedLine is that of the pause's stop, if it is at one.
	pausedLine int32
}

var _ interp.Debugger = (*Debugger)(nil)

// Attach is for a VM that has no debugger.
func Attach(vm *interp.VM, notify notice.Func) *Debugger {
	d := &Debugger{vm: vm, notify: notify, breakpoints: map[string]*moduleBreakpoints{}}
	d.debugged = interp.Debug(vm, d)
	return d
}

// Detach removes the debugger, which is then never paused.
func (d *Debugger) Detach() { d.debugged.Detach() }

// PauseOn says which errors pause a run.
func (d *Debugger) PauseOn(errors ErrorPolicy) {
	if d.errors = errors; errors == AllErrors {
		d.debugged.SetTraps()
	}
}

// SetStep says where to pause next. Stepping over or out needs a paused VM.
func (d *Debugger) SetStep(step Step) {
	d.step, d.watched = step, nil
	if d.isSteppingPast() {
		d.origin, d.frames, d.watched = d.debugged.Paused(), 0, map[*interp.Function]bool{}
		d.debugged.EachPausedCall(func(c interp.Call) bool {
			// An error can pause inside the core library, below the frame that is shown.
			if c.Fiber == d.origin && (d.frames > 0 || c.Fn.Stops != nil) {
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
		d.debugged.SetTraps()
	}
}

func (d *Debugger) isSteppingPast() bool { return d.step == StepOver || d.step == StepOut }

// Hold makes a pause of where a suspended task is, unless the VM is paused. With nil, it ends such a pause.
func (d *Debugger) Hold(task *interp.Task) {
	if task == nil {
		d.debugged.EndHold()
	} else if !d.IsPaused() {
		d.debugged.Hold(task)
		d.pausedLine = 0
	}
}

// ChargeNotice says whether the notice under way is the run's own work, such as a
// condition. It returns false if the run has to stop.
func (d *Debugger) ChargeNotice(isCharged bool) bool { return d.debugged.ChargeNotice(isCharged) }

// NeedsTraps implements interp.Debugger, as the methods below do.
func (d *Debugger) NeedsTraps() bool {
	// Generated code catches some errors by itself.
	return len(d.breakpoints) > 0 || d.step != Continue || d.errors == AllErrors
}

// AtTrap pauses for a breakpoint or the end of a step.
func (d *Debugger) AtTrap(fn *interp.Function, index int32) interp.Outcome {
	stops := fn.Stops
	for len(stops) > 1 {
		if half := len(stops) / 2; stops[half].Index <= index {
			stops = stops[half:]
		} else {
			stops = stops[:half]
		}
	}
	hits, step := d.breakpointsAt(fn, stops[0].Line), d.step
	if hits == nil && (step == Continue || d.IsPaused() || d.isSteppingPast() && !d.watched[fn]) {
		return d.debugged.DropTrap()
	}
	if d.isSteppingPast() && d.isBelowOrigin() {
		step = Continue
	}
	if step == Continue && hits == nil || d.IsPaused() {
		return d.debugged.PassTrap()
	}
	if d.pausedLine = stops[0].Line; stops[0].IsOuter {
		hits = notice.AppendField(hits, "outer")
	}
	text := string(append(notice.AppendField(nil, fn.Module().Name()), hits...))
	return d.debugged.PauseAtTrap(func() { d.notify(notice.Trapped, int(step), text) })
}

// isBelowOrigin reports whether the running code is to be stepped past.
func (d *Debugger) isBelowOrigin() bool {
	if vm := d.vm; vm.Fiber == d.origin {
		return vm.Depth-vm.Fiber.Fiber().Below > d.frames
	}
	return d.debugged.IsUnderWay(d.origin)
}

// PausesForError follows the ErrorPolicy.
func (d *Debugger) PausesForError() bool {
	return d.errors == AllErrors || d.errors == UncaughtErrors && !d.debugged.WillCatchError()
}

// PausedForError tells the host.
func (d *Debugger) PausedForError() {
	d.pausedLine = 0
	d.notify(notice.Raised, 0, "")
}

// Unpaused puts back, for a step, the traps that what ran during the pause has dropped.
func (d *Debugger) Unpaused() {
	if d.step != Continue {
		d.debugged.SetTraps()
	}
}

// ControlMoved keeps a step going, or ends it with its run.
func (d *Debugger) ControlMoved() {
	switch {
	case d.step == Pause || d.IsPaused():
	case d.debugged.IsRunOver():
		d.SetStep(Continue)
	case d.isSteppingPast() && !d.debugged.IsUnderWay(d.origin):
		d.SetStep(StepIn)
	}
}
