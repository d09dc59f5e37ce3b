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
	// starved is set when the pool, rather than the limit, said no.
	starved bool
}

func (b *budget) setLimit(limit int) {
	b.limit, b.reserve = limit, min(limit/8, 1<<20)
	b.ceiling = limit - b.reserve
	b.threshold = min(minGrowth, b.ceiling)
}

// plan sets the next threshold after a collection that left live bytes.
func (b *budget) plan(live int) {
	b.used = live + b.external
	if usual := b.limit - b.reserve; b.used < usual-b.limit/32 {
		b.ceiling = usual
	}
	b.threshold = min(2*b.used+minGrowth, b.ceiling)
}

// IsFull reports, right after a collection, whether so little is free that a
// script would do nothing but collect.
func (h *Heap) IsFull() bool {
	margin := h.limit / 32
	if h.ceiling > h.limit-h.reserve {
		margin = h.reserve / 8
	}
	return h.used+margin > h.ceiling || h.starved && !h.poolHasRoom()
}

func (h *Heap) poolHasRoom() bool {
	page := h.takePages(1)
	if page != 0 {
		h.givePages(page, 1)
	}
	h.starved = page == 0
	return page != 0
}

// OpenReserve makes room for recovery after running out of memory.
func (h *Heap) OpenReserve() {
	h.ceiling = min(h.limit, max(h.ceiling+1, h.used+h.reserve/2))
	h.plan(h.used - h.external)
}

// Limit returns the most bytes that the heap may hold.
func (h *Heap) Limit() int { return h.limit }

// Room returns how many more bytes may be allocated without a collection.
func (h *Heap) Room() int { return h.ceiling - h.used }

// Charge accounts for n bytes that the VM holds outside the heap, or for their
// release if n is negative.
func (h *Heap) Charge(n int) {
	h.external += n
	h.spend(n)
}

func (h *Heap) spend(n int) {
	if h.used += n; h.used > h.threshold || h.stress {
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
