package interp

import (
	"slices"
	"unsafe"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
)

// The interpreter records what each instruction meets, for the code generator.
// An instruction that records nothing has met only what its fast path expects:
// numbers for arithmetic and comparisons, lists for subscripts.
//
// A profile is a hint and keeps nothing alive. The class or function that it
// names may be gone, or its number may have passed to another.

// The bits of a linked instruction's Flags.
const (
	// feedsJump marks an instruction whose result the next one, a JumpIfFalse,
	// tests. It is set by linking.
	feedsJump uint8 = 1 << iota
	// Megamorphic marks a site with more targets than are worth recording.
	Megamorphic
	// SawOther marks an equality test or a ForRange that has met something other
	// than two numbers, a Modulo that has met other than small whole ones, and
	// the ForNext of a loop over something other than a list or a range.
	SawOther
	// SawList, SawCounter and SawRange mark the ForNext of a loop over a list,
	// over whole numbers that go up from zero or more, and over any other range.
	SawList
	SawCounter
	SawRange
	// Unpredictable marks an instruction at which generated code has given up
	// more than once.
	Unpredictable
)

// Target is what a call has met: a receiver's class, or the function of a
// closure that it called. Zero is nothing.
type Target uint32

const (
	functionTarget Target = 1 << 31
	maxTargets            = 6
	// siteCost is roughly what recording several targets for a site occupies.
	siteCost = 80
)

// A call keeps its last class in the low half of K and its last function in
// the high half. An operator keeps its last class in X.
func lastTargets(in *bytecode.Instr) (class, function Target) {
	if in.Op.IsOperator() {
		return Target(in.X), 0
	}
	return Target(in.K), Target(in.K >> 32)
}

// observe records a target that differs from the site's last.
func (vm *VM) observe(in *bytecode.Instr, fp unsafe.Pointer, target Target) {
	last, lastFunction := lastTargets(in)
	switch {
	case in.Op.IsOperator():
		in.X = int32(target)
	case target < functionTarget:
		in.K = uint64(lastFunction)<<32 | uint64(target)
	default:
		in.K, last = uint64(target)<<32|uint64(last), lastFunction
	}
	if last == 0 {
		return
	}
	if vm.tier == nil {
		in.Flags |= Megamorphic
		return
	}

	fn, pc := vm.Function(heap.AddrOf(fp).Link().Code), heap.AddrOf(unsafe.Pointer(in))
	seen, isKnown := fn.seen[pc]
	for _, t := range [...]Target{last, target} {
		if !slices.Contains(seen, t) {
			seen = append(seen, t)
		}
	}
	if len(seen) > maxTargets {
		in.Flags |= Megamorphic
	}
	if !isKnown {
		vm.Charge(siteCost)
	}
	if fn.seen == nil {
		fn.seen = map[heap.Addr][]Target{}
	}
	fn.seen[pc] = seen
}

// forgetProfiles frees the records of sites with several targets, and reports
// whether there were any.
func (vm *VM) forgetProfiles() bool {
	sites := 0
	for _, fn := range vm.functions.all {
		if fn != nil {
			sites, fn.seen = sites+len(fn.seen), nil
		}
	}
	vm.Charge(-sites * siteCost)
	return sites > 0
}

// LoopProfile returns the ForNext that belongs to a ForRange or a ForPrepare.
func LoopProfile(in *bytecode.Instr) *bytecode.Instr {
	if in.Op == bytecode.ForRange {
		return step(in, in.X+1)
	}
	return step(in, 2)
}

// TargetCount returns how many targets a call or an operator has met.
func (fn *Function) TargetCount(pc heap.Addr) int { return len(fn.targets(pc)) }

func (fn *Function) targets(pc heap.Addr) []Target {
	in := pc.Instr()
	if in.Op != bytecode.Call && !in.Op.IsOperator() {
		return nil
	}
	targets := slices.Clone(fn.seen[pc])
	class, function := lastTargets(in)
	for _, t := range [...]Target{class, function} {
		if t != 0 && !slices.Contains(targets, t) {
			targets = append(targets, t)
		}
	}
	return targets
}

// Profile returns the live classes that a call or operator has met as its
// receiver, and the live functions that it has called as closures. A
// megamorphic site has none.
func (vm *VM) Profile(fn *Function, pc heap.Addr) (classes []heap.ClassID, callees []*Function) {
	if pc.Instr().Flags&Megamorphic != 0 {
		return nil, nil
	}
	for _, t := range fn.targets(pc) {
		if t >= functionTarget {
			if callee := vm.functions.all[t-functionTarget]; callee != nil {
				callees = append(callees, callee)
			}
		} else if id := heap.ClassID(t - 1); vm.Info(id).Class() != heap.Null {
			classes = append(classes, id)
		}
	}
	return classes, callees
}
