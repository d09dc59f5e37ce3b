// Package profiler tells the host where a VM is, every millisecond or few. The host
// keeps the profile, and times its own methods.
//
// Fuel runs out only at calls and loops, and never in an inlined method that
// has neither. So from the safepoint, the profiler has the interpreter take a
// random number of single steps, and samples where those end. Steps say nothing
// of how long a primitive takes: see primitives.go.
//
// A script runs the same with a profiler as without. The profiler writes to no
// object, frame or instruction, and allocates nothing in the VM's heap. It may
// lower the fuel, and never raises it.
//
// # Interface
//
// The VM calls it as an [interp.Profiler], with an [interp.Chore] or for an
// [interp.Outcome]. It acts on the VM through the [interp.Profiled] that
// [interp.Profile] returns, and lowers [interp.VM.Fuel], from at most
// [interp.UntimedSlice]. It only reads the rest:
//
//   - Where the run is: [interp.VM.Fiber], [interp.VM.FP], [interp.VM.PC],
//     [interp.VM.IsStopping], [interp.VM.EachRunningCall], [interp.Call].
//   - What is called: [interp.Symbol], [interp.VM.Lookup], [interp.VM.Info],
//     [interp.VM.Primitives], [interp.Primitive], [interp.Args], [interp.VM.WorkDone].
//   - Names: [interp.VM.BuiltInName], [interp.VM.ClassName], [interp.VM.Signature],
//     [interp.Function.ClassName], [interp.Function.IsLibrary],
//     [interp.Function.Module], [interp.Module.Name].
//
// It imports bytecode, heap, interp and notice.
package profiler

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
	"wrenwasm/core/internal/notice"
)

// Profiler samples one VM, from Start until Stop.
type Profiler struct {
	vm        *interp.VM
	profiled  interp.Profiled
	notify    notice.Func
	isStopped bool

	// due is the time of the next sample, and refueled that of the last safepoint,
	// by a clock that leaves out away: what is sampled in other ways, or idle.
	due, refueled, away float64
	slice               int32
	random              uint32
	// steps is how many are left to take before the sample, and spent what they have cost so far.
	steps int
	spent float64

	primitives []primitiveCost
	// untimed lists the primitives that run without their timers.
	untimed []int
	// isOwed is true if a slow primitive has a sample coming.
	isOwed bool
	// clockCost is what a reading takes, and tick the least that the clock has been seen to move by.
	clockCost, tick float64
	// fuelLeft is what there was when a primitive ended the fuel.
	fuelLeft int32

	// apart sums all that chores have taken, and chores what each has yet to be sampled for.
	apart  float64
	chores [len(choreNames)]float64
}

var choreNames = [...]string{
	interp.Collecting: "(garbage collector)", interp.Compiling: "(compiler)", interp.Generating: "(code generator)",
}

const (
	// In milliseconds: the least and the most time between samples, a call that is
	// worth timing, and a step.
	sampleInterval, longestInterval, slowCall, stepTime = 1.0, 6.0, 0.002, 0.0000015
	// samplingShare is how much of the time may go on taking samples.
	samplingShare = 0.025

	maxSteps, maxFramesSampled, minSlice, quickCallsTimed = 600, 256, 2000, 3
)

var _ interp.Profiler = (*Profiler)(nil)

// Start attaches a profiler to a VM that has none.
func Start(vm *interp.VM, notify notice.Func) *Profiler {
	library := vm.Primitives()
	p := &Profiler{vm: vm, notify: notify, slice: minSlice, random: 1, clockCost: slowCall, tick: sampleInterval}
	p.profiled, p.primitives = interp.Profile(vm, p), make([]primitiveCost, len(library))
	for range 16 {
		p.refueled = p.profiled.Now()
		p.clockCost = min(p.clockCost, p.since(p.refueled, p.profiled.Now()))
	}
	for i := range p.primitives {
		c := &p.primitives[i]
		c.plain = library[i].Run
		c.timed = func(_ *interp.VM, args *interp.Args) heap.Value { return p.timePrimitive(i, args) }
		c.weighed = func(_ *interp.VM, args *interp.Args) heap.Value { return p.weighPrimitive(i, args) }
		p.profiled.SetPrimitive(i, c.timed)
	}
	return p
}

// SkipTime says that the host has had so many milliseconds.
func (p *Profiler) SkipTime(away float64) { p.away += away }

// Stop ends the notices. It may be called during one.
func (p *Profiler) Stop() {
	p.isStopped = true
	p.profiled.Detach()
}

// BeginChore implements interp.Profiler.
func (p *Profiler) BeginChore() float64 { return p.profiled.Now() - p.apart }

