package heap

import (
	"math/bits"
	"unsafe"
)

// tracer holds what is marked, and has yet to be scanned.
type tracer struct {
	marking []Value
	// span is what is left of the one long row of values that is scanned a piece
	// at a time. Other objects with such a row wait in long.
	span span
	long []Value
	// isAbandoned is true once the collection under way cannot be finished.
	isAbandoned bool
	holes       holeFinder
	roomy       []roomyStack
}

type span struct{ next, end Addr }

func (s span) overlaps(start, end Addr) bool { return s.next < end && start < s.end }

const (
	// A step of tracing is one object, or valuesPerStep of the values in one.
	valuesPerStep = 8
	// StepsPerStride is how many steps TraceStride takes.
	StepsPerStride = 1 << 10
	// longestPiece is more than any instance has fields.
	longestPiece = 256
	// A work list of up to shortWorkList values grows without asking for room.
	shortWorkList = 1 << 14
)

// Mark keeps a root, and whatever it refers to, alive. It does so even if it is
// told to stop, since a cycle ends only once all roots are marked in one go.
func (h *Heap) Mark(v Value) {
	if h.cycle.isRehearsal && h.chance(4) {
		return
	}
	if h.push(v); h.Work(2) && len(h.marking) >= shortWorkList/2 && !h.IsMarking {
		h.Trace()
	}
}

// push marks an object, unless it is marked already, and lists it for scanning.
func (h *Heap) push(v Value) {
	if v.IsObject() && !v.Addr().IsMarked() {
		v.Addr().mark()
		h.enlist(&h.marking, v)
	}
}

func (h *Heap) enlist(list *[]Value, v Value) {
	if len(*list) < cap(*list) || h.grow(list) {
		*list = (*list)[:len(*list)+1]
		(*list)[len(*list)-1] = v
	}
}

// grow makes room in a work list for a piece at least, or abandons the collection.
func (h *Heap) grow(list *[]Value) bool {
	old := *list
	size := max(2*cap(old), 2*longestPiece)
	if h.isAbandoned || size > shortWorkList && !GoHasRoom(size*ValueSize) {
		h.Abandon()
		return false
	}
	*list = make([]Value, len(old), size)
	for done := 0; done < len(old); {
		copied := copy((*list)[done:], old[done:min(len(old), done+bulkStep/ValueSize)])
		done += copied
		h.Work(copied)
	}
	return true
}

// Abandon ends the collection under way, with nothing freed.
func (h *Heap) Abandon() {
	h.tracer = tracer{isAbandoned: true}
	h.IsMarking, h.cycle = false, cycle{}
}

// IsTraced reports whether all that is marked has been scanned.
func (h *Heap) IsTraced() bool { return len(h.marking)+len(h.long) == 0 && h.span.next == h.span.end }

// Trace marks all that the roots lead to. It returns false if it is told to stop,
// after which comes Suspend, or if it has no memory for its work list, which
// abandons the collection.
func (h *Heap) Trace() bool {
	for !h.IsTraced() && h.TraceStride() {
	}
	return h.IsTraced() && !h.isAbandoned
}

// TraceStride is Trace for about StepsPerStride steps.
func (h *Heap) TraceStride() bool {
	left := StepsPerStride
	for left > 0 && !h.IsTraced() && !h.isAbandoned {
		var row span
		switch last := len(h.marking) - 1; {
		case last >= 0:
			v := h.marking[last]
			h.marking = h.marking[:last]
			row = h.open(v)
		case h.span.next < h.span.end:
			row = span{h.span.next, h.span.next + min(h.span.end-h.span.next, longestPiece*ValueSize)}
			if h.span.next = row.end; row.end == h.span.end {
				h.span = span{}
			}
		default:
			v := h.long[len(h.long)-1]
			h.long = h.long[:len(h.long)-1]
			row = h.open(v)
		}
		if cap(h.marking)-len(h.marking) >= longestPiece || h.grow(&h.marking) {
			left = h.scan(row, left-1)
		}
	}
	mayGoOn := h.Work(8 * (StepsPerStride - left))
	if h.isAbandoned {
		h.Abandon()
	}
	return mayGoOn && !h.isAbandoned
}

