package profiler

import (
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
	"wrenwasm/core/internal/notice"
)

// Each primitive is timed for a few calls after every sample, and for all its calls
// while it proves slow. What a slow one takes is sampled apart, and a quick one
// counts as so many of the profiler's steps.
//
// A coarse clock reads zero for most slow calls and a whole tick for the rest. That
// adds up to the right time, but cannot tell which calls are slow. The work that
// they charge for can, and needs no clock, so it is watched between timings too.

// primitiveCost has times in milliseconds.
type primitiveCost struct {
	// plain is the library's function, which the other two call.
	plain, timed, weighed func(*interp.VM, *interp.Args) heap.Value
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

func (p *Profiler) timePrimitive(number int, args *interp.Args) heap.Value {
	vm, c := p.vm, &p.primitives[number]
	if p.profiled.IsInGeneratedCode() && (c.delay > 0 || c.last >= sampleInterval) && c.credit > 0 {
		// The interpreter makes this call instead.
		return heap.Fail
	}
	run, fuel, work, began := c.plain, vm.Fuel, vm.WorkDone(), p.profiled.Now()
	result := run(vm, args)
	passed := max(p.since(began, p.profiled.Now())-p.clockCost, 0)
	work = vm.WorkDone() - work

	took := passed
	if c.charges = c.charges || work > 0; p.tick > slowCall {
		took = max(passed-p.tick, float64(work)*timePerWork)
	}
	if p.noteCall(c, took, passed, fuel) {
		return result
	}
	if c.quickCalls++; c.quickCalls == quickCallsTimed {
		// The first calls find the processor's caches cold.
		c.usual += (took - c.usual) / 4
		// Weighing adds to the time of a quick call, so it goes in spells until it has caught one.
		if c.charges && (c.wasCaught || p.next(8) == 0) {
			run = c.weighed
		}
		c.quickCalls, p.untimed = 0, append(p.untimed, number)
		p.profiled.SetPrimitive(number, run)
	}
	return result
}

// weighPrimitive catches a slow call among quick ones, and times those like it.
func (p *Profiler) weighPrimitive(number int, args *interp.Args) heap.Value {
	vm, c := p.vm, &p.primitives[number]
	if c.slowSize > 0 && heap.SizeOf(args[0]) >= c.slowSize {
		result := p.timePrimitive(number, args)
		if c.last < slowCall {
			c.slowSize = 0
		}
		return result
	}
	fuel, work := vm.Fuel, vm.WorkDone()
	result := c.plain(vm, args)
	if took := float64(vm.WorkDone()-work) * timePerWork; took > slowCall {
		p.noteCall(c, took, took, fuel)
		p.profiled.SetPrimitive(number, c.timed)
		c.slowSize, c.wasCaught = heap.SizeOf(args[0])/2, true
	}
	return result
}

// noteCall reports whether a primitive is slow, and then accounts for a call. took is the best
// guess at its time, passed is right on average, and fuel is what there was before it.
func (p *Profiler) noteCall(c *primitiveCost, took, passed float64, fuel int32) bool {
	c.last, c.longest = took, max(took, c.longest-c.longest/1024)
	if c.credit = min(max(c.credit+took-slowCall, 0), sampleInterval); c.credit > 0 {
		p.away, c.owed = p.away+passed, c.owed+passed
		switch isGenerated := p.profiled.IsInGeneratedCode(); {
		case took >= sampleInterval:
			c.isOwed = true
		case c.delay > 0:
			c.delay -= took
			c.isOwed = c.delay <= 0
		case c.owed >= sampleInterval && isGenerated:
			// Of several places that call it, the delay picks each by its share of the time.
			c.delay = c.longest * float64(1+p.next(256)) / 128
		default:
			c.isOwed = c.isOwed || c.owed >= sampleInterval
		}
		if c.isOwed {
			p.isOwed = true
			p.profiled.CutSliceShort()
		}
	}
	if p.vm.Fuel < 0 && fuel > 0 {
		p.fuelLeft = fuel
	}
	return c.credit > 0
}

func (p *Profiler) sampleSlowPrimitives() {
	vm := p.vm
	p.isOwed = false
	for i := range p.primitives {
		if c := &p.primitives[i]; c.isOwed {
			name := vm.BuiltInName(heap.PrimitiveMethod.Method(uint32(i)))
			text := appendStack(vm, notice.AppendFrame(nil, name, "", builtInModule, 0, 0), 1)
			p.notify(notice.Sampled, int(1000*c.owed), string(text))
			c.owed, c.delay, c.isOwed = 0, 0, false
		}
	}
}
