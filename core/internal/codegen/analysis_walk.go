package codegen

import (
	"slices"

	"wrenwasm/core/internal/assembler"
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// The parameters of a generated function. See routines/control.wat for the budget.
const fpLocal, budgetLocal = 0, 1

// sharedFacts serves each walk in turn. It is large enough never to move, so a
// pointer to a fact stays good while others are added.
var sharedFacts [2 * maxRegisters]fact

// generator compiles one unit.
type generator struct {
	*assembler.Code
	tier   *Tier
	vm     *interp.VM
	module *assembler.Module
	unit   *unit
	root   *scope
	// entries holds those of the unit's entries that are within bounds.
	entries []int

	// Labels that have not been reached since firstPass know nothing yet.
	pass, firstPass int
	// hasChanged is true if this pass has weakened a label's facts, and
	// isUnsettled if it had already gone on from that label.
	hasChanged, isUnsettled bool
	// size counts the instructions of this pass, inlined ones too.
	size int
	// work is size, with more for each routine, allocation and run of stores. It
	// decides the fuel that the code spends.
	work int
	// effort counts the generator's own steps, in all passes.
	effort int
	// allowance bounds the footprint, which counts tableBytes and not checkBytes.
	allowance, tableBytes, checkBytes int
	// The largest frame, deepest inlining and deepest nest of loops so far.
	registers, depth, loopNest int
	// How many loops, and calls with several cases, the current point is in.
	loopDepth, polymorphism int
	dependencies            []dependency

	// What is known at the current point.
	facts       []fact
	isReachable bool
	// newest is one more than a register whose object was made after the last
	// call and the last label, and so has not been scanned, or zero.
	newest int
	// highestOriginal is at least each fact's original.
	highestOriginal int

	position

	// Locals and blocks.
	locals                       [][4]int
	scratch32, otherScratch32    int
	scratch64, scratchFloat      int
	calleeBudget, entryLocal     int
	exitBlock, unwindBlock, self int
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
	slowPath *label
	// guessed is the register that a loop or an entry is guessing at, or -1.
	guessed int
}

func newGenerator(t *Tier, module *assembler.Module, u *unit) *generator {
	g := &generator{Code: dialect.NewCode(2), tier: t, vm: t.vm, module: module, unit: u, facts: sharedFacts[:0], firstPass: 1}
	g.Base = int(t.vm.StateAddr())
	g.scratch32, g.otherScratch32 = g.NewLocal(assembler.I32), g.NewLocal(assembler.I32)
	g.scratch64, g.scratchFloat = g.NewLocal(assembler.I64), g.NewLocal(assembler.F64)
	g.calleeBudget, g.entryLocal = g.NewLocal(assembler.I32), g.NewLocal(assembler.I32)
	g.allowance = t.unitAllowance()
	return g
}

// chooseRegion decides which instructions and entries to compile.
func (g *generator) chooseRegion() {
	u := g.unit
	first := u.first()
	g.root = newScope(u.fn, first, regionEnd(u.fn, first, u.length()))
	for _, index := range u.entries {
		if index < g.root.end {
			g.entries = append(g.entries, index)
		}
	}
	if g.root.end == first {
		panic(unitIsEmpty)
	}
}

// analyse walks the code without emitting it, until the facts are settled.
func (g *generator) analyse() {
	g.IsMuted = true
	g.chooseRegion()
	if g.tier.checking == Verifying {
		g.importRoutine("primitive")
	}
	g.walk()
	// What one walk learns round a loop tells the next what to check before it.
	for range min(g.loopNest, 2) {
		g.firstPass = g.pass + 1
		g.walk()
	}
	for g.isUnsettled {
		g.walk()
	}
	g.emitPrologue()
	g.emitEpilogue()
}

// generate defines the function in the module.
func (g *generator) generate() {
	g.IsMuted, g.self = false, g.module.NextIndex()
	g.Emit("block")
	g.unwindBlock = g.Innermost()
	g.Emit("block.i32")
	g.exitBlock = g.Innermost()
	g.dependOnCode(g.unit.fn.Addr)
	g.emitPrologue()
	g.emitEntries()
	g.walk()
	g.emitEpilogue()
	if g.spend(g.Size() - g.checkBytes); g.hasChanged || g.self != g.module.NextIndex() {
		panic("wren: the facts of " + g.unit.fn.Name + " had not settled")
	}
	g.module.Define(functionSignature, g.Code)
}

func (g *generator) walk() {
	g.pass++
	g.newest = 0
	g.hasChanged, g.isUnsettled, g.size, g.work = false, false, 0, 0
	g.facts, g.isReachable = g.facts[:0], g.unit.region == wholeFunction
	g.position = position{scope: g.root, guessed: -1}
	g.noteFrame(g.root)
	g.openSequence(g.root.first, g.root.end)
	g.sequence(g.root.first, g.root.end)
	if g.isReachable {
		g.leaveRegion(g.root.end)
	}
}

func (g *generator) noteFrame(s *scope) {
	g.registers = max(g.registers, s.base+s.fn.Registers+bytecode.OperatorWindow)
	g.depth = max(g.depth, s.depth)
}

// emitPrologue checks, in one branch, the fuel, the depth and both stacks.
func (g *generator) emitPrologue() {
	const frameOverhead = 160
	weight := min(max((g.Locals()*valueSize+frameOverhead)/nativeUnit, g.depth+1, g.work/workPerUnit), maxWeight)
	g.Emit("base base i32.load state.fuel % i32.sub tee % i32.store state.fuel", int(heap.Cost(g.work)), g.scratch32)
	g.Emit("$ $ % i32.sub tee % i32.or", g.scratch32, budgetLocal, weight<<16, g.calleeBudget)
	g.Emit("base i32.load state.stackEnd $ i32.sub % i32.sub i32.or 0 i32.lt_s if $ $", fpLocal, g.registers*valueSize, fpLocal, budgetLocal)
	if g.unit.region == wholeFunction {
		g.Emit("%", int(g.unit.fn.Addr+heap.StartOffset))
	} else {
		g.Emit("base i32.load state.pc")
	}
	g.Emit("exit.cramped")
	g.callRarely("leave")
	g.Emit("return end")
}

func (g *generator) emitEpilogue() {
	g.Emit("unreachable end set % $ $ 0 $", g.scratch32, fpLocal, budgetLocal, g.scratch32)
	g.callRarely("leave")
	g.Emit("drop end i64.const fail")
}

func (g *generator) pc() heap.Addr { return g.scope.fn.Addr.InstrAddr(g.index) }

// reg returns the register that an operand of the current function names.
func (g *generator) reg(operand uint16) int { return g.scope.base + int(operand) }

func (g *generator) moveTo(index int) {
	g.position = position{scope: g.scope, index: index, in: &g.scope.code[index], liveTop: g.scope.liveAt(index), guessed: -1}
}

// openSequence starts the body of a function or of a loop. Each instruction
// outside its inner loops that is jumped to ends a block, and all those blocks
// start here.
func (g *generator) openSequence(first, end int) {
	s := g.scope
	if g.IsMuted {
		return
	}
	steps := make([]int, 0, end-first)
	for i := first; i < end; i = s.after(i) {
		steps = append(steps, i)
	}
	var entryBlocks []entryBlock
	for _, i := range slices.Backward(steps) {
		if g.hasEntryIn(i, s.after(i)) {
			g.Emit("block")
			entryBlocks = append(entryBlocks, entryBlock{i, s.after(i), g.Innermost()})
		}
		if g.scope.site(i).isTarget {
			g.open(g.target(i))
		}
	}
	g.dispatch(entryBlocks)
}

// instructionEffort is the steps that an instruction takes, besides those for its registers.
const instructionEffort = 32

// sequence compiles what openSequence has started.
func (g *generator) sequence(first, end int) {
	for i := first; i < end; i = g.scope.after(i) {
		if g.scope.site(i).isTarget {
			g.bind(g.target(i))
		}
		if !g.isReachable && !g.hasEntryIn(i, g.scope.after(i)) {
			continue
		}
		g.moveTo(i)
		// The collector may clear reserved registers.
		g.keep(g.liveTop - int(g.in.Reserved()))
		g.spend(instructionEffort + len(g.facts))
		if g.in.Op == bytecode.Loop {
			g.loop()
			continue
		}
		if g.isReachable {
			g.size++
			g.work++
			g.verifyOperands()
			g.instruction()
		}
		if g.hasEntryIn(i, i+1) {
			g.resumeAfterCall(i)
		}
	}
}

func (g *generator) target(index int) *label {
	return g.label(index, targetLabel, g.scope.liveAt(index))
}

// goTo jumps to an instruction of the current function.
func (g *generator) goTo(index int) {
	switch {
	case index >= g.scope.end || index < g.scope.first:
		g.leaveRegion(index)
	case index <= g.index:
		g.loopBack(index)
	default:
		g.jump(g.target(index))
	}
}

// goToIf pops a condition.
func (g *generator) goToIf(index int) {
	g.Emit("if")
	g.goTo(index)
	g.Emit("end")
	g.isReachable = true
}

func (g *generator) leaveRegion(index int) {
	here := g.position
	g.moveTo(index)
	g.giveUp(false)
	g.position = here
}
