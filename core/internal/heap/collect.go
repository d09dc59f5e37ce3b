package heap

// A collection is StartCollection, Mark for every root, Trace, and Sweep.
// Between the last two, IsMarked tells what is about to be freed.

// StartCollection forgets the marks and the free cells.
func (h *Heap) StartCollection() {
	h.Runs = [sizeClassCount]Run{}
	for class := range h.unswept {
		h.unswept[class] = h.unswept[class][:0]
	}
	for _, page := range h.blocks {
		b := page.block()
		b.live, b.marks = 0, [markWords]uint64{}
		h.Work(pageCost)
	}
	for _, page := range h.large {
		b := page.block()
		b.live, b.marks[0] = 0, 0
		h.Work(pageCost)
	}
	h.marking, h.spans, h.roomy, h.isAbandoned = h.marking[:0], h.spans[:0], h.roomy[:0], false
	h.holes = holeFinder{}
	h.markBuiltInClasses()
}

// pageCost is the work of visiting a page, which is seldom in the cache.
const pageCost = 32

// Mark keeps a root, and whatever it refers to, alive.
func (h *Heap) Mark(v Value) {
	if h.push(v); !h.Work(2) || len(h.marking) >= mostPushed && !h.Trace() {
		h.marking, h.isAbandoned = h.marking[:0], true
	}
}

func (h *Heap) push(v Value) {
	if v.IsObject() {
		h.marking = append(h.marking, v)
	}
}

// IsMarked reports whether the object at a survives the collection under way.
func (a Addr) IsMarked() bool { return *a.markWord()>>(a>>3&63)&1 != 0 }

func (a Addr) markWord() *uint64 { return &a.block().marks[a>>9&(markWords-1)] }

// mark marks a cell that is not marked yet.
func (a Addr) mark() {
	*a.markWord() |= 1 << (a >> 3 & 63)
	a.block().live++
}

const (
	stepsPerCharge = 1 << 10
	// Scanning valuesPerStep values counts as a step, so no more than
	// mostPushed are added to the work list between two charges.
	valuesPerStep = 8
	mostPushed    = 2*valuesPerStep*stepsPerCharge + longestPiece/ValueSize
)

// Trace marks all that the roots lead to. If it is told to stop, or there is no
// memory for its work list, it returns false, and the collection ends there
// with nothing freed.
func (h *Heap) Trace() bool {
	for len(h.marking)+len(h.spans) > 0 && !h.isAbandoned {
		if !h.makeRoomToTrace() {
			h.isAbandoned = true
			break
		}
		if h.traceSome(stepsPerCharge); !h.Work(8 * stepsPerCharge) {
			h.isAbandoned = true
		}
	}
	if h.isAbandoned || cap(h.marking) > 4*mostPushed {
		h.marking, h.spans = nil, nil
	}
	return !h.isAbandoned
}

// makeRoomToTrace grows a long work list ahead of need, where that can fail.
func (h *Heap) makeRoomToTrace() bool {
	length := len(h.marking)
	if length <= mostPushed || length+mostPushed <= cap(h.marking) {
		return true
	}
	// There is a span for every few hundred values, at most.
	if !GoHasRoom(3 * length * ValueSize) {
		return false
	}
	grown := make([]Value, length, 2*length)
	for done := 0; done < length && h.Work(bulkStep/ValueSize); {
		done += copy(grown[done:], h.marking[done:min(length, done+bulkStep/ValueSize)])
	}
	h.marking = grown
	return h.Work(0)
}

// span is a row of values. A long one is scanned a piece at a time, which keeps
// the work list short and the pauses between charges too.
type span struct{ next, end Addr }

const longestPiece = 256 * ValueSize

// traceSome takes about limit steps. The work list holds objects that may be
// marked already, which spares a visit to their page as they are pushed.
func (h *Heap) traceSome(limit int) {
	work := h.marking
	for ; limit > 0; limit-- {
		var next, end Addr
		if len(work) == 0 {
			if len(h.spans) == 0 {
				break
			}
			last := h.spans[len(h.spans)-1]
			next, end, h.spans = last.next, last.end, h.spans[:len(h.spans)-1]
		} else {
			v := work[len(work)-1]
			work = work[:len(work)-1]
			a := v.Addr()
			if a.IsMarked() {
				continue
			}
			a.mark()

			switch info := h.Info(ClassID(^v >> 32)); info.Kind {
			case InstanceKind:
				next, end = a, a.Plus(int(info.Fields))
				if !info.marked {
					info.marked = true
					work = append(work, info.Class())
				}
			case stringKind:
				v.Str().markBuffer()
				continue
			case listKind:
				list := v.List()
				if list.Data != 0 {
					list.cell().mark()
				}
				next, end = list.Data, list.Data.Plus(int(list.Count))
			default:
				h.marking = work
				next, end = h.traceOther(v, info)
				work = h.marking
			}
		}
		if end-next > longestPiece {
			h.spans = append(h.spans, span{next + longestPiece, end})
			end = next + longestPiece
		}
		limit -= int(end-next) / (valuesPerStep * ValueSize)
		for end > next {
			end -= ValueSize
			if child := *end.Slot(); child.IsObject() {
				work = append(work, child)
			}
		}
	}
	h.marking = work
}

// traceOther marks the parts of a rarer kind of object, and returns the values
// in it that remain to be scanned.
func (h *Heap) traceOther(v Value, info *ClassInfo) (next, end Addr) {
	a := v.Addr()
	if !info.marked {
		info.marked = true
		h.push(info.Class())
	}
	switch info.Kind {
	case mapKind:
		if m := v.Map(); m.Entries != 0 {
			m.Entries.mark()
			return m.Entries, m.Entries + Addr(m.Capacity)*EntrySize
		}
	case closureKind:
		closure := v.Closure()
		h.push(closure.Code.CodeValue())
		return a + CapturesOffset, (a + CapturesOffset).Plus(int(closure.Count))
	case boxKind:
		return a, a + ValueSize
	case codeKind:
		h.push(a.Code().References)
	case fiberKind:
		return h.traceFiber(a.Fiber())
	case ClassKind:
		h.traceClass(v.Class())
	}
	return 0, 0
}

// MarkedBytes returns the size of what has been traced so far.
func (h *Heap) MarkedBytes() (bytes int) {
	for _, pages := range [...][]Addr{h.blocks, h.large} {
		for _, page := range pages {
			b := page.block()
			bytes += int(b.live * b.cellSize)
		}
	}
	return bytes
}

// worthSweeping is the most live bytes in a block whose gaps are used again.
// Filling the last few scatters new objects, which makes marking them slow.
const worthSweeping = (pageSize - uint32(headerSize)) * 2 / 3

// Sweep frees what is not marked. Blocks with survivors are swept later, as
// their cells are needed.
func (h *Heap) Sweep() {
	h.sweepClasses()
	h.LastTail = Tail{}
	live := 0
	kept := h.blocks[:0]
	for _, page := range h.blocks {
		b := page.block()
		if h.Work(pageCost); b.live == 0 {
			h.givePages(page, 1)
			continue
		}
		kept = append(kept, page)
		live += int(b.live * b.cellSize)
		if b.live*b.cellSize <= worthSweeping {
			class := SizeClass(int(b.cellSize))
			h.unswept[class] = append(h.unswept[class], page)
		}
		if h.stress {
			page.eachFreeRun(poison)
		}
	}
	h.blocks = kept
	for i := len(h.large) - 1; i >= 0; i-- {
		h.Work(pageCost)
		if page := h.large[i]; page.block().live == 0 {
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
