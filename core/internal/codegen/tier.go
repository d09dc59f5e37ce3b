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
// This package is the policy. It decides what is compiled and when, contains the
// generator so that a fault costs only one unit, loads and runs the code, serves
// its calls into Go, and retires it when it is out of date. It writes no
// instruction itself. The packages below it do not know of it:
//
//   - emit turns one unit into one function.
//   - analysis holds what is known of each register, and merges that where paths join.
//   - support is what all generated code shares: the routines, and the layouts that they know.
//
// A script's text never reaches a module as such: it holds only opcodes, numbers
// and heap addresses.
package codegen

import (
	"slices"
	"unsafe"

	"wrenwasm/core/internal/codegen/analysis"
	"wrenwasm/core/internal/codegen/emit"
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
	target  emit.Target

	refusals     int
	isRefused    bool
	afterCallOut interp.Exit

	account
	generation
}

// generation is what Discard drops, with the target's tables.
type generation struct {
	// units holds those that have been compiled, and queue those that are to be.
	units, queue []*unit
	// isAssumed says, by ClassID, whether any unit depends on a class.
	isAssumed []bool
	modules   int
	slots     int
	bytes     int
}

// unit is an emit.Unit, whose Owner it is, and how it has fared.
type unit struct {
	emit.Unit
	dependencies []emit.Dependency
	// isSuspect is true if the host has refused a module that held the unit.
	isQueued, isInstalled, isSuspect bool
	// lacksEntry is true if Entries has grown since the unit was compiled.
	lacksEntry bool
	// periods is how long the interpreter has spent on it, and recentPeriods how long since it was compiled.
	periods, recentPeriods int
	compiles, deopts       int
}

func unitFor(g *emit.Generator) *unit { return g.Unit.Owner.(*unit) }

// history is what the tier keeps on a function.
type history struct {
	emit.History
	// units is in order of region, and loops holds the outermost ones once needed.
	units []*unit
	loops []int
	// hasWaited is true once a loop's entry has been put off, and wasSkipped
	// once compiling the whole function has.
	hasWaited, wasSkipped bool
}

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
	t.target = emit.Target{VM: vm, Eager: options.Eager, HistoryOf: func(fn *interp.Function) *emit.History { return &historyOf(fn).History }}
	vm.ID, vm.VM = options.ID, heap.AddrOf(unsafe.Pointer(vm))
	vm.SetTier(t, t.period())
	return t
}

// SetChecking applies to the code generated from now on.
func (t *Tier) SetChecking(level emit.Checking) { t.target.Checking = level }

// outermostLoop returns the region of an instruction.
func (t *Tier) outermostLoop(fn *interp.Function, index int) int {
	h, code := historyOf(fn), fn.Instrs()
	if h.loops == nil {
		h.loops = analysis.OutermostLoops(code)
		t.vm.Work(len(code))
	}
	if after, _ := slices.BinarySearch(h.loops, index+1); after > 0 {
		if loop := h.loops[after-1]; index <= loop+int(code[loop].X) {
			return loop
		}
	}
	return emit.OutsideLoops
}

func (t *Tier) unitOf(fn *interp.Function, region int) *unit {
	h := historyOf(fn)
	// The latest loop is most often the hot one.
	at := len(h.units)
	for at > 0 && h.units[at-1].Region >= region {
		at--
	}
	t.vm.Work(len(h.units) - at)
	if at == len(h.units) || h.units[at].Region != region {
		u := &unit{}
		u.Unit = emit.Unit{Fn: fn, Region: region, Span: maxRegionInstrs, Owner: u}
		h.units, h.IsHot = inserted(h.units, at, u), true
	}
	return h.units[at]
}

// inserted is slices.Insert for one element. That takes 3 KB of the module for each type.
func inserted[T any](list []T, at int, element T) []T {
	list = append(list, element)
	copy(list[at+1:], list[at:])
	list[at] = element
	return list
}