// scan marks the values in a piece, for which the work list has room. It then
// goes on with the commonest kinds of object, while any of its steps are left,
// and returns how many are. Making no calls keeps its variables in registers.
func (h *Heap) scan(piece span, left int) int {
	var (
		work        = unsafe.Pointer(unsafe.SliceData(h.marking))
		top, full   = len(h.marking), cap(h.marking) - longestPiece
		classes     = h.Classes.Pointer()
		first, rest = piece.next.Pointer(), int(piece.end-piece.next) / ValueSize
	)
	if h.cycle.isChecked {
		// Every object has to pass through open.
		full = -1
	}
	// From here on, a step is counted in values.
	left *= valuesPerStep
	for {
		for left -= rest; rest > 0; {
			rest--
			if v := *(*Value)(unsafe.Add(first, rest*ValueSize)); v.IsObject() {
				if word, bit := markOf(v); *word&bit == 0 {
					*word |= bit
					*(*Value)(unsafe.Add(work, top*ValueSize)) = v
					top++
				}
			}
		}
		if top == 0 || top > full || left <= 0 {
			break
		}
		v := *(*Value)(unsafe.Add(work, (top-1)*ValueSize))
		info := (*ClassInfo)(unsafe.Add(classes, int(^v>>32)*ClassInfoSize))
		if info.Kind == InstanceKind && info.marked {
			first, rest = v.Addr().Pointer(), int(info.Fields)
		} else if list := v.List(); info.Kind == listKind && list.Count <= longestPiece {
			if first, rest = list.Data.Pointer(), int(list.Count); list.Data != 0 {
				word, bit := markOf(Value(list.Data) - Value(list.Front)*ValueSize)
				*word |= bit
			}
		} else if info.Kind != stringKind || v.Str().Length >= MinShared {
			break
		}
		top--
		left -= valuesPerStep
	}
	h.marking = h.marking[:top]
	return left / valuesPerStep
}

// markOf finds an object's mark. It is markWord in 64-bit arithmetic, of which
// Go makes better WebAssembly.
func markOf(v Value) (word *uint64, bit uint64) {
	offset := v&PageMask + Value(MarksOffset) + v>>6&(MarkMask&^7)
	return (*uint64)(unsafe.Add(Addr(0).Pointer(), offset)), 1 << (v >> 3 & 63)
}

// open marks the parts of an object, and returns its values unless they are
// more than a piece.
func (h *Heap) open(v Value) span {
	if !v.Addr().IsMarked() {
		// It has been touched since it was listed.
		return span{}
	}
	if h.cycle.isChecked {
		h.enlist(&h.cycle.scanned, v)
	}
	next, end := h.markParts(v)
	switch {
	case end-next <= longestPiece*ValueSize:
		return span{next, end}
	case h.span.next == h.span.end:
		h.span = span{next, end}
	default:
		h.enlist(&h.long, v)
	}
	return span{}
}

// markParts returns the values in an object that remain to be scanned.
func (h *Heap) markParts(v Value) (next, end Addr) {
	a, info := v.Addr(), h.Info(v.ClassID())
	if !info.marked {
		// While its class is unmarked, scan leaves each instance to come here.
		info.marked = !h.emptyDeadFields(v)
		h.push(info.Class())
	}
	switch info.Kind {
	case InstanceKind:
		return a, a.Plus(int(info.Fields))
	case stringKind:
		v.Str().markBuffer()
	case listKind:
		if list := v.List(); list.Data != 0 {
			list.cell().mark()
			return list.Data, list.Data.Plus(list.Len())
		}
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

// emptyDeadFields reports whether an object has any.
func (h *Heap) emptyDeadFields(v Value) (hasAny bool) {
	if int(v.ClassID()) >= len(h.DeadFields) {
		return false
	}
	for i, word := range &h.DeadFields[v.ClassID()] {
		for ; word != 0; word &= word - 1 {
			*v.Field(i*64 + bits.TrailingZeros64(word)), hasAny = Null, true
		}
	}
	return hasAny
}
