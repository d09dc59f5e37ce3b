package interp

import (
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/syntax"
)

// Status is how an entry ended.
type Status uint8

// The statuses. With Success comes the result, and with RuntimeError the error
// value and vm.Failure. The value is not a root: store it before the next call.
const (
	Success Status = iota
	CompileError
	RuntimeError
	// Waiting and Paused are for tasks. The first follows Wait. The second
	// gives the host's event loop a turn.
	Waiting
	Paused
)

// entry is a call from the host that has not returned yet.
type entry struct {
	task *Task
	// The machine's state when the host called, to be put back.
	outerFiber, outerFP, outerPC heap.Addr
	outerDepth                   int32
	outerCallback                heap.Callback

	// isCallback is true of a Call that a foreign method makes with CallsBack set.
	isCallback        bool
	isCharge          bool
	hasSuspended      bool
	isDueToPause      bool
	started, deadline float64
	// pausesAt is a value of clock.busy.
	pausesAt float64
}

// MaxEntries bounds re-entry into one VM, as a last resort. A host that nests
// several VMs on one stack needs a limit of its own.
const MaxEntries = 1000

// IsIdle reports whether no entry is under way and no task is suspended.
func (vm *VM) IsIdle() bool { return len(vm.entries) == 0 && len(vm.tasks) == 0 }

func (vm *VM) entry() *entry { return &vm.entries[len(vm.entries)-1] }

// begin opens an entry, which end must close. It returns false if nothing may run.
func (vm *VM) begin(task *Task) bool {
	// Field by field: to copy a whole struct, Go's WebAssembly calls the engine.
	depth := len(vm.entries)
	if depth == cap(vm.entries) {
		vm.entries = append(vm.entries, entry{})
	}
	vm.entries = vm.entries[:depth+1]
	e := &vm.entries[depth]
	e.outerFiber, e.outerFP, e.outerPC, e.outerDepth = vm.Fiber, vm.FP, vm.PC, vm.Depth
	e.outerCallback, e.isDueToPause, e.isCallback = vm.Callback, false, false
	e.isCharge, e.hasSuspended = false, false
	if task != nil {
		e.task = task
	}
	vm.Fiber, vm.Callback = 0, heap.Callback{Abort: heap.Null}
	if task != nil || vm.config.TimeLimit > 0 || vm.config.PollsInterrupt {
		vm.startClock()
	}
	if len(vm.entries) > MaxEntries {
		vm.stopWith(tooManyEntries)
	} else if heap.IsDrained() {
		vm.stopWith(outOfMemory)
	}
	return vm.stop == running
}

func (vm *VM) end(result Value, status Status) (Value, Status) {
	e := vm.entry()
	vm.Fiber, vm.FP, vm.PC, vm.Depth = e.outerFiber, e.outerFP, e.outerPC, e.outerDepth
	vm.Callback, vm.HasSuspended, vm.lastStarted = e.outerCallback, e.hasSuspended, e.started
	if vm.Fiber != 0 {
		vm.StackEnd = vm.Fiber.Fiber().StackEnd
	}
	if e.task != nil {
		vm.clock.advance(vm.config.Host.Now(), taskTime)
		e.task.spent += max(vm.clock.now()-e.started, 0)
		e.task = nil
	}
	if vm.entries = vm.entries[:len(vm.entries)-1]; vm.debugged != nil && len(vm.entries) == 0 {
		vm.debugged.debugger.ControlMoved()
	}
	// A limit ends the outer entries too, or a script could catch it there.
	if stop := vm.stop; stop != running && (len(vm.entries) == 0 || stop == halted) {
		if vm.stop = running; stop == outOfMemory {
			// Other VMs may need what the run held, and this one may never run again.
			vm.Collect()
		}
	}
	return result, status
}

// Interpret compiles and runs source, or one expression, in a module. The VM
// may keep slices of source. task may be nil.
func (vm *VM) Interpret(moduleName string, source []byte, isExpression bool, task *Task) (Value, Status) {
	return vm.interpret(moduleName, source, isExpression, task, false)
}

