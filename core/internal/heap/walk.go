package heap

import "unsafe"

// Walk visits every place that holds a live object, once, and may change the
// address there. Copying a heap and reshaping instances are both walks. This
// file is the twin of the collector's tracing: each must know every address in
// every kind of object. references_test.go fails if either misses one.
type Walk struct {
	// h has the objects that are scanned, and from has their originals. Unless
	// the walk is a copy, the two are the same.
	h, from *Heap
	// pages has an entry for each page of from, starting at firstPage: the address
	// of its copy, or zero if it has none.
	pages     []Addr
	firstPage Addr
	work      []Value
	hasFailed bool

	reshaping *reshaping
}

// walkCost is the work of reaching an object.
const walkCost = 16

func newWalk(h, from *Heap) *Walk {
	first := from.StateAddr() / pageSize
	end := first + 1
	from.eachPage(func(page Addr) {
		first, end = min(first, page/pageSize), max(end, page/pageSize+page.pageCount())
	})
	if !GoHasRoom(int(end-first) * 4) {
		return nil
	}
	return &Walk{h: h, from: from, pages: make([]Addr, end-first), firstPage: first}
}

func (h *Heap) eachPage(visit func(page Addr)) {
	for _, pages := range [...][]Addr{h.blocks, h.large} {
		for _, page := range pages {
			visit(page)
		}
	}
}

// pageCount returns how many pages a block has.
func (page Addr) pageCount() Addr { return (Addr(page.block().cellSize) + pageSize - 1) / pageSize }

// Visit takes in the value in a root, or in an object.
func (w *Walk) Visit(slot *Value) {
	v := *slot
	if !v.IsObject() {
		return
	}
	var to Addr
	var isNew bool
	if w.reshaping != nil {
		if to = v.Addr(); !w.reshaping.isCommitted {
			isNew = w.reach(v)
		} else if w.moves(v) {
			to = w.movedTo(v).Addr()
		}
	} else if page := w.pages[v.Addr()/pageSize-w.firstPage]; page == 0 {
		to, isNew = w.copyCell(v.Addr())
	} else if to = page + v.Addr()%pageSize; !to.IsMarked() {
		// What copyCell would do, without the cost of a call.
		to.mark()
		isNew = true
	}
	v = v>>32<<32 | Value(to)
	if *slot = v; !isNew {
		return
	}
	if len(w.work) == cap(w.work) && !w.hasRoomToGrow(len(w.work)) {
		return
	}
	w.work = append(w.work, v)
}

// hasRoomToGrow is asked about the work list, of so many words.
func (w *Walk) hasRoomToGrow(words int) bool {
	w.hasFailed = w.hasFailed || !GoHasRoom(2*words*ValueSize)
	return !w.hasFailed
}

// VisitFiber is Visit for the address of a fiber, or zero.
func (w *Walk) VisitFiber(fiber *Addr) { w.visitAddress(FiberID, fiber) }

func (w *Walk) visitAddress(id ClassID, a *Addr) {
	if *a != 0 {
		v := id.Of(*a)
		w.Visit(&v)
		*a = v.Addr()
	}
}

// visitPart takes in a cell that belongs to an object, and returns how far it has moved.
func (w *Walk) visitPart(cell Addr) Addr {
	if cell == 0 || w.reshaping != nil {
		return 0
	}
	to, _ := w.copyCell(cell)
	return to - cell
}

// visitAll takes in values in the heap. Any place there that may hold an instance comes here.
func (w *Walk) visitAll(next Addr, count int) {
	for end := next.Plus(count); next < end && !w.hasFailed; next += ValueSize {
		if next.Slot().IsObject() {
			if w.Visit(next.Slot()); w.reshaping != nil {
				w.noteHolder(next)
			}
		}
		if next%pageSize == 0 {
			w.charge(pageSize / ValueSize)
		}
	}
}

func (w *Walk) charge(work int) {
	if !w.h.Work(work) {
		w.hasFailed = true
	}
}

// finish scans all that has been visited, and what that leads to.
func (w *Walk) finish() bool {
	for len(w.work) > 0 && !w.hasFailed {
		v := w.work[len(w.work)-1]
		w.work = w.work[:len(w.work)-1]
		if w.scan(v); w.reshaping != nil {
			w.charge(walkCost)
		}
	}
	return !w.hasFailed
}

// scan visits what is in an object. Nothing is read through an address that has
// failed to be copied.
func (w *Walk) scan(v Value) {
	a, info := v.Addr(), w.from.Info(v.ClassID())
	if v.ClassID() >= firstFreeID {
		class := info.Class()
		w.Visit(&class)
	}
	switch info.Kind {
	case InstanceKind:
		if w.reshaping != nil && w.moves(v) {
			w.fillCopy(v)
		} else {
			w.visitAll(a, int(info.Fields))
		}
	case boxKind:
		w.visitAll(a, 1)
	case stringKind:
		if s, holder := v.Str(), v.Str().holder(); holder != 0 {
			w.visitAddress(StringID, &v.Long().Holder)
			s.Data += v.Long().Holder - holder
		} else {
			s.Data = a + headerSizeFor(int(s.Length))
		}
	case listKind:
		l := v.List()
		l.Data += w.visitPart(l.cell())
		w.visitAll(l.Data, l.Len())
	case mapKind:
		m := v.Map()
		m.Entries += w.visitPart(m.Entries)
		w.visitAll(m.Entries, 2*int(m.Capacity))
	case closureKind:
		w.visitAddress(codeID, &v.Closure().Code)
		w.visitAll(a+CapturesOffset, int(v.Closure().Count))
	case codeKind:
		// The addresses in its instructions are the interpreter's to update.
		w.Visit(&a.Code().References)
	case fiberKind:
		w.scanFiber(a.Fiber())
	case ClassKind:
		w.scanClass(v.Class())
	}
}

func (w *Walk) scanClass(class *Class) {
	const values = int(unsafe.Offsetof(class.ID) / ValueSize)
	w.visitAll(AddrOf(unsafe.Pointer(class)), values)
	t := &class.methods
	t.entries += w.visitPart(t.entries)
	for i := uint32(0); i < t.capacity && !w.hasFailed; i++ {
		if e := t.entry(i); e.method != 0 && e.method.Kind() == CodeMethod {
			w.visitAddress(codeID, (*Addr)(&e.method))
		}
	}
}

func (w *Walk) scanFiber(f *Fiber) {
	w.visitAll(AddrOf(unsafe.Pointer(&f.Error)), 1)
	w.VisitFiber(&f.Caller)
	moved := w.visitPart(f.Stack)
	if f.Stack == 0 || w.hasFailed {
		return
	}
	f.Stack, f.StackEnd, f.FP = f.Stack+moved, f.StackEnd+moved, f.FP+moved
	for fp, pc := f.FP, &f.PC; *pc != 0 && !w.hasFailed; {
		link := fp.Link()
		code := link.Code
		w.visitAddress(codeID, &link.Code)
		if *pc += link.Code - code; link.Return == 0 {
			break
		}
		fp, pc = fp.CallerFrame(), &link.Return
		w.charge(frameCost)
	}
	if w.hasFailed {
		return
	}
	end := f.Stack
	if f.PC != 0 {
		end = f.liveEnd()
	}
	if w.reshaping == nil {
		// Unlike a heap that is reshaped, the original has not just been collected.
		w.h.Fill(end, int(f.StackEnd-end)/ValueSize, 0)
		if f.PC != 0 {
			w.h.clearHoles(f)
			w.h.marking = w.h.marking[:0]
		}
	}
	w.visitAll(f.Stack, int(end-f.Stack)/ValueSize)
}
