package heap

import (
	"math/bits"
	"unsafe"
)

// A collection is StartCollection, Mark for every root, Trace, and Sweep.
// Between the last two, IsMarked tells what is about to be freed. A cycle
// (cycle.go) is the same, with scripts running between parts of the tracing.

// StartCollection forgets the marks and the free cells, and any cycle under way.
func (h *Heap) StartCollection() {
	h.forgetFreeCells()
	h.clearMarks()
	h.markBuiltInClasses()
}

func (h *Heap) forgetFreeCells() {
	h.Runs, h.reusable = [sizeClassCount]Run{}, nil
	for class := range h.unswept {
		h.unswept[class] = h.unswept[class][:0]
	}
}

func (h *Heap) clearMarks() {
	for _, page := range h.blocks {
		page.block().marks = [markWords]uint64{}
		h.Work(pageCost)
	}
	for _, page := range h.large {
		page.block().marks[0] = 0
		h.Work(pageCost)
	}
	for id := range h.classes.count {
		h.Info(id).marked = id < firstFreeID
	}
	// This pays for sweepClasses too.
	h.Work(classStepCost * int(h.classes.count))
	h.tracer = tracer{marking: h.marking[:0], roomy: h.roomy[:0]}
	h.IsMarking, h.cycle = false, cycle{}
}

// pageCost is the work of visiting a page, which is seldom in the cache.
const pageCost = 32

// IsMarked reports whether the object at a survives the collection under way.
func (a Addr) IsMarked() bool { return *a.markWord()>>(a>>3&63)&1 != 0 }

func (a Addr) markWord() *uint64 { return &a.block().marks[a>>9&(markWords-1)] }

func (a Addr) mark() { *a.markWord() |= 1 << (a >> 3 & 63) }

func (a Addr) unmark() { *a.markWord() &^= 1 << (a >> 3 & 63) }

// Generated code finds the byte with a's mark at a&PageMask + MarksOffset + a>>6&MarkMask.
const (
	PageMask    = 1<<32 - pageSize
	MarksOffset = unsafe.Offsetof(block{}.marks)
	MarkMask    = markWords*8 - 1
)

// markedBytes returns the size of a block's marked cells.
func (b *block) markedBytes() int {
	cells := bits.OnesCount64(b.marks[0])
	if b.cellSize <= MaxSmall {
		for _, word := range b.marks[1:] {
			cells += bits.OnesCount64(word)
		}
	}
	return cells * int(b.cellSize)
}

// MarkedBytes returns the size of what has been traced so far.
func (h *Heap) MarkedBytes() (bytes int) {
	for _, pages := range [...][]Addr{h.blocks, h.large} {
		for _, page := range pages {
			bytes += page.block().markedBytes()
		}
	}
	return bytes
}

// worthSweeping is the most live bytes in a block whose gaps are used again.
// Filling the last few scatters new objects, which makes marking them slow.
const worthSweeping = (pageSize - int(headerSize)) * 2 / 3

// Sweep frees what is not marked. Blocks with survivors are swept later, as
// their cells are needed.
func (h *Heap) Sweep() {
	h.LastTail = Tail{}
	h.forgetFreeCells()
	h.IsMarking, h.cycle = false, cycle{}
	if h.long = nil; cap(h.marking) > 4*shortWorkList {
		h.marking = nil
	}
	h.sweepClasses()
	live := 0
	kept := h.blocks[:0]
	for _, page := range h.blocks {
		b := page.block()
		marked := b.markedBytes()
		if h.Work(pageCost); marked == 0 {
			h.givePages(page, 1)
			continue
		}
		kept = append(kept, page)
		if live += marked; marked <= worthSweeping {
			class := SizeClass(int(b.cellSize))
			h.unswept[class] = append(h.unswept[class], page)
		}
		if h.stress || h.IsVerifying {
			page.eachFreeRun(b, poison)
		}
	}
	h.blocks = kept

	for i := len(h.large) - 1; i >= 0; i-- {
		h.Work(pageCost)
		if page := h.large[i]; page.block().marks[0] == 0 {
			h.freeLarge(page)
		} else {
			live += int(page.block().cellSize)
		}
	}
	h.plan(live)
	noteFreed(0)
	h.reviewStarvation()
	h.WantsCollection = false
}
