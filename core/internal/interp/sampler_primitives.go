package interp

import "wrenwasm/core/internal/heap"

// Each primitive is timed for a few calls after every sample, and for all its calls
// while it proves slow. What a slow one takes is sampled apart, and a quick one
// counts as so many of the sampler's steps.
//
// A coarse clock reads zero for most slow calls and a whole tick for the rest. That
// adds up to the right time, but cannot tell which calls are slow. The work that
// they charge for can, and needs no clock, so it is watched between timings too.

// primitiveCost has times in milliseconds.
type primitiveCost struct {
	timed, weighed func(vm *VM, args *Args) Value
	// credit is by how much recent calls were slower than slowCall.
	last, usual, longest, credit float64
	// owed has yet to be sampled. Generated code keeps no frames to sample, so what
	// it runs up waits until the interpreter has spent another delay in this primitive.
	owed, delay float64
	isOwed      bool
	// charges is true once it has charged for work, and wasCaught once weighing has found a slow call.
	charges, wasCaught bool
	quickCalls         uint8
	// slowSize, unless zero, is that of a receiver for which a call is expected to be slow.
	slowSize int
}

// timePerWork is roughly the milliseconds that a unit of work takes.
const timePerWork = 0.000001

func (vm *VM) timePrimitive(s *sampler, number int, args *Args) Value {
	c := &s.primitives[number]
	if s.generatedAt == len(vm.entries) && (c.delay > 0 || c.last >= sampleInterval) && c.credit > 0 {
		// The interpreter makes this call instead.
		return heap.Fail
	}
	run, fuel, work, began := vm.config.Library.Primitives[number].Run, vm.Fuel, vm.WorkDone(), vm.config.Host.Now()
	result := run(vm, args)
	passed := max(s.since(began, vm.config.Host.Now())-s.clockCost, 0)
	work = vm.WorkDone() - work

	took := passed
	if c.charges = c.charges || work > 0; s.tick > slowCall {
		took = max(passed-s.tick, float64(work)*timePerWork)
	}
	if vm.noteCall(s, c, took, passed, fuel) {
		return result
	}
	if c.quickCalls++; c.quickCalls == quickCallsTimed {
		// The first calls find the processor's caches cold.
		c.usual += (took - c.usual) / 4
		// Weighing adds to the time of a quick call, so it goes in spells until it has caught one.
		if c.charges && (c.wasCaught || s.next(8) == 0) {
			run = c.weighed
		}
		c.quickCalls, s.untimed, vm.primitives[number].Run = 0, append(s.untimed, number), run
	}
	return result
}

// weighPrimitive catches a slow call among quick ones, and times those like it.
func (vm *VM) weighPrimitive(s *sampler, number int, args *Args) Value {
	c := &s.primitives[number]
	if c.slowSize > 0 && heap.SizeOf(args[0]) >= c.slowSize {
		result := vm.timePrimitive(s, number, args)
		if c.last < slowCall {
			c.slowSize = 0
		}
		return result
	}
	fuel, work := vm.Fuel, vm.WorkDone()
	result := vm.config.Library.Primitives[number].Run(vm, args)
	if took := float64(vm.WorkDone()-work) * timePerWork; took > slowCall {
		vm.noteCall(s, c, took, took, fuel)
		vm.primitives[number].Run, c.slowSize, c.wasCaught = c.timed, heap.SizeOf(args[0])/2, true
	}
	return result
}

// noteCall reports whether a primitive is slow, and then accounts for a call. took is the best
// guess at its time, passed is right on average, and fuel is what there was before it.
func (vm *VM) noteCall(s *sampler, c *primitiveCost, took, passed float64, fuel int32) bool {
	c.last, c.longest = took, max(took, c.longest-c.longest/1024)
	if c.credit = min(max(c.credit+took-slowCall, 0), sampleInterval); c.credit > 0 {
		s.away, c.owed = s.away+passed, c.owed+passed
		switch isGenerated := s.generatedAt == len(vm.entries); {
		case took >= sampleInterval:
			c.isOwed = true
		case c.delay > 0:
			c.delay -= took
			c.isOwed = c.delay <= 0
		case c.owed >= sampleInterval && isGenerated:
			// Of several places that call it, the delay picks each by its share of the time.
			c.delay = c.longest * float64(1+s.next(256)) / 128
		default:
			c.isOwed = c.isOwed || c.owed >= sampleInterval
		}
		if c.isOwed {
			s.isOwed = true
			vm.cutSliceShort()
		}
	}
	if vm.Fuel < 0 && fuel > 0 {
		s.fuelLeft = fuel
	}
	return c.credit > 0
}

func (vm *VM) sampleSlowPrimitives() {
	s := vm.sampler
	s.isOwed = false
	for i := range s.primitives {
		if c := &s.primitives[i]; c.isOwed {
			name := vm.BuiltInName(heap.PrimitiveMethod.Method(uint32(i)))
			text := vm.appendStack(appendFrame(nil, name, "", builtInModule, 0, 0), 1)
			vm.Notify(Sampled, int(1000*c.owed), string(text))
			c.owed, c.delay, c.isOwed = 0, 0, false
		}
	}
}
