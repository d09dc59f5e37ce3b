package heap

// Under stress or IsVerifying, a cycle notes each object that it scans. At a
// rescan, or when a whole collection takes over, it scans them all again. If
// that finds anything new, a store has missed the barrier, and it panics, even
// if some other path would have saved the object this time.

// Verify makes cycles frequent and slow, in a heap of any size, and checks them.
func (h *Heap) Verify() {
	h.IsVerifying = true
	if !h.IsMarking {
		h.plan(h.used - h.external)
	}
}

// CheckCycle verifies the cycle under way, if there is one and it is checked.
// The running fiber must have been saved.
func (h *Heap) CheckCycle() {
	if h.cycle.isChecked {
		h.verify()
	}
}

const missedBarrier = "wren: missed barrier: an object was changed after the collector had scanned it"

func (h *Heap) verify() {
	if !h.Trace() {
		return
	}
	var settled, waiting []Value
	for _, v := range h.cycle.scanned {
		if v.Addr().IsMarked() {
			settled = append(settled, v)
		}
	}
	// What is touched is as good as marked, though what it holds need not be.
	for _, v := range h.cycle.touched {
		if !v.Addr().IsMarked() {
			v.Addr().mark()
			waiting = append(waiting, v)
		}
	}
	before := h.MarkedBytes()
	h.marking, h.cycle.scanned = append(h.marking, settled...), h.cycle.scanned[:0]
	if h.Trace() && h.MarkedBytes() > before {
		panic(missedBarrier)
	}
	for _, v := range waiting {
		v.Addr().unmark()
	}
}

// Rehearse follows a collection under stress. It may start a cycle that has got
// some way, so that what a script stores before its next allocation is checked.
// A store shows only if its holder is marked and its value is not, so chance
// decides for each root, and for each register of the running fiber.
func (h *Heap) Rehearse(markRoots func()) {
	const alwaysRehearsed = 300
	if h.rehearsals++; h.rehearsals > alwaysRehearsed && !h.chance(8) {
		return
	}
	h.StartCycle()
	h.cycle.isRehearsal = true
	markRoots()
	if h.cycle.isRehearsal = false; h.Fiber != 0 {
		h.Touch(FiberID.Of(h.Fiber))
		f := h.Fiber.Fiber()
		for slot := f.Stack; slot < f.StackEnd && h.Work(2); slot += ValueSize {
			if h.chance(2) {
				h.push(*slot.Slot())
			}
		}
	}
	for !h.IsTraced() && h.TraceStride() && !h.chance(16) {
	}
}

// chance is true one time in n, and the same in every run.
func (h *Heap) chance(n uint32) bool {
	h.seed = h.seed*1664525 + 1013904223
	return h.seed>>16%n == 0
}

// IsStressed reports whether the heap was made with stress.
func (h *Heap) IsStressed() bool { return h.stress }
