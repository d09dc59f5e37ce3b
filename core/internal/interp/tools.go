package interp

import (
	"math"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
)

// What the debugger and the sampler share.

// Notice is what a tool tells the host, with a number and some texts that each end in a NUL.
type Notice uint8

// The notices. During the first two the VM is paused, and the host may Wait.
const (
	// Trapped has the Step that ends here, or Continue, then the module, the requested
	// line of each breakpoint here, and "outer" if the stop IsOuter.
	Trapped Notice = iota
	// Raised is for an error, which Variables gives.
	Raised
	// BreakpointsMoved follows the linking of code that changes what SetBreakpoint returns. It has the modules.
	BreakpointsMoved
	// Sampled has microseconds, or -1 for those not yet accounted for, and a stack as in Frames.
	Sampled
)

// isInMeta reports whether the source being compiled is Meta's, which is in no file.
func (vm *VM) isInMeta() bool { return vm.Fiber != 0 && vm.PC.Instr().Op == bytecode.Call }

// cutSliceShort brings on a safepoint at the next call, return or Loop.
func (vm *VM) cutSliceShort() { vm.Fuel, vm.isSliceCutShort = -1, true }

// toolsWantControl is asked at each safepoint while there is a tool.
func (vm *VM) toolsWantControl() bool {
	hasNews := vm.debugger != nil && vm.debugger.atSafepoint()
	return vm.sampler != nil && vm.isSampleDue() || hasNews
}

// runTools follows toolsWantControl. The instruction at PC has yet to run.
func (vm *VM) runTools() event {
	d := vm.debugger
	if d == nil || len(d.moved) == 0 {
		return vm.sample()
	}
	vm.hold(true)
	if vm.Notify(BreakpointsMoved, 0, string(d.takeMoved())); !vm.release() {
		return failed
	}
	return safepoint
}

// watchedTier stands in for a VM's tier while a tool needs it to, so that other VMs pay nothing.
type watchedTier struct {
	Tier
	vm *VM
}

// watchTier follows any change to what the tools need.
func (vm *VM) watchTier() {
	if watched, isWatched := vm.tier.(*watchedTier); isWatched {
		vm.tier = watched.Tier
	}
	if vm.tier != nil && (vm.hasTraps() || vm.sampler != nil) {
		vm.tier = &watchedTier{vm.tier, vm}
	}
}

func (vm *VM) hasTraps() bool { return vm.debugger != nil && vm.debugger.hasTraps }

func (t *watchedTier) Heated(fn *Function, pc heap.Addr) int32 {
	if t.vm.hasTraps() {
		// Traps stay until code is hot, so that one pause after another does not set them all each time.
		if !t.vm.debugger.needsTraps() {
			t.vm.setAllTraps(false)
		}
		return math.MaxInt8
	}
	defer t.vm.endChore(generating, t.vm.beginChore())
	return t.Tier.Heated(fn, pc)
}

func (t *watchedTier) Run() Exit {
	s := t.vm.sampler
	if s == nil {
		return t.Tier.Run()
	}
	outer := s.generatedAt
	s.generatedAt = len(t.vm.entries)
	exit := t.Tier.Run()
	s.generatedAt = outer
	return exit
}
