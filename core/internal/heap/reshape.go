package heap

import "math/bits"

// An instance has no header and no spare room, so one whose class gains or loses
// fields has to move. A walk makes a copy of each that nothing refers to yet, and
// notes the places that hold the originals. It changes nothing, so it can be stopped.
// All that is then left is to go through those places, in order of address.

// Layout says how a class's instances are to change. For each field that they are to
// have, it gives the field whose value that takes, or NewField. Nil is no change.
type Layout []int16

// NewField starts as null.
const NewField = -1

type reshaping struct {
	// layouts is indexed by ClassID, and notes as Walk.pages is.
	layouts []Layout
	notes   []*pageNotes
	// unchecked counts the bytes of notes since Go's heap was last asked for room.
	unchecked int
	// isCommitted is true once the walk is over, and roots are to be updated.
	isCommitted bool
}

type pageNotes struct {
	// These have a bit for each word: whether it is an object that has been reached,
	// and whether it holds an instance that moves.
	visited, holders [markWords]uint64
	// copies has the copy of each cell, if the page has an instance that moves.
	copies   []Addr
	cellSize Addr
}

func bitOf(words *[markWords]uint64, a Addr) (word *uint64, bit uint64) {
	return &words[a>>9%markWords], 1 << (a >> 3 % 64)
}

// Reshape changes the instances of classes, and their count of fields. It must come
// straight after a collection, and visitRoots must visit each place outside the
// heap that holds a value, once. If there is no room, or it is told to stop, it
// returns false and has changed nothing.
func (h *Heap) Reshape(layouts []Layout, visitRoots func(*Walk)) bool {
	w := newWalk(h, h)
	if w == nil || !GoHasRoom(8*len(w.pages)) {
		return false
	}
	w.reshaping = &reshaping{layouts: layouts, notes: make([]*pageNotes, len(w.pages))}
	if visitRoots(w); !w.finish() {
		return false
	}

	w.reshaping.isCommitted = true
	visitRoots(w)
	for i, notes := range w.reshaping.notes {
		if notes != nil {
			w.updateHolders((w.firstPage+Addr(i))*pageSize, notes)
		}
	}
	for id, layout := range layouts {
		if layout != nil {
			h.Info(ClassID(id)).Fields = uint8(len(layout))
		}
	}
	return true
}

func (w *Walk) updateHolders(page Addr, notes *pageNotes) {
	count := 0
	for i, word := range &notes.holders {
		for ; word != 0; word &= word - 1 {
			slot := page.Plus(i*64 + bits.TrailingZeros64(word)).Slot()
			*slot = w.movedTo(*slot)
			count++
		}
	}
	w.h.Work(markWords + 4*count)
}

func (w *Walk) moves(v Value) bool { return v.IsObject() && w.reshaping.layouts[v.ClassID()] != nil }

// movedTo returns the copy of an instance that moves, and has been reached.
func (w *Walk) movedTo(v Value) Value {
	notes := w.reshaping.notes[v.Addr()/pageSize-w.firstPage]
	return v.ClassID().Of(notes.copies[v.Addr()%pageSize/notes.cellSize])
}

// notesOn returns those of the page that an address is in, or nil if the walk has failed.
func (w *Walk) notesOn(a Addr) *pageNotes {
	const notesSize = 2*markWords*8 + 32
	notes := &w.reshaping.notes[a/pageSize-w.firstPage]
	if *notes == nil && w.hasRoomForNotes(notesSize) {
		*notes = &pageNotes{}
	}
	return *notes
}

func (w *Walk) hasRoomForNotes(size int) bool {
	r := w.reshaping
	if r.unchecked += size; r.unchecked > chargePerCheck {
		r.unchecked, w.hasFailed = 0, w.hasFailed || !GoHasRoom(2*chargePerCheck)
	}
	return !w.hasFailed
}

// reach takes in an object, and reports whether it has yet to be scanned. An
// instance that moves gets its new cell.
func (w *Walk) reach(v Value) (isNew bool) {
	cell, id := v.Addr(), v.ClassID()
	if id == StringID || id == RangeID {
		return false
	}
	notes := w.notesOn(cell)
	if notes == nil {
		return false
	}
	word, bit := bitOf(&notes.visited, cell)
	if *word&bit != 0 {
		return false
	}
	*word |= bit
	layout := w.reshaping.layouts[id]
	if layout == nil {
		return true
	}
	if notes.copies == nil {
		notes.cellSize = Addr(cell.block().cellSize)
		notes.copies = make([]Addr, pageSize/notes.cellSize+1)
		w.hasRoomForNotes(4 * len(notes.copies))
	}
	to := w.h.Allocate(InstanceSize(len(layout)))
	notes.copies[cell%pageSize/notes.cellSize], w.hasFailed = to, w.hasFailed || to == 0
	return !w.hasFailed
}

// noteHolder follows the visit of a place in the heap.
func (w *Walk) noteHolder(slot Addr) {
	if !w.moves(*slot.Slot()) {
		return
	}
	if notes := w.notesOn(slot); notes != nil {
		word, bit := bitOf(&notes.holders, slot)
		*word |= bit
	}
}

// fillCopy is the scan of an instance that moves.
func (w *Walk) fillCopy(v Value) {
	to, layout := w.movedTo(v), w.reshaping.layouts[v.ClassID()]
	for i, source := range layout {
		field := Null
		if source != NewField {
			field = *v.Field(int(source))
		}
		if w.Visit(&field); w.moves(field) && !w.hasFailed {
			field = w.movedTo(field)
		}
		*to.Field(i) = field
	}
	w.charge(walkCost + 2*len(layout))
}
