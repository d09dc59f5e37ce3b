// Package emit turns one unit of bytecode into one WebAssembly function.
//
// A [Generator] walks its unit several times. Compiling an instruction is also
// what learns the facts of package analysis, so every pass does that, and only
// the last keeps the code. Registers live in locals. Small callees are inlined,
// with their registers where a real call would put them. Whatever the profile
// suggests is assumed behind a guard, and a guard that fails leaves through an
// exit, which the [Target] lists so that it can complete the frames. In tests,
// the code verifies all that it assumes.
//
// The package reads a VM's profile, classes and functions. It must not decide
// what is compiled or when, load a module, or point a function at its code: that
// is package codegen's. It gives up on a unit by panicking with an [Abandonment].
package emit

import (
	"wrenwasm/core/internal/assembler"
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/codegen/analysis"
	"wrenwasm/core/internal/codegen/support"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// The parameters of a generated function. See support/routines/control.wat for the budget.
const fpLocal, budgetLocal = 0, 1

// Generator compiles one unit: first Analyse, and then Generate.
type Generator struct {
	analysis.State
	*assembler.Code
	Result
	target *Target
	vm     *interp.VM
	module *assembler.Module
	root   *scope

	// work is Instrs, with more for each routine, allocation and run of stores. It
	// decides the fuel that the code spends.
	work int
	// allowance bounds the footprint, which counts tableBytes and not checkBytes.
	allowance, tableBytes, checkBytes int
	// The deepest inlining and the deepest nest of loops so far.
	depth, loopNest int
	// How many loops, and calls with several cases, the current point is in.
	loopDepth, polymorphism int

	position

	// Locals and blocks.
	locals                    [][4]int
	scratch32, otherScratch32 int
	scratch64, scratchFloat   int
	calleeBudget, entryLocal  int
	exitBlock, unwindBlock    int
}

// Result is what a Generator has made of its unit so far.
type Result struct {
	Unit *Unit
	// Self is the function's index in its module.
	Self int
	// Entries holds those of the unit's entries that are within bounds.
	Entries []int
	// Instrs counts the instructions of the latest pass, inlined ones too.
	Instrs int
	// Registers is the size of the largest frame.
	Registers int
	// Effort counts the generator's own steps, in all passes.
	Effort       int
	Dependencies []Dependency
}

// position is the instruction being compiled.
type position struct {
	scope *scope
	index int
	in    *bytecode.Instr
	// liveTop is the first register that an exit here need not restore.
	liveTop int
	// variant tells apart the cases of an instruction that has several.
	variant int
	// slowPath, if not nil, is where failed guards go instead of exiting.
	slowPath *analysis.Label
	// guessed is the register that a loop or an entry is guessing at, or -1.
	guessed int
}

// NewGenerator returns a generator that adds a unit to a module, in at most allowance bytes.
func NewGenerator(t *Target, module *assembler.Module, u *Unit, allowance int) *Generator {
	g := &Generator{State: analysis.NewState(), Code: support.NewCode(t.VM.StateAddr()), target: t, vm: t.VM, module: module}
	g.Unit, g.allowance = u, allowance
	g.scratch32, g.otherScratch32 = g.NewLocal(assembler.I32), g.NewLocal(assembler.I32)
	g.scratch64, g.scratchFloat = g.NewLocal(assembler.I64), g.NewLocal(assembler.F64)
	g.calleeBudget, g.entryLocal = g.NewLocal(assembler.I32), g.NewLocal(assembler.I32)
	return g
}

// chooseRegion decides which instructions and entries to compile.
func (g *Generator) chooseRegion() {
	u := g.Unit
	first := u.First()
	g.root = newScope(u.Fn, first, analysis.RegionEnd(u.Fn.Code, first, u.Length()))
	for _, index := range u.Entries {
		if index < g.root.End {
			g.Entries = append(g.Entries, index)
		}
	}
	if g.root.End == first {
		panic(UnitIsEmpty)
	}
}

// Analyse walks the code without emitting it, until the facts are settled.
func (g *Generator) Analyse() {
	g.IsMuted = true
	g.chooseRegion()
	if g.target.Checking == Verifying {
		g.importRoutine("primitive")
	}
	g.walk()
	// What one walk learns round a loop tells the next what to check before it.
	for range min(g.loopNest, 2) {
		g.StartOver()
		g.walk()
	}
	for g.IsUnsettled {
		g.walk()
	}
	g.emitPrologue()
	g.emitEpilogue()
}

// Generate defines the function in the module.
func (g *Generator) Generate() {
	g.IsMuted, g.Self = false, g.module.NextIndex()
	g.Emit("block")
	g.unwindBlock = g.Innermost()
	g.Emit("block.i32")
	g.exitBlock = g.Innermost()
	g.dependOnCode(g.Unit.Fn.Addr)
	g.emitPrologue()
	g.emitEntries()
	g.walk()
	g.emitEpilogue()
	if g.spend(g.Size() - g.checkBytes); g.HasChanged || g.Self != g.module.NextIndex() {
		panic("wren: the facts of " + g.Unit.Fn.Name + " had not settled")
	}
	g.module.Define(support.FunctionSignature, g.Code)
}

// emitPrologue checks, in one branch, the fuel, the depth and both stacks.
func (g *Generator) emitPrologue() {
	const frameOverhead = 160
	weight := min(max((g.Locals()*valueSize+frameOverhead)/support.NativeUnit, g.depth+1, g.work/workPerUnit), MaxWeight)
	g.Emit("base base i32.load state.fuel % i32.sub tee % i32.store state.fuel", int(heap.Cost(g.work)), g.scratch32)
	g.Emit("$ $ % i32.sub tee % i32.or", g.scratch32, budgetLocal, weight<<16, g.calleeBudget)
	g.Emit("base i32.load state.stackEnd $ i32.sub % i32.sub i32.or 0 i32.lt_s if $ $", fpLocal, g.Registers*valueSize, fpLocal, budgetLocal)
	if g.Unit.Region == WholeFunction {
		g.Emit("%", int(g.Unit.Fn.Addr+heap.StartOffset))
	} else {
		g.Emit("base i32.load state.pc")
	}
	g.Emit("exit.cramped")
	g.callRarely("leave")
	g.Emit("return end")
}

func (g *Generator) emitEpilogue() {
	g.Emit("unreachable end set % $ $ 0 $", g.scratch32, fpLocal, budgetLocal, g.scratch32)
	g.callRarely("leave")
	g.Emit("drop end i64.const fail")
}
