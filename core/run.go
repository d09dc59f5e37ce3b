package core

import (
	"strconv"

	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// Result is how a run ended or, for a task, why it has stopped for now.
type Result uint8

// The results.
const (
	Success      = Result(interp.Success)
	CompileError = Result(interp.CompileError)
	RuntimeError = Result(interp.RuntimeError)
	// Waiting follows a call of Wait.
	Waiting = Result(interp.Waiting)
	// Paused ends a task's time slice, to give the host a turn.
	Paused = Result(interp.Paused)
)

// A Report is an error, or a line of the stack trace that follows one.
type Report struct {
	Kind ReportKind
	// A runtime error has no Module, and its Line is -1.
	Module string
	// Only a compile error has a Column and a Length, in UTF-16 units.
	Line, Column, Length int
	Message              string
}

// ReportKind says what a Report is about.
type ReportKind uint8

// The kinds of report. The last two are runtime errors too.
const (
	CompileReport ReportKind = iota
	RuntimeReport
	// FrameReport has a function's name as its message. Frames come innermost first.
	FrameReport
	// LimitReport is for time, memory, call depth or an interrupt.
	LimitReport
	// HostAbortReport is for the error that the host last aborted a fiber with.
	HostAbortReport
)

// NoSlot, as a result slot, discards the result.
const NoSlot = -1

// RunOptions says how Run treats its source.
type RunOptions struct {
	// Expression takes the source for one expression.
	Expression bool
	// ResultSlot gets the value of the expression or of a top-level return
	// statement, or else the error.
	ResultSlot int
	// Task, unless nil, lets the run end as Waiting or Paused.
	Task *Task
}

// Interpret runs source in a module, which is created if need be. The VM may
// keep the source.
func (vm *VM) Interpret(module string, source []byte) (Result, error) {
	return vm.Run(module, source, RunOptions{ResultSlot: NoSlot})
}

// Run is Interpret with options.
func (vm *VM) Run(module string, source []byte, options RunOptions) (Result, error) {
	return vm.run(options, func(task *interp.Task) (interp.Value, interp.Status) {
		return vm.machine.Interpret(module, source, options.Expression, task)
	})
}

// RunFile is Run for a bundled file, which runs once whether it is run or imported first.
func (vm *plumbing) RunFile(module string, source []byte, options RunOptions) (Result, error) {
	return (*VM)(vm).run(options, func(task *interp.Task) (interp.Value, interp.Status) {
		return vm.machine.InterpretFile(module, source, task)
	})
}

func (vm *VM) run(options RunOptions, interpret func(*interp.Task) (interp.Value, interp.Status)) (Result, error) {
	if vm.refusal != nil || options.ResultSlot != NoSlot && vm.slot(options.ResultSlot) == nil {
		return RuntimeError, vm.badSlot(options.ResultSlot)
	}
	task, err := options.Task.start(vm)
	if err != nil {
		return RuntimeError, err
	}
	wasLoading := vm.begin()
	value, status := interpret(task)
	return vm.end(wasLoading, options.ResultSlot, value, status), nil
}

// Check reports the compile errors of source, without running or defining anything.
func (vm *VM) Check(module string, source []byte) (Result, error) {
	if vm.refusal != nil {
		return RuntimeError, vm.refusal
	}
	wasLoading := vm.begin()
	errors, status := vm.machine.Check(module, source)
	(*host)(vm).ReportCompileErrors(module, errors)
	return vm.end(wasLoading, NoSlot, heap.Null, status), nil
}

// Call calls a method on slot 0, with the arguments in the slots after it.
// Slot 0 gets the result, or else the error.
func (vm *VM) Call(method Handle) (Result, error) { return vm.CallAt(method, 0, nil) }

// CallAt is Call with the receiver in any slot, and optionally as a task. A
// foreign method that calls above slot 0 waits for a result, so the call fails
// if it yields. A call on slot 0 just returns.
func (vm *VM) CallAt(method Handle, receiverSlot int, task *Task) (Result, error) {
	entry := vm.handles.find(method)
	if entry == nil || entry.arity < 0 || vm.refusal != nil || receiverSlot < 0 || receiverSlot+int(entry.arity) >= len(vm.window()) {
		return RuntimeError, vm.badCall(method, receiverSlot)
	}
	var started *interp.Task
	if task != nil {
		var err error
		if started, err = task.start(vm); err != nil {
			return RuntimeError, err
		}
	}
	wasLoading := vm.begin()
	vm.machine.CallsBack = receiverSlot > 0
	value, status := vm.machine.Call(entry.value, vm.window()[receiverSlot:][:1+entry.arity], started)
	if status != interp.Success || vm.lastAbort != heap.Null || receiverSlot >= len(vm.window()) {
		return vm.end(wasLoading, receiverSlot, value, status), nil
	}
	// What end would do. Hosts make millions of calls, and it is too large to inline.
	vm.window()[receiverSlot], vm.isLoading = value, wasLoading
	vm.runs--
	return Success, nil
}

func (vm *VM) badCall(method Handle, receiverSlot int) error {
	entry := vm.handles.find(method)
	switch {
	case vm.refusal != nil:
		return vm.refusal
	case entry == nil:
		return badHandle(method)
	case entry.arity < 0:
		return &Misuse{WrongType, "the handle holds " + vm.describe(entry.value) + "; it is not from makeCallHandle"}
	}
	return outOfRange("the receiver and arguments need slots " + strconv.Itoa(receiverSlot) + " to " +
		strconv.Itoa(receiverSlot+int(entry.arity)) + ", but " + vm.describeSlotCount())
}

// Stop ends the innermost run when the current callback returns. The script
// cannot catch it, and nothing is reported: the host has a reason of its own.
func (vm *VM) Stop() {
	if vm.machine != nil {
		vm.machine.Halt()
	}
}

func (vm *VM) begin() (wasLoading bool) {
	vm.runs++
	wasLoading, vm.isLoading = vm.isLoading, false
	return wasLoading
}

func (vm *VM) end(wasLoading bool, resultSlot int, value heap.Value, status interp.Status) Result {
	if result := vm.slot(resultSlot); result != nil {
		*result = value
	}
	if status == interp.RuntimeError {
		vm.reportFailure(value)
	}
	vm.isLoading = wasLoading
	if vm.runs--; vm.runs == 0 && status < interp.Waiting && !vm.debugger.IsPaused() {
		vm.lastAbort = heap.Null
	}
	return Result(status)
}

func (vm *VM) reportFailure(err heap.Value) {
	// A report may start a run that fails in its turn.
	failure := vm.machine.Failure
	vm.machine.Failure = interp.Failure{}

	kind := RuntimeReport
	switch {
	case failure.Kind == interp.Halted:
		return
	case failure.Kind == interp.LimitExceeded:
		kind = LimitReport
	case err == vm.lastAbort:
		kind = HostAbortReport
	}
	vm.report(Report{Kind: kind, Line: -1, Message: failure.Message})
	for _, frame := range failure.Frames {
		vm.report(Report{Kind: FrameReport, Module: frame.Module, Line: frame.Line, Message: frame.Name})
	}
}

func (vm *VM) report(r Report) {
	if vm.config.Report != nil {
		vm.config.Report(r)
	}
}
