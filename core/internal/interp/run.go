package interp

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
)

// event is why control has come back to the run loop. FP and PC say where.
type event uint8

const (
	// proceed: the instruction at PC is next.
	proceed event = iota
	// safepoint: the same, once the fuel has been checked.
	safepoint
	// frameOpened: PC is the Start of a new frame, which may not fit.
	frameOpened
	// loopReached: PC is a Loop that is hot, or out of fuel.
	loopReached
	// resumed: the call at PC has its result, from another fiber or the host.
	resumed
	// failed: the instruction at PC returned Fail; see signal.
	failed
	// fiberFinished: the first frame has returned Result.
	fiberFinished
	// declaration: the instruction at PC declares or imports something, or is a trap.
	declaration
)

// signal is why an instruction returned Fail. With none, it lacked memory or
// was told to stop.
type signal uint8

const (
	noSignal signal = iota
	raised
	overflowed
	switched       // to another fiber
	suspended      // and no fiber is left to run
	waiting        // for the result of a foreign method
	waitingToRetry // an import
	paused
	inspected // by a tool, at a safepoint
)

// The fuel for raising an error, and for an instruction that declares something.
const errorCost, declarationCost = 64, 64

func (vm *VM) send(s signal, value Value) Value {
	vm.signal, vm.signalValue = s, value
	return heap.Fail
}

func (vm *VM) reg(r uint16) *Value { return vm.FP.Plus(int(r)).Slot() }

// run drives the running fiber, and those it switches to, until the entry ends.
func (vm *VM) run(next event) (Value, Status) {
	for {
		switch next {
		case proceed:
			next = vm.dispatch()
		case safepoint:
			if next = proceed; vm.Fuel < 0 && !vm.refuel() {
				next = failed
			}
		case frameOpened:
			next = vm.enterFrame()
		case loopReached:
			if next = failed; vm.Fuel >= 0 || vm.refuel() {
				next = vm.enterLoop()
			}
		case resumed:
			next = vm.continueAfterCall()
		case declaration:
			next = vm.declare()
		case fiberFinished:
			if next = resumed; !vm.finishFiber(vm.Result) {
				return vm.finished()
			}
		case failed:
			s, value := vm.signal, vm.signalValue
			vm.signal = noSignal
			switch {
			case vm.stop != running:
				return vm.stopped()
			case s == noSignal:
				next = vm.retry()
			case s == switched:
				if next = resumed; vm.debugged != nil {
					vm.debugged.debugger.ControlMoved()
				}
			case s == inspected:
				next = vm.runTools()
			case (s == raised || s == overflowed) && vm.debugged != nil && vm.debugged.pausesForError():
				next = vm.debugged.pauseForError(s, value)
			case s == raised || s == overflowed:
				kind := Aborted
				vm.Fuel -= errorCost
				if s == overflowed {
					value, kind = vm.NewShortString(stackOverflow), LimitExceeded
				}
				if next = resumed; !vm.throw(value, kind) {
					return value, RuntimeError
				}
			default:
				return vm.leave(s)
			}
		}
	}
}

// finished ends an entry whose last fiber has returned. A host that only ever
// runs short scripts meets no other safepoint, so the limit is checked here.
func (vm *VM) finished() (Value, Status) {
	result := vm.Result
	if vm.Room() < 0 {
		vm.Slots = append(vm.Slots, result)
		vm.requireRoom(func() bool { return vm.Room() >= 0 })
		vm.Slots = vm.Slots[:len(vm.Slots)-1]
	}
	if vm.stop != running {
		return vm.stopped()
	}
	return result, Success
}

// leave ends an entry whose fiber may go on later.
func (vm *VM) leave(s signal) (Value, Status) {
	if s == suspended {
		vm.entry().hasSuspended = true
		return heap.Null, Success
	}
	// A script that only starts tasks which wait meets no safepoint.
	if s == waiting && vm.IsFull() {
		vm.save(false)
		if vm.requireRoom(func() bool { return !vm.IsFull() }); vm.stop != running {
			return vm.stopped()
		}
	}
	vm.suspend(s != waiting)
	if s == paused {
		return heap.Null, Paused
	}
	return heap.Null, Waiting
}

