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
// A file's name starts with its part:
//
//   - policy decides what is compiled and when, bounds the generator so that a
//     fault costs only one unit, and retires code that is out of date.
//   - analysis walks the bytecode, tracking what is known of each register and
//     merging that where paths join, until nothing changes.
//   - emit compiles each instruction. It runs in every walk, since it is also
//     what learns the facts, and only the last walk keeps the code. Small callees
//     are inlined, with their registers where a real call would put them. In
//     tests, the code verifies all that it assumes.
//   - support is what all generated code shares: the routines, the layouts that
//     they know, and Go's side of their calls.
//
// A script's text never reaches a module as such: it holds only opcodes, numbers
// and heap addresses.
package codegen

import (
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

// Tier is one VM's generated code. It implements interp.Tier.
type Tier struct {
	vm      *interp.VM
	options Options

	checking     Checking
	refusals     int
	isRefused    bool
	afterCallOut interp.Exit

	account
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
	// lacksEntry is true if entries has grown since the unit was compiled.
	lacksEntry bool
	// periods is how long the interpreter has spent on it, and recentPeriods how long since it was compiled.
	periods, recentPeriods int
	compiles, deopts       int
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
	t := &Tier{vm: vm, options: options, account: account{patience: 1}}
	vm.ID, vm.VM = options.ID, heap.AddrOf(unsafe.Pointer(vm))
	vm.SetTier(t, t.period())
	return t
}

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

// first returns the first instruction of the unit's region.
func (u *unit) first() int {
	switch u.region {
	case wholeFunction:
		return 0
	case outsideLoops:
		return u.entries[0]
	}
	return u.region
}

// length returns the most instructions that the unit's region has.
func (u *unit) length() int {
	if u.region >= 0 && u.fn.IsModuleBody() {
		// What follows a top-level loop runs once.
		return min(u.span, int(u.fn.Code[u.region].X)+1)
	}
	return min(u.span, len(u.fn.Code)-u.first())
}
