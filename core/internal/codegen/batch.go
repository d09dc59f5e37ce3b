package codegen

import (
	"slices"

	"wrenwasm/core/internal/assembler"
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/codegen/analysis"
	"wrenwasm/core/internal/codegen/emit"
	"wrenwasm/core/internal/codegen/support"
	"wrenwasm/core/internal/heap"
)

const (
	// When either of these is reached, all code is dropped and the tier starts over.
	maxModules, maxBytes = 400, 8 << 20
	// batchInstrs bounds a batch, and so the pause that compiling it causes. Each
	// unit counts for unitInstrs more than it has.
	batchInstrs, unitInstrs = 3000, 20
	// sortedUnits is how much of the queue is put in order for a batch.
	sortedUnits = 200
	// maxRefusals is how many modules in a row the host may refuse before it is no longer asked.
	maxRefusals = 8
)

// An instruction names its slot of the table in 16 bits.
const _ = uint16(maxModules * (batchInstrs / unitInstrs))

// allowance is the most that generated code may take of the memory limit.
func (t *Tier) allowance() int { return min(maxBytes, t.vm.Limit()/8) }

// isGenerating keeps the memory of package analysis to one VM. The generator polls the host, which may run another.
var isGenerating bool

// compileBatch makes one module of the units at the front of the queue.
func (t *Tier) compileBatch() {
	if isGenerating || t.vm.Room() < 2*t.unitAllowance() || !emit.HasGoRoom() {
		return
	}
	isGenerating = true
	analysis.DropLabels()
	defer func() { isGenerating = false }()
	if t.modules == 0 && !t.loadSupport() {
		return
	}
	module := support.NewModule()
	module.ImportTable("support", "table")
	mark := t.target.Mark()
	batch, size := t.generateBatch(t.analyseBatch(module))
	t.pay(size)
	switch {
	case len(batch) == 0:
		return
	case t.modules >= maxModules || t.bytes+size > t.allowance():
		t.startOver()
		return
	}

	functions := make([]int, len(batch))
	for i, g := range batch {
		functions[i] = g.Self
	}
	module.AppendToTable(functions)
	firstSlot := t.slots
	if t.load(module.Encode(), len(batch), size) {
		for i, g := range batch {
			t.install(g, firstSlot+i)
		}
	} else {
		t.target.Rewind(mark)
		t.blameRefusal(batch)
	}
	t.vm.Work(1 << 20)
}

// analyseBatch takes units off the queue, and returns those that it could analyse.
func (t *Tier) analyseBatch(module *assembler.Module) (batch []*emit.Generator) {
	size := 0
	for _, u := range t.nextBatch() {
		h := historyOf(u.Fn)
		switch {
		case size >= batchInstrs:
			t.enqueue(u)
		case u.Region == emit.WholeFunction && h.IsInlined && !h.IsCalled && !h.wasSkipped && !t.isTest():
			// Its callers have it inlined. If there are others, it heats up again.
			h.wasSkipped, u.recentPeriods = true, 0
		default:
			g := emit.NewGenerator(&t.target, module, &u.Unit, t.unitAllowance())
			if t.contain(g, g.Analyse) {
				batch = append(batch, g)
			}
			size += g.Instrs + unitInstrs
		}
	}
	return batch
}

// generateBatch returns the units that it could define in their module, and
// the bytes that they take.
func (t *Tier) generateBatch(analysed []*emit.Generator) (batch []*emit.Generator, size int) {
	for _, g := range analysed {
		if size > t.unitAllowance() {
			t.enqueue(unitFor(g))
		} else if t.contain(g, g.Generate) {
			batch, size = append(batch, g), size+g.Footprint()
		}
	}
	return batch, size
}

func (t *Tier) loadSupport() bool {
	module := support.Module(t.vm.StateAddr())
	if !t.load(module, 1, len(module)) {
		t.Discard()
		t.isRefused = true
	}
	return !t.isRefused
}

func (t *Tier) load(module []byte, slots, size int) bool {
	if !t.options.Host.LoadCode(module) {
		return false
	}
	t.modules, t.slots, t.refusals = t.modules+1, t.slots+slots, 0
	t.charge(size)
	return true
}

// blameRefusal finds the unit that the host would not take, by trying each alone.
func (t *Tier) blameRefusal(batch []*emit.Generator) {
	if t.target.Checking >= emit.Loud {
		panic("wren: the host refused generated code for " + batch[0].Unit.Fn.Name)
	}
	for _, g := range batch {
		if unitFor(g).isSuspect = true; len(batch) == 1 {
			g.Unit.Span = 0
		}
	}
	if t.refusals++; t.refusals == maxRefusals {
		t.Discard()
		t.isRefused = true
	}
}

func (t *Tier) charge(bytes int) {
	t.bytes += bytes
	t.vm.Charge(bytes)
}

// install points a unit's entries at its new code.
func (t *Tier) install(g *emit.Generator, slot int) {
	u := unitFor(g)
	if u.compiles == 0 {
		t.units = append(t.units, u)
	}
	u.isInstalled, u.isSuspect, u.lacksEntry, u.deopts, u.recentPeriods = true, false, false, 0, 0
	u.compiles++
	// The code that this replaces may still be running, beneath a call to the host.
	for _, d := range g.Dependencies {
		if !slices.Contains(u.dependencies, d) {
			u.dependencies = append(u.dependencies, d)
		}
	}
	t.vm.Work(len(g.Dependencies) * len(u.dependencies))
	t.noteAssumptions(u)

	code := u.Fn.Addr.Code()
	code.FrameSize = max(code.FrameSize, heap.Addr(g.Registers*heap.ValueSize))
	if u.Region == emit.WholeFunction {
		code.Start.D, code.Heat = uint16(slot), -1
	}
	for i, index := range g.Entries {
		in := &u.Fn.Instrs()[index]
		in.C, in.D = uint16(i+1), uint16(slot)
		if in.Op == bytecode.Loop {
			in.K = 0
		}
	}
}
