package heap

// A copy is StartCopy, Visit for each root, FinishCopy, and Sweep of the new heap.
// It copies whole the pages that hold something live, so a cell keeps its offset
// and one table entry for each page says where everything has gone. The original
// is only read. Class ids, and so the tags of values, stay the same.

// StartCopy begins to fill a new heap with what is live in another. It returns
// nil if there is no room.
func (h *Heap) StartCopy(from *Heap) *Walk {
	w := newWalk(h, from)
	if w == nil {
		return nil
	}
	h.StartCollection()
	w.pages[from.StateAddr()/pageSize-w.firstPage] = h.StateAddr() &^ (pageSize - 1)
	for id := range firstFreeID {
		class := from.Info(id).Class()
		w.Visit(&class)
	}
	return w
}

// FinishCopy reports whether there was room. If so, Counterpart now has its answers.
func (w *Walk) FinishCopy() bool {
	h, from := w.h, w.from
	table, _ := w.copyCell(from.Classes)
	if !w.finish() {
		return false
	}
	h.Classes, h.classes = table, classTable{count: from.classes.count, capacity: from.classes.capacity}
	// The sweep lists the subclasses anew only if it finds more ids free than this.
	h.classes.free = append(h.classes.free, from.classes.free...)
	for id := range h.classes.count {
		h.Info(id).Object = w.Counterpart(h.Info(id).Object)
	}
	return true
}

// Counterpart returns the copy of the cell at a, or zero if that was not live.
func (w *Walk) Counterpart(a Addr) Addr {
	index := a/pageSize - w.firstPage
	if int(index) >= len(w.pages) {
		return 0
	}
	page := w.pages[index]
	if to := page + a%pageSize; page != 0 && to.IsMarked() {
		return to
	}
	return 0
}

// CopyOf is Counterpart for a value. An object that was not live gives Null.
func (w *Walk) CopyOf(v Value) Value {
	if !v.IsObject() {
		return v
	}
	if to := w.Counterpart(v.Addr()); to != 0 {
		return v.ClassID().Of(to)
	}
	return Null
}

func (w *Walk) copyCell(cell Addr) (to Addr, isNew bool) {
	page := &w.pages[cell/pageSize-w.firstPage]
	if *page == 0 {
		if *page = w.copyBlock(cell &^ (pageSize - 1)); *page == 0 {
			w.hasFailed = true
			return 0, false
		}
	}
	if to = *page + cell%pageSize; to.IsMarked() {
		return to, false
	}
	to.mark()
	return to, true
}

func (w *Walk) copyBlock(original Addr) Addr {
	h, size := w.h, int(original.block().cellSize)
	var page Addr
	switch {
	case w.hasFailed:
	case size > MaxSmall:
		page = h.allocateLarge(size-int(headerSize)) &^ (pageSize - 1)
	default:
		if page = h.takePages(1); page != 0 {
			*page.block() = block{cellSize: uint32(size)}
			h.blocks = append(h.blocks, page)
		}
	}
	if page != 0 {
		h.Copy(page+headerSize, original+headerSize, max(size, pageSize)-int(headerSize))
	}
	return page
}
