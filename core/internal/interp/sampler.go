package interp

import (
	"slices"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
)

// A sampler tells the host where the VM is, every millisecond or few. The host
// keeps the profile, and times its own methods.
//
// Fuel runs out only at calls and loops, and never in an inlined method that
// has neither. So from the safepoint, the sampler has the interpreter take a
// random number of single steps, and samples where those end.
//
// Steps say nothing of how long a primitive takes: see sampler_primitives.go.
type sampler struct {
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
	// generatedAt is the number of entries while the innermost runs generated code.
	generatedAt int
	// clockCost is what a reading takes, and tick the least that the clock has been seen to move by.
	clockCost, tick float64
	// fuelLeft is what there was when a primitive ended the fuel.
	fuelLeft int32

	// apart sums all that chores have taken, and chores what each has yet to be sampled for.
	apart  float64
	chores [len(choreNames)]float64
}

// chore is work that the VM does for itself.
type chore uint8

const (
	collecting chore = iota
	compiling
	generating
)

var choreNames = [...]string{"(garbage collector)", "(compiler)", "(code generator)"}

const (
	// In milliseconds: the least and the most time between samples, a call that is
	// worth timing, and a step.
	sampleInterval, longestInterval, slowCall, stepTime = 1.0, 6.0, 0.002, 0.0000015
	// samplingShare is how much of the time may go on taking samples.
	samplingShare = 0.025

	maxSteps, maxFramesSampled, minSlice, quickCallsTimed = 600, 256, 2000, 3
)

// builtInModule stands for the library's modules in a sample.
const builtInModule = "(built-in)"

// IsSampling reports whether StartSampling is in force.
func (vm *VM) IsSampling() bool { return vm.sampler != nil }

// StartSampling starts the notices of samples.
func (vm *VM) StartSampling() {
	now := vm.config.Host.Now
	s := &sampler{slice: minSlice, random: 1, clockCost: slowCall, tick: sampleInterval, primitives: make([]primitiveCost, len(vm.primitives))}
	for range 16 {
		s.refueled = now()
		s.clockCost = min(s.clockCost, s.since(s.refueled, now()))
	}
	vm.sampler, vm.primitives = s, slices.Clone(vm.primitives)
	for i := range s.primitives {
		s.primitives[i].timed = func(vm *VM, args *Args) Value { return vm.timePrimitive(s, i, args) }
		s.primitives[i].weighed = func(vm *VM, args *Args) Value { return vm.weighPrimitive(s, i, args) }
		vm.primitives[i].Run = s.primitives[i].timed
	}
	vm.watchTier()
	vm.cutSliceShort()
}

// SkipTime says that the host has had so many milliseconds.
func (vm *VM) SkipTime(away float64) { vm.sampler.away += away }

// StopSampling ends the notices.
func (vm *VM) StopSampling() {
	vm.sampler, vm.primitives = nil, vm.config.Library.Primitives
	vm.watchTier()
}

// beginChore returns what endChore needs.
func (vm *VM) beginChore() float64 {
	if vm.sampler == nil {
		return 0
	}
	return vm.config.Host.Now() - vm.sampler.apart
}

// endChore accounts for a chore, less those done within it.
func (vm *VM) endChore(c chore, began float64) {
	if s := vm.sampler; s != nil && began != 0 {
		took := vm.config.Host.Now() - s.apart - began
		s.apart, s.away = s.apart+took, s.away+took
		if s.chores[c] += took; s.chores[c] >= sampleInterval/4 {
			vm.Notify(Sampled, int(1000*s.chores[c]), string(appendFrame(nil, choreNames[c], "", "", 0, 0)))
			s.chores[c] = 0
		}
	}
}

