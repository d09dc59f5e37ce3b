package heap

import (
	"math/bits"
	"unsafe"
)

// block starts every page of small cells, and the first page of a large one.
type block struct {
	// cellSize is, for a large cell, the size of all its pages.
	cellSize uint32
	// marks has a bit for every eight bytes of the page. A large cell needs
	// only the first word, and keeps its index in Heap.large in the last.
	marks [markWords]uint64
}

const (
	markWords  = pageSize / 8 / 64
	headerSize = Addr(unsafe.Sizeof(block{}))

	// MaxSmall is the size of the largest cell that shares a page.
	MaxSmall       = 4024
	sizeClassCount = 31
)

func (a Addr) block() *block { return (*block)((a &^ (pageSize - 1)).Pointer()) }

var cellSizes = [sizeClassCount]uint16{
	8, 16, 24, 32, 40, 48, 56, 64, 72, 80, 88, 96, 104, 112, 120, 128,
	160, 192, 224, 256, 320, 384, 448, 528, 664, 800, 1000, 1336, 2008, 2680, MaxSmall,
}

// SizeClass returns the index in State.Runs for 1 to MaxSmall bytes.
func SizeClass(size int) int {
	if size <= 128 {
		return (size - 1) >> 3
	}
	class := 16
	for int(cellSizes[class]) < size {
		class++
	}
	return class
}

// CellSize returns the size of the cells of a size class.
func CellSize(class int) int { return int(cellSizes[class]) }

// Run is a row of free cells, from Next to End. More is the start of another.
type Run struct {
	Next, End, More Addr
	_               Addr
}

// RunLink is stored at the start of each run that a Run's More leads to.
type RunLink struct{ End, More Addr }

func (a Addr) runLink() *RunLink { return (*RunLink)(a.Pointer()) }

// Allocate returns size uninitialised bytes, or zero if it refuses.
func (h *Heap) Allocate(size int) Addr {
	if size > MaxSmall {
		return h.allocateLarge(size)
	}
	class := SizeClass(size)
	run := &h.Runs[class]
	if cell := run.Next; cell < run.End {
		run.Next = cell + Addr(cellSizes[class])
		return cell
	}
	if run.More == 0 && size > h.Room() {
		return 0
	}
	return h.Refill(class)
}

// allocateFixed is for objects of a few words, and never refuses. The next
// safepoint checks the limit instead.
func (h *Heap) allocateFixed(size int) Addr {
	class := SizeClass(size)
	run := &h.Runs[class]
	if cell := run.Next; cell < run.End {
		run.Next = cell + Addr(cellSizes[class])
		return cell
	}
	return h.Refill(class)
}

// allocateOwed is for what is nearly always small, and is then never refused.
func (h *Heap) allocateOwed(size int) Addr {
	if size <= MaxSmall {
		return h.allocateFixed(size)
	}
	return h.allocateLarge(size)
}

// Refill allocates a cell of a size class whose current run is used up.
func (h *Heap) Refill(class int) Addr {
	run := &h.Runs[class]
	if run.More == 0 {
		h.findFreeCells(class)
	}
	cell, size := run.More, Addr(cellSizes[class])
	link := *cell.runLink()
	run.Next, run.End, run.More = cell+size, link.End, link.More
	if h.stress {
		// With no cell left in hand, the next allocation comes here too.
		if run.Next < run.End {
			*run.Next.runLink() = link
			run.End, run.More = run.Next, run.Next
		}
		h.askForCollection()
	}
	return cell
}

// findFreeCells sweeps a block that has room, or starts a new one.
func (h *Heap) findFreeCells(class int) {
	var page Addr
	var swept *block
	if last := len(h.unswept[class]) - 1; last >= 0 {
		page, h.unswept[class] = h.unswept[class][last], h.unswept[class][:last]
		if swept = page.block(); h.reusable != nil {
			swept = &h.reusable[class][last]
		}
	} else {
		page = h.newBlock(class)
		swept = page.block()
	}
	free := 0
	last := &h.Runs[class].More
	page.eachFreeRun(swept, func(start, end Addr) {
		*last = start
		*start.runLink() = RunLink{End: end}
		last = &start.runLink().More
		free += int(end - start)
	})
	h.Fuel -= 64
	h.spend(free)
}

