package heap

// A cycle is a collection that is spread over many safepoints. It is StartCycle
// and the roots, TraceStride until IsTraced, and then Rescan and the roots
// again. Once that is traced too with no script having run since, Sweep follows.
//
// New objects start unmarked. So what a script has made, or has found through a
// weak reference, survives only if a root leads to it at the end, or if the
// barrier (barrier.go) has seen it stored. A cycle frees nothing before Sweep,
// and may be given up at any time.
//
// Being told to stop loses no work: tracing stops only between two strides, and a
// whole collection then goes on as a cycle. Otherwise a heap that takes longer to
// mark than a run may last would never be collected.
type cycle struct {
	// touched holds the objects that were marked, and wait to be again.
	touched []Value
	// startedAt and paidUpTo are values of budget.used.
	startedAt, paidUpTo int
	rescans             int
	wasSuspended        bool

	// See verify.go.
	isChecked, isRehearsal bool
	scanned                []Value
}

const (
	// minCycleHeap is the size below which a whole collection is short enough.
	minCycleHeap = 6 << 20
	// Unless one part in leastCycleRoom is free, a cycle would not end in time.
	leastCycleRoom = 48
	// A cycle takes a turn after each bytesPerTurn that are allocated, and a step
	// of tracing for each bytesPerStep. No object is smaller than two of those, so
	// the cycle outruns any script.
	bytesPerTurn, bytesPerStep = 64 << 10, 4
	// mostBytesPerTurn leaves to later turns the rest of a large allocation.
	mostBytesPerTurn = 4 * bytesPerTurn
)

// PrefersCycle reports whether the collection that is due had better be a cycle.
func (h *Heap) PrefersCycle() bool {
	if h.isAbandoned && h.isFarBeyond(h.planned) {
		// Cycles keep being given up.
		return false
	}
	return (h.used >= minCycleHeap || h.IsVerifying) && h.Room() > h.used/leastCycleRoom
}

// StartCycle is StartCollection for a cycle.
func (h *Heap) StartCycle() {
	h.saveReusable()
	h.clearMarks()
	h.IsMarking = true
	h.cycle = cycle{startedAt: h.used, paidUpTo: h.used, isChecked: h.stress || h.IsVerifying}
	h.markBuiltInClasses()
}

// Suspend follows tracing that was told to stop. The run that ends takes its debt
// with it, and the next is lent a little of the reserve, so that a short one need
// not wait for the collection to end.
func (h *Heap) Suspend() {
	if h.isAbandoned {
		return
	}
	if !h.IsMarking {
		h.IsMarking, h.cycle = true, cycle{startedAt: h.used}
	}
	h.cycle.paidUpTo, h.cycle.wasSuspended = h.used, true
	h.loan = min(max(h.used-h.ceiling, 0)+h.reserve/16, max(h.limit-h.reserve/2-h.ceiling, 0))
}

// WasSuspended reports whether there is a cycle under way that has been told to stop.
func (h *Heap) WasSuspended() bool { return h.cycle.wasSuspended }

// saveReusable copies the marks that say where the free cells are, so that
// those stay of use while the blocks are marked anew.
func (h *Heap) saveReusable() {
	count := 0
	for _, pages := range h.unswept {
		count += len(pages)
	}
	// After a cycle that was given up, the marks no longer say.
	if h.reusable != nil || count == 0 || !GoHasRoom(count*int(headerSize)) {
		// The cells in hand count as used, and now never will be.
		h.used = h.Usage()
		h.forgetFreeCells()
		return
	}
	saved := make([]block, 0, count)
	h.reusable = new([sizeClassCount][]block)
	for class, pages := range h.unswept {
		for _, page := range pages {
			saved = append(saved, *page.block())
			h.Work(pageCost)
		}
		h.reusable[class] = saved[len(saved)-len(pages):]
	}
}

// Rescan marks what has changed unseen, apart from the roots.
func (h *Heap) Rescan() {
	if h.cycle.isChecked {
		h.verify()
	}
	h.cycle.rescans++
	h.pushAll(h.cycle.touched)
	h.cycle.touched = h.cycle.touched[:0]
	h.markBuiltInClasses()
}

// Rescans returns how many the cycle has had. It ends only after one at least.
func (h *Heap) Rescans() int { return h.cycle.rescans }

// TakeTurn returns how many strides the cycle has to take now.
func (h *Heap) TakeTurn() (strides int) {
	c := &h.cycle
	if h.isFarBeyond(c.startedAt) {
		// It is falling behind, and memory matters more than a pause.
		return 1 << 30
	}
	owed := min(max(h.used-c.paidUpTo, 0), mostBytesPerTurn)
	c.paidUpTo += owed
	// It hurries if the room that it started with would not do for a heap of small objects.
	const smallObject = 16
	steps := max(owed/bytesPerStep, owed*(c.startedAt/smallObject)/max(h.ceiling-c.startedAt, c.startedAt/leastCycleRoom, 1))
	return (1 + steps/StepsPerStride) * h.Urgency()
}

// Prepay counts strides that the host gave time for towards the next turns.
func (h *Heap) Prepay(strides int) { h.cycle.paidUpTo += strides * StepsPerStride * bytesPerStep }

// Urgency is how many times longer a turn has to be. It grows with the rescans,
// since more may have to be scanned again after each turn than fits in one.
func (h *Heap) Urgency() int { return 1 << min(max(h.cycle.rescans-2, 0), 20) }

func (b *budget) isFarBeyond(used int) bool { return b.used > used+used/2+minGrowth }

// EndTurn lets scripts run on until the cycle's next turn.
func (h *Heap) EndTurn() {
	if h.IsMarking {
		h.threshold, h.WantsCollection = min(h.used+h.turnSize(), h.ceiling+h.loan), false
	}
}

func (b *budget) turnSize() int {
	if b.IsVerifying {
		return pageSize
	}
	return bytesPerTurn
}