// isSampleDue also sets the fuel, so that there are a few safepoints to a sample.
func (vm *VM) isSampleDue() bool {
	s := vm.sampler
	if left := s.fuelLeft; left > 0 && s.steps <= 0 {
		// The script's own time must not be sampled just after slow primitives.
		s.fuelLeft, vm.Fuel = 0, min(vm.Fuel, left)
		return s.isOwed
	}
	now := vm.config.Host.Now() - s.away
	s.fuelLeft = 0
	if s.steps <= 0 && now-s.refueled < sampleInterval/2 {
		s.slice = min(s.slice+s.slice/8, untimedSlice)
	} else if s.steps <= 0 {
		s.slice = max(s.slice/2, minSlice)
	}
	s.refueled, vm.Fuel = now, min(vm.Fuel, s.slice-int32(s.next(int(s.slice/4))))
	return s.isOwed || s.steps > 0 || now >= s.due
}

// since returns the time between two readings.
func (s *sampler) since(began, now float64) float64 {
	if now > began {
		s.tick = min(s.tick, now-began)
	}
	return now - began
}

// next returns a number below limit, by a xorshift generator.
func (s *sampler) next(limit int) int {
	s.random ^= s.random << 13
	s.random ^= s.random >> 17
	s.random ^= s.random << 5
	return int(s.random % uint32(limit))
}

// sample takes the samples that are due, and returns how the run goes on.
func (vm *VM) sample() event {
	s := vm.sampler
	if s.isOwed {
		vm.sampleSlowPrimitives()
		return safepoint
	}
	began := s.refueled
	if s.steps <= 0 {
		s.steps, s.spent = 1+s.next(maxSteps), 0
	}
	next, leaf := vm.wander(s)
	if s.steps > 0 || vm.sampler != s || began != s.refueled {
		// The steps go on from the next safepoint, or have done so in a call from the host.
		s.spent += vm.config.Host.Now() - s.away - s.refueled
		return next
	}
	var text []byte
	if leaf != 0 {
		text = appendFrame(nil, vm.BuiltInName(leaf), "", builtInModule, 0, 0)
	}
	vm.Notify(Sampled, -1, string(vm.appendStack(text, 0)))
	s.refueled = vm.config.Host.Now() - s.away
	s.due = began + min(max((s.spent+s.refueled-began)/samplingShare, sampleInterval), longestInterval)
	for _, number := range s.untimed {
		vm.primitives[number].Run = s.primitives[number].timed
	}
	s.untimed = s.untimed[:0]
	return next
}

// appendStack describes the running frames, the innermost as it was so many instructions back.
func (vm *VM) appendStack(text []byte, back int) []byte {
	f, frames := vm.Fiber.Fiber(), 0
	f.FP, f.PC = vm.FP, vm.PC
	vm.eachCall(vm.Fiber, len(vm.entries), func(c call) bool {
		fn, index := c.fn, c.index()-back
		switch back = 0; {
		case fn.Name == "" || index < 0:
		case fn.unit.isLibrary:
			text = appendFrame(text, fn.Name, fn.className(), builtInModule, 0, 0)
		case fn.Stops == nil:
			text = appendFrame(text, fn.Name, fn.className(), fn.unit.module.name, 0, 0)
		default:
			text = appendFrame(text, fn.Name, fn.className(), fn.unit.module.name, fn.FirstLine, fn.statementLine(index))
		}
		frames++
		return frames < maxFramesSampled
	})
	if frames == maxFramesSampled {
		text = appendFrame(text, "(outer frames)", "", "", 0, 0)
	}
	return text
}

// statementLine is an instruction's line, except that a loop's own work counts at its head.
func (fn *Function) statementLine(index int) int32 {
	if in := &fn.Code[index]; in.Op == bytecode.Jump && in.X < 0 {
		index += int(in.X)
	}
	if fn.Code[index].Op == bytecode.Loop {
		index++
	}
	return fn.Lines[index]
}