func (h *Heap) newBlock(class int) Addr {
	page := h.takePages(1)
	if page == 0 {
		h.starve()
		if page = pool.take(1, lastRation); page == 0 {
			page = pool.take(1, emergencyRation)
		}
		if page == 0 {
			panic("wren: more was allocated between two safepoints than the pool keeps for that")
		}
		h.overdraft += pageSize
		h.footprint += pageSize
	}
	*page.block() = block{cellSize: uint32(cellSizes[class])}
	h.blocks = append(h.blocks, page)
	return page
}

// eachFreeRun visits the gaps between the cells of a page that b has marked.
func (page Addr) eachFreeRun(b *block, visit func(start, end Addr)) {
	size := Addr(b.cellSize)
	start := page + headerSize
	for i := range markWords {
		for word := b.marks[i]; word != 0; word &= word - 1 {
			cell := page + Addr(i*64+bits.TrailingZeros64(word))*8
			if cell > start {
				visit(start, cell)
			}
			start = cell + size
		}
	}
	if end := page + pageSize - (pageSize-headerSize)%size; start < end {
		visit(start, end)
	}
}

func (h *Heap) allocateLarge(size int) Addr {
	if size > h.Room() {
		return 0
	}
	pages := pagesFor(size)
	page := h.takePages(pages)
	if page == 0 {
		return 0
	}
	b := page.block()
	b.cellSize, b.marks[0] = uint32(pages*pageSize), 0
	b.marks[markWords-1] = uint64(len(h.large))
	h.large = append(h.large, page)
	h.Fuel = max(h.Fuel-int32(size>>7), -1)
	h.spend(pages * pageSize)
	return page + headerSize
}

// Discard frees, if it is large, a cell that nothing refers to any more.
func (h *Heap) Discard(cell Addr) {
	if cell == 0 || cell.block().cellSize <= MaxSmall {
		return
	}
	h.dropSpanIn(cell, cell-headerSize+Addr(cell.block().cellSize))
	h.used -= int(cell.block().cellSize)
	h.freeLarge(cell - headerSize)
}

func (h *Heap) freeLarge(page Addr) {
	index, last := page.block().marks[markWords-1], h.large[len(h.large)-1]
	h.large[index], last.block().marks[markWords-1] = last, index
	h.large = h.large[:len(h.large)-1]
	h.givePages(page, int(page.block().cellSize/pageSize))
}

// shorten gives back the pages of a large cell beyond its first size bytes.
func (h *Heap) shorten(cell Addr, size int) {
	b := cell.block()
	kept := pagesFor(size)
	spare := int(b.cellSize/pageSize) - kept
	b.cellSize, h.used = uint32(kept*pageSize), h.used-spare*pageSize
	h.givePages(cell-headerSize+Addr(b.cellSize), spare)
}

func pagesFor(size int) int { return (size + int(headerSize) + pageSize - 1) / pageSize }

func (h *Heap) takePages(n int) Addr {
	page := pool.take(n, h.ration(n*pageSize))
	if page != 0 {
		h.footprint += n * pageSize
	}
	return page
}

func (h *Heap) givePages(page Addr, n int) {
	if h.stress || h.IsVerifying {
		poison(page, page+pageSize)
	}
	h.footprint -= n * pageSize
	pool.give(page, n)
}

// poison fills freed memory with what looks like a list at a wild address.
func poison(start, end Addr) {
	words := unsafe.Slice(start.Slot(), (end-start)/ValueSize)
	filled := min(len(words), 32)
	for i := range filled {
		words[i] = ListID.Of(0xFFFFDEA8)
	}
	// Under stress this runs for every page after every allocation, and copying is far quicker than storing.
	for filled < len(words) {
		filled += copy(words[filled:], words[:filled])
	}
}