func (vm *VM) interpret(moduleName string, source []byte, isExpression bool, task *Task, isFile bool) (Value, Status) {
	if !vm.begin(task) {
		return vm.end(vm.stopped())
	}
	m := vm.moduleNamed(moduleName)
	unit, errors := vm.compile(m, source, isExpression)
	switch {
	case unit != nil:
		body := vm.load(m, unit)
		if isFile && task != nil && body != heap.Fail {
			m.importer, m.fileSerial = task, vm.Function(body.Closure().Code).unit.serial
		}
		return vm.runBody(body)
	case len(errors) == 0:
		return vm.end(vm.stopped())
	}
	vm.config.Host.ReportCompileErrors(m.name, errors)
	return vm.end(heap.Null, CompileError)
}

// Check compiles source without running or defining anything. Its status is
// RuntimeError if a limit stopped it.
func (vm *VM) Check(moduleName string, source []byte) ([]syntax.Error, Status) {
	status := RuntimeError
	var errors []syntax.Error
	if vm.begin(nil) {
		unit, found := vm.compile(vm.moduleNamed(moduleName), source, false)
		if errors = found; unit != nil {
			status = Success
		} else if len(errors) > 0 {
			status = CompileError
		}
	}
	if status == RuntimeError {
		vm.stopped()
	}
	vm.end(heap.Null, status)
	return errors, status
}

// runBody runs what load returned, and ends the entry.
func (vm *VM) runBody(body Value) (Value, Status) {
	if body == heap.Fail {
		return vm.end(vm.stopped())
	}
	return vm.runCode(body.Closure().Code, []Value{body}, false)
}

// Call runs a caller from NewCaller. args holds the receiver and exactly the
// caller's arguments. task may be nil.
func (vm *VM) Call(caller Value, args []Value, task *Task) (Value, Status) {
	if !vm.begin(task) {
		return vm.end(vm.stopped())
	}
	e := vm.entry()
	e.isCallback = e.outerCallback.InForeignMethod && vm.CallsBack
	return vm.runCode(caller.Addr(), args, true)
}

func (vm *VM) runCode(code heap.Addr, args []Value, isCallHandle bool) (Value, Status) {
	fiber := vm.spareFiber
	if f := fiber.Fiber(); fiber != 0 && f.StackEnd-f.Stack > code.Code().FrameSize {
		vm.spareFiber = 0
		f.Reset(code, args[0])
	} else if v := vm.newRootFiber(code, args[0]); v != heap.Fail {
		fiber = v.Addr()
	} else {
		return vm.end(vm.stopped())
	}
	f := fiber.Fiber()
	for i, v := range args {
		*f.FP.Plus(i).Slot() = v
	}
	f.Mode, f.Below = heap.RootFiber, vm.Depth
	if isCallHandle {
		// A call handle's frame is not one that a script made.
		f.Below--
		code.Code().Heat = max(code.Code().Heat-1, -1)
	}
	vm.switchTo(fiber)
	if code.Code().Start.D == 0 || vm.Fuel < 0 || vm.Depth > vm.MaxDepth {
		return vm.end(vm.run(frameOpened))
	}

	// Hosts make millions of short calls, which are worth a way round the run loop.
	exit := vm.tier.Run()
	if exit != ExitFinished || vm.Fiber != fiber || !isReusable(f) || vm.Room() < 0 || vm.stop != running {
		return vm.end(vm.run(vm.afterExit(exit)))
	}
	vm.spareFiber, f.PC = fiber, 0
	return vm.end(vm.Result, Success)
}

// newRootFiber returns Fail if the run has to stop. It may collect, but only for
// a module's body, since a call handle's frame is too small to be refused.
func (vm *VM) newRootFiber(code heap.Addr, receiver Value) Value {
	vm.Slots = append(vm.Slots, receiver)
	fiber := vm.withRoom(func() Value { return vm.NewFiber(code, receiver) })
	vm.Slots = vm.Slots[:len(vm.Slots)-1]
	return fiber
}
