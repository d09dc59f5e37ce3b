package interp

import (
	"math"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
)

// What the tools share. Each is a package of its own, which the package comment lists.

// Outcome is how a run goes on after a tool has had control. The tool only passes it on.
type Outcome event

// AtSafepoint is the outcome when the instruction at PC is next, and nothing else is due.
const AtSafepoint = Outcome(safepoint)

// IsStopping reports whether a limit or the host has ended the run under way.
func (vm *VM) IsStopping() bool { return vm.stop != running }

// isInMeta reports whether the source being compiled is Meta's, which is in no file.
func (vm *VM) isInMeta() bool { return vm.Fiber != 0 && vm.PC.Instr().Op == bytecode.Call }

// cutSliceShort brings on a safepoint at the next call, return or Loop.
func (vm *VM) cutSliceShort() { vm.Fuel, vm.isSliceCutShort = -1, true }

// toolsWantControl is asked at each safepoint while there is a tool.
func (vm *VM) toolsWantControl() bool {
	hasNews := vm.debugged != nil && vm.debugged.atSafepoint()
	return vm.profiler != nil && vm.profiler.IsDue() || hasNews
}

// runTools follows toolsWantControl. The instruction at PC has yet to run.
func (vm *VM) runTools() event {
	d := vm.debugged
	if d == nil || !d.hasNews {
		return event(vm.profiler.Sample())
	}
	vm.hold(true)
	d.hasNews = false
	if d.debugger.TellNews(); !vm.release() {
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
	if vm.tier != nil && (vm.hasTraps() || vm.profiler != nil) {
		vm.tier = &watchedTier{vm.tier, vm}
	}
}

func (vm *VM) hasTraps() bool { return vm.debugged != nil && vm.debugged.traps.areSet }

func (t *watchedTier) Heated(fn *Function, pc heap.Addr) int32 {
	if t.vm.hasTraps() {
		// Traps stay until code is hot, so that one pause after another does not set them all each time.
		if d := t.vm.debugged; !d.debugger.NeedsTraps() {
			d.setAllTraps(false)
		}
		return math.MaxInt8
	}
	defer t.vm.endChore(Generating, t.vm.beginChore())
	return t.Tier.Heated(fn, pc)
}

func (t *watchedTier) Run() Exit {
	outer := t.vm.generatedAt
	t.vm.generatedAt = len(t.vm.entries)
	exit := t.Tier.Run()
	t.vm.generatedAt = outer
	return exit
}
