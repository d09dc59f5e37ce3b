// Package codegen compiles hot bytecode to WebAssembly, which the host
// instantiates over the VM's own memory.
//
// Generated code shares the interpreter's frames. It keeps registers in
// WebAssembly locals, writes them to the frame before a call, and for anything
// it does not handle writes back the rest and exits: every native frame
// returns, and the interpreter carries on from the same instruction. So it may
// assume whatever the interpreter's profile suggests, behind a guard. A guard
// that keeps failing gets its function compiled again.
//
// The generator (generator.go) walks the bytecode, tracking what is known of
// each register (facts.go) and merging that where paths join (labels.go), until
// nothing changes. A last walk emits the code. Small callees are inlined, with
// their registers where a real call would put them.
//
// The generator is bounded, and a fault in it costs only the code that it was
// making (bounds.go). That code keeps nothing alive (lifetime.go), and in tests
// checks all that it assumes (verify.go).
//
// A script's text never reaches a module as such: it holds only opcodes, numbers
// and heap addresses.
package codegen

import (
	"math"
	"slices"
	"unsafe"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// Host runs generated modules.
type Host interface {
	// LoadCode instantiates a module, and reports whether it could. The first
	// since the last release is the support module, whose exports the rest import.
	LoadCode(module []byte) bool
	// EnterCode calls the support module's export "enter".
	EnterCode()
	// ReleaseCode drops all modules.
	ReleaseCode()
}

// Options configures a Tier.
type Options struct {
	Host Host
	// ID is what generated code passes to code_call to identify its VM.
	ID uint32
	// Eager compiles each function when it is first called, with no profile.
	Eager bool
	// Threshold, if not zero, compiles whatever has run that many times at
	// once. It is for tests.
	Threshold int
}

const (
	// heatPeriod is how many calls or iterations make something hot. Each
	// further period that the interpreter spends on it earns a credit.
	heatPeriod = 200
	// A batch is compiled once there are credits for about what it costs. The
	// first pays for the support module too, and for compiling the generator.
	firstBatchCredits, batchCredits = 150, 20
	// Only what is hot during the last noticeCredits before a batch gets into it.
	noticeCredits = 80
	// callCredits is for a call that is often resumed, which is slow to heat up.
	callCredits = 10
	// In a function that has had frequentCalls, a loop waits loopPatience periods.
	frequentCalls, loopPatience = 8, 25
	// deoptLimit is how many failed guards get a unit compiled again. It
	// doubles each time.
	deoptLimit = 50

	// maxEntries bounds a unit's entries, each of which has it compiled again.
	maxEntries = 32
)

// Tier is one VM's generated code. It implements interp.Tier.
type Tier struct {
	vm      *interp.VM
	options Options

	checking     Checking
	credits      int
	batchPrice   int
	refusals     int
	isRefused    bool
	afterCallOut interp.Exit

	generation
}

// generation is what Discard drops.
type generation struct {
	// units holds those that have been compiled, and queue those that are to be.
	units, queue []*unit
	// isAssumed says, by ClassID, whether any unit depends on a class.
	isAssumed []bool
	exits     []exit
	fills     []fill
	checks    []check
	modules   int
	slots     int
	bytes     int
}

// unit is one generated function: a Wren function from its start, or a part of
// one with entries at loops and after calls.
type unit struct {
	fn *interp.Function
	// region is wholeFunction, outsideLoops, or the index of an outermost loop.
	region int
	// entries holds instruction indexes, in order.
	entries []int
	// span is the most instructions to compile. Zero leaves all to the interpreter.
	span         int
	dependencies []dependency
	// isSuspect is true if the host has refused a module that held the unit.
	isQueued, isInstalled, isSuspect bool
	compiles, deopts                 int
}

const wholeFunction, outsideLoops = -2, -1

// history is what the tier keeps on a function.
type history struct {
	// units is in order of region, and loops holds the outermost ones once needed.
	units []*unit
	loops []int
	// unstable counts how often a register was not what an entry or a loop
	// assumed: once gives up on whole numbers, twice on everything.
	unstable map[registerAt]uint8
	// isInlined and isCalled say how generated code has used the function.
	isInlined, isCalled bool
	// hasWaited is true once a loop's entry has been put off, and wasSkipped
	// once compiling the whole function has.
	hasWaited, wasSkipped bool
}

type registerAt struct{ index, register int }

func historyOf(fn *interp.Function) *history {
	h, ok := fn.Generated.(*history)
	if !ok {
		h = &history{}
		fn.Generated = h
	}
	return h
}

// Attach gives a VM a code generator.
func Attach(vm *interp.VM, options Options) *Tier {
	t := &Tier{vm: vm, options: options, batchPrice: firstBatchCredits}
	vm.ID, vm.VM = options.ID, heap.AddrOf(unsafe.Pointer(vm))
	if t.isTest() {
		t.batchPrice = 0
	}
	vm.SetTier(t, t.period())
	return t
}

func (t *Tier) period() int32 {
	switch {
	case t.isRefused:
		return math.MaxInt32
	case t.options.Eager:
		return 0
	case t.options.Threshold > 0:
		return int32(t.options.Threshold)
	}
	return heatPeriod
}

// Heated implements interp.Tier.
func (t *Tier) Heated(fn *interp.Function, pc heap.Addr) int32 {
	// A short script pays for no bookkeeping, nor for the engine compiling it.
	if t.isRefused || t.credits < t.batchPrice-noticeCredits {
		t.credits++
		return t.period()
	}
	return t.notice(fn, pc)
}

// notice queues what is hot, and returns its heat for next time.
func (t *Tier) notice(fn *interp.Function, pc heap.Addr) int32 {
	index, h := fn.Addr.InstrIndex(pc), historyOf(fn)
	region, heat := wholeFunction, t.period()
	switch {
	case index < 0:
	case pc.Instr().Op == bytecode.Call:
		region = t.outermostLoop(fn, index)
		if region == outsideLoops && len(h.units) == 0 {
			// The call has to be made by generated code before it is worth resuming there.
			index, region = -1, wholeFunction
		}
		t.credits += callCredits
	case !h.hasWaited && !t.isTest() && (len(h.units) > 0 || fn.Addr.Code().Heat < heat-frequentCalls):
		// A loop in a function that is called often may never need an entry.
		h.hasWaited = true
		index, heat = -1, loopPatience*heat
	default:
		region = t.outermostLoop(fn, index)
	}

	u := t.unitOf(fn, region)
	at, isListed := slices.BinarySearch(u.entries, index)
	switch {
	case u.span == 0:
		return math.MaxInt32
	case index >= 0 && !isListed && len(u.entries) < maxEntries:
		u.entries = slices.Insert(u.entries, at, index)
		t.enqueue(u)
	case !u.isInstalled:
		t.enqueue(u)
	case index >= 0 && !u.isQueued:
		// The unit was compiled, and this lies beyond its bounds.
		return math.MaxInt32
	}
	t.earnCredit()
	return heat
}

// isTest reports whether everything is to be compiled as early as it can be.
func (t *Tier) isTest() bool { return t.options.Eager || t.options.Threshold > 0 }

// outermostLoop returns the region of an instruction.
func (t *Tier) outermostLoop(fn *interp.Function, index int) int {
	h, code := historyOf(fn), fn.Instrs()
	if h.loops == nil {
		h.loops = []int{}
		for i := 0; i < len(code); i++ {
			if code[i].Op == bytecode.Loop {
				h.loops = append(h.loops, i)
				i += int(code[i].X)
			}
		}
		t.vm.Work(len(code))
	}
	if after, _ := slices.BinarySearch(h.loops, index+1); after > 0 {
		if loop := h.loops[after-1]; index <= loop+int(code[loop].X) {
			return loop
		}
	}
	return outsideLoops
}

func (t *Tier) unitOf(fn *interp.Function, region int) *unit {
	h := historyOf(fn)
	// The latest loop is most often the hot one.
	at := len(h.units)
	for at > 0 && h.units[at-1].region >= region {
		at--
	}
	t.vm.Work(len(h.units) - at)
	if at == len(h.units) || h.units[at].region != region {
		h.units = slices.Insert(h.units, at, &unit{fn: fn, region: region, span: maxRegionInstrs})
	}
	return h.units[at]
}

func (t *Tier) enqueue(u *unit) {
	if !u.isQueued && u.span > 0 {
		u.isQueued = true
		t.queue = append(t.queue, u)
	}
}

func (t *Tier) earnCredit() {
	if t.credits++; t.credits >= t.batchPrice && len(t.queue) > 0 {
		t.credits = 0
		t.compileBatch()
	}
}
