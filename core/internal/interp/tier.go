package interp

import (
	"math"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
)

// Tier generates and runs code for what is hot.
//
// Generated code is entered at a function's Start, at a Loop, or after a Call.
// Such an instruction has an entry once its D is not zero; C and D are the
// tier's to use.
type Tier interface {
	// Heated is told that an instruction without an entry has used up its
	// heat. It may give it an entry, and returns the heat for next time.
	Heated(fn *Function, pc heap.Addr) int32
	// Run enters generated code at PC, and returns when that code exits.
	Run() Exit
	// Discard removes every entry. Code that is still running exits as soon as
	// control returns to it.
	Discard()
	// Shed is Discard for lack of memory. It reports whether that freed any.
	Shed() bool
	// ChangeClass removes the entries of code that relies on a class as it is.
	ChangeClass(id heap.ClassID)
	// Sweep removes the entries of code that relies on what is not marked.
	Sweep()
}

// Exit says how the interpreter goes on from FP and PC after generated code.
type Exit uint8

// The exits.
const (
	// ExitBefore runs the instruction at PC.
	ExitBefore Exit = iota
	// ExitAfter goes on after the instruction at PC, without entering again.
	ExitAfter
	// ExitToEntry makes the checks due at the Start, Loop or Call at PC, and
	// may enter again there.
	ExitToEntry
	// ExitFailed deals with the Fail that a call to the host returned.
	ExitFailed
	// ExitFinished ends the fiber with Result.
	ExitFinished
)

// SetTier gives the VM a code generator, and the heat that code starts with.
func (vm *VM) SetTier(tier Tier, heat int32) {
	vm.tier, vm.initialHeat = tier, heat
	for _, fn := range vm.functions.all {
		if fn == nil {
			continue
		}
		fn.Addr.Code().Heat = heat
		code := fn.Instrs()
		for i := range code {
			if code[i].Op == bytecode.Loop {
				code[i].K = uint64(heat)
			}
		}
	}
}

// InitialHeat returns what SetTier was given, or the most there is.
func (vm *VM) InitialHeat() int32 { return vm.initialHeat }

// ResetFrameSize takes back the room that the tier has added to fn's frames.
func (fn *Function) ResetFrameSize() {
	fn.Addr.Code().FrameSize = heap.Addr(fn.Registers+bytecode.OperatorWindow) * heap.ValueSize
}

// CodeInUse returns how many instructions there are in the functions that have
// been called a few times, and how many functions it looked at.
func (vm *VM) CodeInUse() (instrs, functions int) {
	const fewCalls = 3
	for _, fn := range vm.functions.all {
		if fn != nil && !fn.IsModuleBody() && (fn.Generated != nil || fn.Addr.Code().Heat <= vm.initialHeat-fewCalls) {
			instrs += len(fn.Code)
		}
	}
	vm.Work(4 * len(vm.functions.all))
	return instrs, len(vm.functions.all)
}

// changeClass comes before any change to a class's methods.
func (vm *VM) changeClass(id heap.ClassID) {
	if vm.tier != nil {
		vm.tier.ChangeClass(id)
	}
}

// sweepTier comes between marking and sweeping.
func (vm *VM) sweepTier() {
	if vm.tier != nil {
		vm.tier.Sweep()
	}
}

// shed gives back the memory that a VM without a tier would not hold, and
// reports whether there was any.
func (vm *VM) shed() bool {
	if vm.tier == nil {
		return false
	}
	hadCode, hadProfiles := vm.tier.Shed(), vm.forgetProfiles()
	return hadCode || hadProfiles
}

// hasEntry is asked about an instruction whose heat is used up.
func (vm *VM) hasEntry(pc heap.Addr) bool {
	in := pc.Instr()
	heat := int32(math.MaxInt32)
	if in.D == 0 && vm.tier != nil {
		heat = vm.tier.Heated(vm.Function(vm.FP.Link().Code), pc)
	}
	if in.D != 0 {
		heat = -1
	}
	setHeat(vm.FP, in, heat)
	return in.D != 0
}

// setHeat sets the heat of a Loop, or else of the function that fp runs.
func setHeat(fp heap.Addr, in *bytecode.Instr, heat int32) {
	if in.Op == bytecode.Loop {
		in.K = uint64(int64(heat))
	} else {
		fp.Link().Code.Code().Heat = heat
	}
}

func (vm *VM) enterLoop() event {
	if int64(vm.PC.Instr().K) < 0 && vm.hasEntry(vm.PC) {
		return vm.runGenerated(vm.PC)
	}
	vm.PC += bytecode.InstrSize
	return proceed
}

const resumesPerHeat = 10

// continueAfterCall goes on after a call whose result did not come from an
// interpreted return.
func (vm *VM) continueAfterCall() event {
	call := vm.PC
	in, code := call.Instr(), vm.FP.Link().Code
	if call == code+heap.StartOffset {
		code.Code().Heat--
		return frameOpened
	}
	vm.PC += bytecode.InstrSize
	if vm.Fuel -= PrimitiveCost; vm.Fuel < 0 && !vm.refuel() {
		return failed
	}
	if vm.tier == nil || in.Op != bytecode.Call {
		return proceed
	}
	if in.D == 0 {
		// Until it has an entry, a call counts in C how often it is resumed. That
		// happens to any call now and then, so it takes a good many.
		if in.C++; int(in.C) <= min(resumesPerHeat*int(vm.initialHeat)+1, math.MaxUint16-1) {
			return proceed
		}
		in.C = 0
		if vm.tier.Heated(vm.Function(code), call); in.D == 0 {
			return proceed
		}
	}
	return vm.runGenerated(call)
}

// runGenerated enters at an instruction that has an entry. PC is where the
// interpreter would go on instead.
func (vm *VM) runGenerated(entry heap.Addr) event {
	// Inlining enlarges frames. Without the room, there is still the interpreter.
	if end := vm.FP + vm.FP.Link().Code.Code().FrameSize; end > vm.StackEnd {
		f := vm.save(true)
		if !vm.GrowStack(f, int(end-f.Stack)) {
			vm.PC = entry + bytecode.InstrSize
			return safepoint
		}
		vm.FP, vm.StackEnd = f.FP, f.StackEnd
	}
	vm.PC = entry
	return vm.afterExit(vm.tier.Run())
}

func (vm *VM) afterExit(exit Exit) event {
	switch exit {
	case ExitAfter:
		vm.PC += bytecode.InstrSize
	case ExitToEntry:
		if vm.PC.Instr().Op == bytecode.Loop {
			return loopReached
		}
		return resumed
	case ExitFailed:
		return failed
	case ExitFinished:
		return fiberFinished
	}
	return safepoint
}
