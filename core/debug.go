package core

import (
	"wrenwasm/core/internal/debugger"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/notice"
	"wrenwasm/core/internal/profiler"
)

// Tools is the VM's half of a debugger and a profiler. The host's half gets their
// notices as reports; docs/wasm-abi.md describes those, and the numbers used here.
type Tools VM

// Tools returns the VM's tools.
func (vm *VM) Tools() *Tools { return (*Tools)(vm) }

// firstToolReport is the kind of report that notice.Trapped is, and the other notices follow.
const firstToolReport = HostAbortReport + 1

// detach is the highest of the policies that detach the debugger.
const detach = -1

var errNotPaused = wrongState("the VM is not paused there")

func (t *Tools) notify(kind notice.Kind, number int, text string) {
	(*VM)(t).report(Report{Kind: firstToolReport + ReportKind(kind), Line: number, Message: text})
}

func (t *Tools) checkAttached() error {
	if t.refusal == nil && t.debugger == nil {
		return wrongState("no debugger is attached")
	}
	return t.refusal
}

func (t *Tools) checkFrame(frame int) error {
	if t.refusal == nil && !t.debugger.HasFrame(frame) {
		return errNotPaused
	}
	return t.refusal
}

// Debug attaches a debugger if need be, and says which errors pause a run. A
// negative policy detaches it.
func (t *Tools) Debug(errors int) error {
	if t.refusal == nil && errors > detach {
		if t.debugger == nil {
			t.debugger = debugger.Attach(t.machine, t.notify)
		}
		t.debugger.PauseOn(debugger.ErrorPolicy(min(errors, int(debugger.AllErrors))))
	} else if t.checkAttached() == nil {
		t.debugger.Detach()
		t.debugger = nil
	}
	return t.refusal
}

// SetBreakpoint adds a breakpoint, unless it exists, or removes it. It returns
// the line that it has moved to, or zero if there is no code for it yet.
func (t *Tools) SetBreakpoint(module string, line int32, isSet bool) (int32, error) {
	if err := t.checkAttached(); err != nil {
		return 0, err
	}
	return t.debugger.SetBreakpoint(module, max(line, 1), isSet), nil
}

// Step says where to pause next.
func (t *Tools) Step(step int) error {
	if err := t.checkAttached(); err != nil {
		return err
	}
	s := debugger.Step(min(uint(step), uint(debugger.Pause)))
	if (s == debugger.StepOver || s == debugger.StepOut) && !t.debugger.IsPaused() {
		return errNotPaused
	}
	t.debugger.SetStep(s)
	return nil
}

// Frames describes the frames of the pause.
func (t *Tools) Frames() ([]byte, error) {
	if t.refusal != nil || !t.debugger.IsPaused() {
		return nil, t.checkFrame(0)
	}
	return t.debugger.Frames(), nil
}

// Variables puts a list of names and values in a slot: those in a scope of a
// frame, or the fields of what the slot held.
func (t *Tools) Variables(scope, frame, slot int) error {
	vm, s := (*VM)(t), debugger.Scope(min(uint(scope), uint(debugger.FieldScope)))
	if err := t.checkFrame(frame); err != nil && (s < debugger.ErrorScope || t.refusal != nil || !t.debugger.IsPaused()) {
		return err
	}
	return vm.setNew(slot, func() heap.Value { return t.debugger.Variables(s, frame, *vm.slot(slot)) })
}

// Evaluate runs an expression in a frame of the pause or, for -1 - frame, at the
// top level of that frame's module. The slot gets its value, or the error.
func (t *Tools) Evaluate(frame int, source []byte, slot int) (Result, error) {
	vm, isAtTopLevel := (*VM)(t), frame < 0
	frame = max(frame, -1-frame)
	if err := t.checkFrame(frame); err != nil {
		return RuntimeError, err
	}
	if vm.slot(slot) == nil {
		return RuntimeError, vm.badSlot(slot)
	}
	// The paused fiber keeps its error alive, which may be the host's and has yet to be reported as that.
	lastAbort := vm.lastAbort
	isHostsError, wasLoading := vm.debugger.IsPausedFor(lastAbort), vm.begin()
	value, status := vm.debugger.Evaluate(frame, isAtTopLevel, source)
	result := vm.end(wasLoading, slot, value, status)
	if isHostsError && vm.debugger.IsPausedFor(lastAbort) {
		vm.lastAbort = lastAbort
	}
	return result, nil
}

// Sample starts, continues or stops the reports of samples. away is how many
// milliseconds since the last call are not the VM's to sample.
func (t *Tools) Sample(isOn bool, away float64) error {
	switch {
	case t.refusal != nil:
	case t.profiler == nil:
		if isOn {
			t.profiler = profiler.Start(t.machine, t.notify)
		}
	case !isOn:
		t.profiler.Stop()
		t.profiler = nil
	case away > 0:
		t.profiler.SkipTime(away)
	}
	return t.refusal
}

// HostStack describes the frames of the foreign method or the write under way.
func (t *Tools) HostStack() ([]byte, error) {
	if t.refusal != nil {
		return nil, t.refusal
	}
	return profiler.HostStack(t.machine), nil
}
