package interp

import "wrenwasm/core/internal/heap"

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

const stackOverflow = "Stack overflow."

// describe records the failure of the running fiber, if there is one.
func (vm *VM) describe(kind FailureKind, err Value) {
	switch {
	case !err.IsString():
		vm.Failure = Failure{Kind: kind, Message: "[error object]"}
	case len(err.Text()) > heap.MaxSmall && !heap.GoHasRoom(len(err.Text())):
		vm.Failure = Failure{Kind: LimitExceeded, Message: string(vm.OutOfMemory.Bytes())}
	default:
		vm.Failure = Failure{Kind: kind, Message: string(err.Bytes())}
	}
	if vm.Fiber != 0 {
		vm.Failure.Frames = vm.trace(vm.save(false), kind)
	}
}

// throw aborts the running fiber. It returns true if a fiber catches the
// error, and has then switched to that fiber.
// Twin: the support routine control
func (vm *VM) throw(err Value, kind FailureKind) bool {
	if vm.isTried(vm.Fiber) {
		// abortChain reads its frames.
		vm.save(false)
	} else {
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
func (vm *VM) isTried(fiber heap.Addr) bool {
	slow := fiber
	for steps := 1; ; steps++ {
		caller := CallerOf(fiber)
		if caller == 0 || caller == slow {
			return false
		}
		if fiber.Fiber().IsTried() {
			return true
		}
		if fiber = caller; steps&(steps-1) == 0 {
			slow = fiber
		}
		vm.WorkRegardless(frameWork)
	}
}

// abortChain aborts a fiber and those waiting for it. If mayCatch, it stops at
// one that was started by try, and returns its caller.
func (vm *VM) abortChain(fiber heap.Addr, err Value, mayCatch bool) heap.Addr {
	for fiber != 0 {
		f := fiber.Fiber()
		if f.Error = err; f.FP != 0 {
			vm.noteFailedImports(f)
		}
		vm.DropStack(f)
		caller := CallerOf(fiber)
		if f.Caller = 0; mayCatch && f.IsTried() {
			return caller
		}
		fiber = caller
		vm.WorkRegardless(2 * frameWork)
	}
	return 0
}

// stopped ends a run for the reason in vm.stop.
func (vm *VM) stopped() (Value, Status) {
	vm.signal = noSignal
	err, kind := vm.OutOfMemory, LimitExceeded
	if vm.stop != outOfMemory {
		err = vm.NewShortString(stopMessages[vm.stop])
	}
	if vm.stop == halted {
		kind = Halted
	}
	vm.describe(kind, err)
	vm.cutBodiesShort(vm.Fiber)
	vm.abortChain(vm.Fiber, err, false)
	if vm.stop == outOfMemory {
		vm.OpenReserve()
	}
	return err, RuntimeError
}
