package heap

// minGrowth is how much a small heap allocates between collections: enough to
// make them rare, little enough to stay in the processor's cache.
const minGrowth = 3 << 20

// budget decides when to collect and when to refuse.
//
// Scripts run out of memory a little below the limit. Part of that reserve is
// opened up afterwards, so that the VM can still run the code that lets go of
// whatever filled it.
type budget struct {
	limit, reserve int
	// used counts the bytes that survived the last collection, those handed
	// out since, and external.
	used, external int
	// A collection is due above threshold, and allocation stops at ceiling.
	threshold, ceiling int
	// loan is how far beyond ceiling it may go until a suspended collection has ended.
	loan int
	// planned is the threshold as the last collection set it, before any cycle's turns.
	planned int
	// Survived is what the last collection left of the script's objects, in bytes.
	Survived int
	// unchecked counts the bytes charged since Go's heap was last asked for room.
	unchecked int

	// starved is set when the process, rather than the limit, said no.
	starved bool
	// overdraft counts the bytes taken since then, which could not be refused.
	overdraft int
	// grace is how far beyond its ration the heap may go, for recovery.
	grace int
	// IsVerifying is set by Verify.
	IsVerifying bool
}

const (
	graceBytes   = 1 << 20
	maxOverdraft = 256 << 10
	// chargePerCheck is how much is charged between calls of GoHasRoom.
	chargePerCheck = 128 << 10
)

func (b *budget) setLimit(limit int) {
	b.limit, b.reserve = limit, min(limit/8, 1<<20)
	b.ceiling = limit - b.reserve
	b.threshold = min(minGrowth, b.ceiling)
}

// plan sets the next threshold after a collection that left live bytes.
func (b *budget) plan(live int) {
	b.used, b.loan = live+b.external, 0
	b.Survived = live
	if usual := b.limit - b.reserve; b.used < usual-b.limit/32 {
		b.ceiling = usual
	}
	b.threshold = min(2*b.used+minGrowth, b.ceiling)
	if b.IsVerifying {
		b.threshold = min(b.used+b.used/2, b.ceiling)
	}
	// A cycle has to start while there is still room for it.
	if room := min(b.used, b.ceiling-b.used) / 3; b.ceiling-room >= minCycleHeap && room > 2*b.ceiling/leastCycleRoom {
		b.threshold = min(b.threshold, b.ceiling-room)
	}
	b.planned = b.threshold
}

// IsFull reports, right after a collection, whether so little is free that a
// script would do nothing but collect.
func (h *Heap) IsFull() bool {
	margin := h.limit / 32
	if h.ceiling > h.limit-h.reserve {
		margin = h.reserve / 8
	}
	return margin > h.Room()
}

// ration returns the heap's ration for size more bytes. It has none if its few
// live cells are scattered over far more pages than its limit.
func (h *Heap) ration(size int) ration {
	switch size += h.footprint; {
	case size > 2*h.limit+smallHeap+h.grace:
		return ration{}
	case size > smallHeap:
		return largeHeapRation.plus(h.grace)
	}
	return smallHeapRation.plus(h.grace)
}

func (h *Heap) starve() {
	h.starved = true
	h.askForCollection()
}

// reviewStarvation finds out whether the process has room for the heap again.
func (h *Heap) reviewStarvation() {
	if !h.starved && h.grace == 0 {
		return
	}
	hasRoom := func(size, onGoHeap int) bool { return pool.allows(size, h.ration(size)) && GoHasRoom(onGoHeap) }
	if hasRoom(h.footprint/32+h.grace+graceBytes/8, h.largestTable()) {
		h.starved, h.grace = false, 0
	} else {
		h.starved = h.grace == 0 || !hasRoom(graceBytes/8, 0)
	}
	h.overdraft = 0
}

// largestTable bounds what the next growth of one of the VM's tables takes from
// Go's heap. Each entry is charged several times its size.
func (h *Heap) largestTable() int { return h.external / 4 }

// IsOverdrawn reports whether a loop that makes allocations which cannot be
// refused has to give up, as if one had been.
func (h *Heap) IsOverdrawn() bool { return h.overdraft > maxOverdraft }

// OpenReserve makes room for recovery after running out of memory.
func (h *Heap) OpenReserve() {
	h.ceiling = min(h.limit, max(h.ceiling+1, h.used+h.reserve/2))
	h.plan(h.used - h.external)
	if h.starved {
		h.grace = graceBytes
		h.reviewStarvation()
	}
}

// Limit returns the most bytes that the heap may hold.
func (h *Heap) Limit() int { return h.limit }

// Room returns how many more bytes may be allocated without a collection. It is
// negative if the heap, or the process, is beyond what it may have.
func (h *Heap) Room() int {
	if h.starved || pool.isDrained.Load() {
		return -1
	}
	return h.ceiling + h.loan - h.used
}

// Charge accounts for n bytes that the VM holds outside the heap, or for their
// release if n is negative.
func (h *Heap) Charge(n int) {
	h.external += n
	if n < 0 {
		noteFreed(-n)
	}
	h.spend(n)
	if h.unchecked += max(n, 0); h.unchecked > chargePerCheck {
		if h.unchecked = 0; !GoHasRoom(h.largestTable()) {
			h.starve()
		}
	}
}

func (h *Heap) spend(n int) {
	if h.used += n; h.used > h.threshold || h.stress {
		h.askForCollection()
	}
}

// Hasten brings the next collection as much nearer as allocating n bytes would.
func (h *Heap) Hasten(n int) {
	if h.threshold -= n; h.used > h.threshold {
		h.askForCollection()
	}
}

func (h *Heap) askForCollection() {
	h.WantsCollection = true
	h.Fuel = -1
}

// Usage returns the bytes in use, which includes garbage not yet collected.
func (h *Heap) Usage() int {
	usage := h.used
	for _, run := range h.Runs {
		usage -= int(run.End - run.Next)
		for more := run.More; more != 0; more = more.runLink().More {
			usage -= int(more.runLink().End - more)
		}
	}
	return usage
}