// HostStack describes the frames of the callback under way, after one for the method that it serves.
func (vm *VM) HostStack() []byte {
	if vm.Fiber == 0 {
		return nil
	}
	in, name, class := *vm.PC.Instr(), "", ""
	if in.Op &^= bytecode.Trap; in.Op == bytecode.Construct {
		name, class = "(allocate)", vm.Info(heap.ClassID(in.X)).Class().Class().Name.Text()
	} else if name = vm.Signature(Symbol(&in)); *vm.reg(in.Top + 1) != 0 {
		// A collection clears the receiver's register.
		class = vm.ClassName(*vm.reg(in.Top + 1))
	}
	return vm.appendStack(appendFrame(nil, name, class, "(host)", 0, 0), 0)
}

// wander takes the sampler's steps, for as far as it can without the run loop.
// If they end within a primitive, it returns that too.
func (vm *VM) wander(s *sampler) (next event, leaf heap.Method) {
	for next = safepoint; next == safepoint && vm.stop == running && vm.sampler == s && !s.isOwed && s.steps > 0; {
		in := vm.PC.Instr()
		callee, isCall := vm.calleeOf(in)
		if s.steps -= int(in.Op.Info().Steps); callee.Kind() == heap.PrimitiveMethod {
			if s.steps -= int(s.primitives[callee.Number()].usual / stepTime); s.steps <= 0 {
				return next, callee
			}
		}
		if s.steps > 0 {
			next = vm.singleStep(in, isCall)
		}
	}
	return next, 0
}

// calleeOf returns the method that an instruction is about to call, if it is a
// call, or an operator that may have to make one.
func (vm *VM) calleeOf(in *bytecode.Instr) (callee heap.Method, isCall bool) {
	switch op := in.Op.RegisterForm(); {
	case op == bytecode.Call:
		return vm.Lookup(vm.reg(in.Top+1).ClassID(), Symbol(in)), true
	case op.IsOperator():
		id := vm.reg(in.B).ClassID()
		isSimple := op == bytecode.Equal || op == bytecode.NotEqual || op == bytecode.Not
		if id == heap.NumID || id == heap.ListID || isSimple && (id == heap.StringID || vm.Info(id).ByIdentity) {
			return 0, false
		}
		return vm.Lookup(id, Symbol(in)), id > heap.ClassClassID
	}
	return 0, in.Op == bytecode.CallSuper
}

// singleStep runs the instruction at PC. Without fuel, the dispatch loop leaves
// after any call, return or Loop, and for the rest it meets a trap. The host
// must never see those traps.
func (vm *VM) singleStep(in *bytecode.Instr, isCall bool) event {
	var (
		trapped [3]*bytecode.Instr
		count   int
	)
	trap := func(offset int32) {
		if at := step(in, offset); at.Op&bytecode.Trap == 0 {
			at.Op |= bytecode.Trap
			trapped[count], count = at, count+1
		}
	}
	switch op := in.Op; {
	case isCall || op == bytecode.Return || op == bytecode.Loop || op&bytecode.Trap != 0:
	case op.Info().X == bytecode.JumpOffset:
		if trap(in.X); !op.Has(bytecode.EndsPath) {
			trap(1)
		}
		if op.Has(bytecode.JumpsByC) {
			trap(int32(in.C))
		}
	case in.Flags&feedsJump != 0:
		trap(1)
		trap(2)
		trap(1 + step(in, 1).X)
	default:
		trap(1)
	}
	vm.cutSliceShort()
	next := vm.dispatch()
	for _, at := range trapped[:count] {
		if at.Op &^= bytecode.Trap; next == declaration && at == vm.PC.Instr() {
			next = safepoint
		}
	}

	switch {
	case next == loopReached:
		vm.PC += bytecode.InstrSize
	case next == frameOpened && vm.Depth <= vm.MaxDepth && vm.FP+vm.FP.Link().Code.Code().FrameSize <= vm.StackEnd:
		vm.PC = vm.FP.Link().Code.InstrAddr(0)
	default:
		return next
	}
	return safepoint
}
