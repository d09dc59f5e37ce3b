package codegen

import (
	"slices"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
)

const (
	// When either of these is exceeded, all code is dropped and the tier starts over.
	maxModules, maxBytes = 400, 8 << 20
	// batchInstrs bounds a batch, and so the pause that compiling it causes.
	batchInstrs = 3000
)

// compileBatch makes one module of the units at the front of the queue.
func (t *Tier) compileBatch() {
	// Generated code counts towards the memory limit, and never takes much of it.
	allowance := min(maxBytes, t.vm.Limit()/8)
	if t.modules >= maxModules || t.bytes > allowance {
		t.Discard()
		t.batchPrice *= 4
		return
	}
	if t.modules == 0 && !t.load(supportModule(t.vm.StateAddr()), 1) {
		return
	}

	module := newModule()
	module.ImportTable("support", "table")
	// Large functions go first, as they may inline the small ones. A library
	// sort would be far more code for the module to carry.
	for i := range t.queue {
		for j := i; j > 0 && j > i-100 && len(t.queue[j].fn.Code) > len(t.queue[j-1].fn.Code); j-- {
			t.queue[j], t.queue[j-1] = t.queue[j-1], t.queue[j]
		}
	}
	var batch []*generator
	for size := 0; len(t.queue) > 0 && size < batchInstrs; {
		u := t.queue[0]
		t.queue[0], t.queue = nil, t.queue[1:]
		h := historyOf(u.fn)
		switch {
		case u.fn.IsFreed:
		case u.region == wholeFunction && h.isInlined && !h.isCalled && !h.wasSkipped && !t.isTest():
			// Its callers have it inlined. If there are others, it heats up again.
			u.isQueued, h.wasSkipped = false, true
		default:
			g := newGenerator(t, module, u)
			g.analyse()
			batch, size = append(batch, g), size+g.size+20
		}
	}
	if len(batch) == 0 {
		return
	}
	firstExit, firstFill := len(t.exits), len(t.fills)
	functions := make([]int, len(batch))
	for i, g := range batch {
		functions[i] = g.generate()
	}
	module.AppendToTable(functions)
	firstSlot := t.slots
	if !t.load(module.Encode(), len(batch)) {
		return
	}
	t.charge((len(t.exits)-firstExit)*exitSize + (len(t.fills)-firstFill)*fillSize)
	for i, g := range batch {
		t.install(g, firstSlot+i)
	}
	if t.batchPrice == firstBatchCredits {
		t.batchPrice = batchCredits
	}
	t.vm.Work(1 << 20)
}

func (t *Tier) load(module []byte, slots int) bool {
	if !t.options.Host.LoadCode(module) {
		t.Discard()
		t.isRefused = true
		return false
	}
	t.modules++
	t.slots += slots
	t.charge(len(module))
	return true
}

func (t *Tier) charge(bytes int) {
	t.bytes += bytes
	t.vm.Charge(bytes)
}

// install points a unit's entries at its new code.
func (t *Tier) install(g *generator, slot int) {
	u := g.unit
	if !t.vm.Depend(u.fn, g.dependencies) {
		return
	}
	if u.compiles == 0 {
		t.units = append(t.units, u)
	}
	u.isQueued, u.deopts = false, 0
	u.compiles++

	code := u.fn.Addr.Code()
	code.FrameSize = max(code.FrameSize, heap.Addr(g.registers*valueSize))
	if u.region == wholeFunction {
		code.Start.D, code.Heat = uint16(slot), -1
	}
	for i, index := range g.entries {
		in := &u.fn.Instrs()[index]
		in.C, in.D = uint16(i+1), uint16(slot)
		if in.Op == bytecode.Loop {
			in.K = 0
		}
	}
}

// Discard implements interp.Tier.
func (t *Tier) Discard() {
	for _, u := range slices.Concat(t.units, t.queue) {
		u.fn.Generated = nil
		if u.fn.IsFreed {
			continue
		}
		u.fn.Addr.Code().Start.D = 0
		for _, index := range u.entries {
			in := &u.fn.Instrs()[index]
			in.C, in.D = 0, 0
		}
	}
	if t.modules > 0 {
		t.options.Host.ReleaseCode()
	}
	t.charge(-t.bytes)
	t.vm.Generation++
	t.queue, t.units, t.exits, t.fills, t.modules, t.slots = nil, nil, nil, nil, 0, 0
}
