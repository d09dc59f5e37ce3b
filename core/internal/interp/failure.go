package interp

import (
	"strconv"

	"wrenwasm/core/internal/heap"
)

// Failure is a runtime error that no fiber caught.
type Failure struct {
	Kind    FailureKind
	Message string
	// Frames is the stack trace, innermost first. A long one has its middle
	// replaced by one frame, whose name says how many are missing.
	Frames []Frame
}

// FailureKind says what ended a run.
type FailureKind uint8

// The kinds of failure.
const (
	Aborted FailureKind = iota
	// LimitExceeded is time, memory, call depth or an interrupt.
	LimitExceeded
	// Halted follows Halt. The host has its own reason to report.
	Halted
)

// Frame is a line of a stack trace.
type Frame struct {
	Module string
	Line   int
	Name   string
}

const (
	stackOverflow = "Stack overflow."

	// A trace is shortened if it has more frames than this...
	longestTrace, longestLimitTrace = 10_000, 32
	// ...to this many from each end.
	innermostKept, outermostKept = 16, 8
)

// eachFrame visits a saved fiber's frames, innermost first, while visit
// returns true.
func eachFrame(f *heap.Fiber, visit func(code, pc heap.Addr) bool) {
	for fp, pc := f.FP, f.PC; visit(fp.Link().Code, pc) && fp.Link().Return != 0; {
		fp, pc = fp.CallerFrame(), fp.Link().Return
	}
}

// describe records the failure of the running fiber, if there is one.
func (vm *VM) describe(kind FailureKind, err Value) {
	vm.Failure = Failure{Kind: kind, Message: "[error object]"}
	if err.IsString() {
		vm.Failure.Message = string(err.Bytes())
	}
	if vm.Fiber != 0 {
		vm.Failure.Frames = vm.trace(vm.save(false), kind)
	}
}

// trace returns a saved fiber's frames, shortened as suits the kind of failure.
func (vm *VM) trace(f *heap.Fiber, kind FailureKind) (frames []Frame) {
	// The core's frames are left out, as are those of call handles.
	isShown := func(code heap.Addr) bool {
		unit := vm.Function(code).unit
		return unit != nil && unit.module.core != nil
	}
	total := 0
	eachFrame(f, func(code, _ heap.Addr) bool {
		if isShown(code) {
			total++
		}
		return true
	})
	omitted := 0
	if total > longestTrace || total > longestLimitTrace && kind != Aborted {
		omitted = total - innermostKept - outermostKept
	}

	position := 0
	eachFrame(f, func(code, pc heap.Addr) bool {
		if !isShown(code) {
			return true
		}
		position++
		if position > innermostKept+1 && position <= innermostKept+omitted {
			return true
		}
		fn := vm.Function(code)
		frame := Frame{fn.unit.module.name, int(fn.Lines[max(code.InstrIndex(pc), 0)]), fn.Name}
		if omitted > 0 && position == innermostKept+1 {
			frame.Name = "... " + strconv.Itoa(omitted) + " more frames"
		}
		frames = append(frames, frame)
		return true
	})
	return frames
}

// throw aborts the running fiber. It returns true if a fiber catches the
// error, and has then switched to that fiber.
func (vm *VM) throw(err Value, kind FailureKind) bool {
	if !isTried(vm.Fiber) {
		vm.describe(kind, err)
	}
	catcher := vm.abortChain(vm.Fiber, err, true)
	if vm.Fiber = 0; catcher == 0 {
		return false
	}
	vm.resume(catcher, err)
	return true
}

// isTried reports whether a fiber would catch an error in this one. Transfers
// can make the callers a cycle, so the walk has a second, slower cursor.
func isTried(fiber heap.Addr) bool {
	slow := fiber
	for steps := 1; ; steps++ {
		caller := callerOf(fiber)
		if caller == 0 || caller == slow {
			return false
		}
		if fiber.Fiber().Mode == heap.TriedFiber {
			return true
		}
		if fiber = caller; steps&(steps-1) == 0 {
			slow = fiber
		}
	}
}

// abortChain aborts a fiber and those waiting for it. If mayCatch, it stops at
// one that was started by try, and returns its caller.
func (vm *VM) abortChain(fiber heap.Addr, err Value, mayCatch bool) heap.Addr {
	for fiber != 0 {
		f := fiber.Fiber()
		f.Error = err
		vm.DropStack(f)
		caller := callerOf(fiber)
		if f.Caller = 0; mayCatch && f.Mode == heap.TriedFiber {
			return caller
		}
		fiber = caller
	}
	return 0
}

// stopped ends a run for the reason in vm.stop.
func (vm *VM) stopped() (Value, Status) {
	vm.signal = noSignal
	err, kind := vm.NewShortString(stopMessages[vm.stop]), LimitExceeded
	if vm.stop == halted {
		kind = Halted
	}
	vm.describe(kind, err)
	vm.abortChain(vm.Fiber, err, false)
	if vm.stop == outOfMemory {
		vm.OpenReserve()
	}
	return err, RuntimeError
}