// enterFrame checks that a new frame fits, and starts it.
func (vm *VM) enterFrame() event {
	code := vm.FP.Link().Code
	vm.PC = code.InstrAddr(0)
	if !vm.mayReach(vm.Depth) || !vm.fitFrame() {
		if link := vm.FP.Link(); link.Return != 0 {
			vm.FP, vm.PC = vm.FP.CallerFrame(), link.Return
			vm.Depth--
		}
		vm.send(overflowed, heap.Null)
		return failed
	}
	if vm.Fuel < 0 && !vm.refuel() {
		return failed
	}
	if code.Code().Heat < 0 && vm.hasEntry(code+heap.StartOffset) {
		return vm.runGenerated(code + heap.StartOffset)
	}
	return proceed
}

// fitFrame grows the stack, if need be, for the top frame. The instruction at
// PC has yet to run.
func (vm *VM) fitFrame() bool {
	end := vm.FP + vm.FP.Link().Code.Code().FrameSize
	if end <= vm.StackEnd {
		return true
	}
	f := vm.save(true)
	size := int(end - f.Stack)
	grow := func() bool { return vm.GrowStack(f, size) }
	if !grow() && (vm.stop != running || !vm.MakeRoom(grow)) {
		// A stack too large for memory is an overflow, unless it is
		// something else that has filled the memory.
		if size < vm.config.MemoryLimit/8 {
			vm.stopWith(outOfMemory)
		}
		return false
	}
	vm.FP, vm.StackEnd = f.FP, f.StackEnd
	return true
}

// retry collects, and runs again an instruction that lacked memory.
func (vm *VM) retry() event {
	vm.save(true)
	isDone := false
	isSettled := vm.MakeRoom(func() bool {
		if vm.IsFull() {
			return false
		}
		isDone = vm.perform(vm.PC.Instr(), vm.FP)
		return isDone || vm.signal != noSignal
	})
	if isDone {
		vm.PC += bytecode.InstrSize
		return safepoint
	}
	if !isSettled {
		vm.stopWith(outOfMemory)
	}
	return failed
}

// declare runs the instructions of class statements and imports, and Construct
// for a foreign class. All of them may call the host.
func (vm *VM) declare() event {
	if vm.PC.Instr().Op&bytecode.Trap != 0 {
		return vm.debugged.hitTrap()
	}
	in, u := vm.PC.Instr(), vm.Function(vm.FP.Link().Code).unit
	vm.save(true)
	result, destination := heap.Null, vm.reg(in.A)
	switch in.Op {
	case bytecode.Construct:
		result, destination = vm.ConstructForeign(), vm.reg(0)
	case bytecode.Class:
		result = vm.defineClass(u, &u.Classes[in.X], *vm.reg(in.B))
	case bytecode.Method:
		result, destination = vm.defineMethod(u, &u.Methods[in.X], *vm.reg(in.B)), vm.reg(in.B)
	case bytecode.SetAttributes:
		vm.Touch(*vm.reg(in.B))
		result, destination = *vm.reg(in.C), &vm.reg(in.B).Class().Attributes
	case bytecode.Declared:
		if result = *destination; !vm.declared(u, int(in.X), *vm.reg(in.B)) {
			result = heap.Fail
		}
	case bytecode.ImportVariable:
		result = vm.importVariable(*vm.reg(in.B), u.Strings[in.X])
	case bytecode.Import:
		if result = vm.importModule(in, u); result.IsFn() {
			return vm.openFrame(result)
		}
	default:
		panic(in.Op.Unhandled())
	}
	if result == heap.Fail {
		if vm.signal == noSignal {
			vm.stopWith(outOfMemory)
		}
		return failed
	}
	*destination = result
	vm.PC += bytecode.InstrSize
	vm.Fuel -= declarationCost
	return safepoint
}

// openFrame calls a module's body from the instruction at PC.
func (vm *VM) openFrame(body Value) event {
	vm.FP = vm.FP.Plus(int(vm.PC.Instr().Top) + 1)
	*vm.FP.Link() = heap.Link{Return: vm.PC, Code: body.Closure().Code}
	*vm.FP.Slot() = body
	vm.Depth++
	return frameOpened
}