// EndChore accounts for a chore, less those done within it. began is zero if it began before the profiler did.
func (p *Profiler) EndChore(c interp.Chore, began float64) {
	if began == 0 {
		return
	}
	took := p.profiled.Now() - p.apart - began
	p.apart, p.away = p.apart+took, p.away+took
	if p.chores[c] += took; p.chores[c] >= sampleInterval/4 {
		p.notify(notice.Sampled, int(1000*p.chores[c]), string(notice.AppendFrame(nil, choreNames[c], "", "", 0, 0)))
		p.chores[c] = 0
	}
}

// IsDue also sets the fuel, so that there are a few safepoints to a sample.
func (p *Profiler) IsDue() bool {
	vm := p.vm
	if left := p.fuelLeft; left > 0 && p.steps <= 0 {
		// The script's own time must not be sampled just after slow primitives.
		p.fuelLeft, vm.Fuel = 0, min(vm.Fuel, left)
		return p.isOwed
	}
	now := p.profiled.Now() - p.away
	p.fuelLeft = 0
	if p.steps <= 0 && now-p.refueled < sampleInterval/2 {
		p.slice = min(p.slice+p.slice/8, interp.UntimedSlice)
	} else if p.steps <= 0 {
		p.slice = max(p.slice/2, minSlice)
	}
	p.refueled, vm.Fuel = now, min(vm.Fuel, p.slice-int32(p.next(int(p.slice/4))))
	return p.isOwed || p.steps > 0 || now >= p.due
}

// since returns the time between two readings.
func (p *Profiler) since(began, now float64) float64 {
	if now > began {
		p.tick = min(p.tick, now-began)
	}
	return now - began
}

// next returns a number below limit, by a xorshift generator.
func (p *Profiler) next(limit int) int {
	p.random ^= p.random << 13
	p.random ^= p.random >> 17
	p.random ^= p.random << 5
	return int(p.random % uint32(limit))
}

// Sample takes the samples that are due, and returns how the run goes on.
func (p *Profiler) Sample() interp.Outcome {
	vm := p.vm
	if p.isOwed {
		p.sampleSlowPrimitives()
		return interp.AtSafepoint
	}
	began := p.refueled
	if p.steps <= 0 {
		p.steps, p.spent = 1+p.next(maxSteps), 0
	}
	next, leaf := p.wander()
	if p.steps > 0 || p.isStopped || began != p.refueled {
		// The steps go on from the next safepoint, or have done so in a call from the host.
		p.spent += p.profiled.Now() - p.away - p.refueled
		return next
	}
	var text []byte
	if leaf != 0 {
		text = notice.AppendFrame(nil, vm.BuiltInName(leaf), "", builtInModule, 0, 0)
	}
	p.notify(notice.Sampled, -1, string(appendStack(vm, text, 0)))
	p.refueled = p.profiled.Now() - p.away
	p.due = began + min(max((p.spent+p.refueled-began)/samplingShare, sampleInterval), longestInterval)
	for _, number := range p.untimed {
		p.profiled.SetPrimitive(number, p.primitives[number].timed)
	}
	p.untimed = p.untimed[:0]
	return next
}

// wander takes the steps, for as far as it can without the run loop.
// If they end within a primitive, it returns that too.
func (p *Profiler) wander() (next interp.Outcome, leaf heap.Method) {
	for next = interp.AtSafepoint; next == interp.AtSafepoint && !p.vm.IsStopping() && !p.isStopped && !p.isOwed && p.steps > 0; {
		in := p.vm.PC.Instr()
		callee, isCall := calleeOf(p.vm, in)
		if p.steps -= int(in.Op.Info().Steps); callee.Kind() == heap.PrimitiveMethod {
			if p.steps -= int(p.primitives[callee.Number()].usual / stepTime); p.steps <= 0 {
				return next, callee
			}
		}
		if p.steps > 0 {
			next = p.profiled.SingleStep(isCall)
		}
	}
	return next, 0
}

// calleeOf returns the method that an instruction is about to call, if it is a
// call, or an operator that may have to make one.
func calleeOf(vm *interp.VM, in *bytecode.Instr) (callee heap.Method, isCall bool) {
	switch op := in.Op.RegisterForm(); {
	case op == bytecode.Call:
		return vm.Lookup(register(vm, in.Top+1).ClassID(), interp.Symbol(in)), true
	case op.IsOperator():
		id := register(vm, in.B).ClassID()
		isSimple := op == bytecode.Equal || op == bytecode.NotEqual || op == bytecode.Not
		if id == heap.NumID || id == heap.ListID || isSimple && (id == heap.StringID || vm.Info(id).ByIdentity) {
			return 0, false
		}
		return vm.Lookup(id, interp.Symbol(in)), id > heap.ClassClassID
	}
	return 0, in.Op == bytecode.CallSuper
}
