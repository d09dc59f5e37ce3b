package heap

import "unsafe"

// List is a list. Its elements are in a cell of their own, with room at both
// ends, so that a queue takes constant time either way round.
//
//	| Front | Count |       |
//	        |   Capacity    |
//	        ^ Data
type List struct {
	Count, Capacity uint32
	Data            Addr
	Front           uint32
}

// ListSize is the size of a List in bytes.
const ListSize = int(unsafe.Sizeof(List{}))

const (
	maxListLength = 1<<28 - 1<<16
	// minTwoEnded is the length from which an insertion makes room at the front.
	minTwoEnded = 32
	// MaxUnshrunk is the most elements that a sparse list keeps room for.
	MaxUnshrunk = 1024
)

// List returns the list v.
func (v Value) List() *List { return (*List)(v.Addr().Pointer()) }

// cell returns the cell that holds the elements, or zero.
func (l *List) cell() Addr { return l.Data - Addr(l.Front)*ValueSize }

// moveStart shifts the place of element 0 by n, either way, within the cell.
func (l *List) moveStart(n int) {
	l.Data, l.Front, l.Capacity = l.Data.Plus(n), l.Front+uint32(n), l.Capacity-uint32(n)
}

// Len returns the number of elements.
func (l *List) Len() int { return int(l.Count) }

// At returns element i, unchecked.
func (l *List) At(i int) *Value { return l.Data.Plus(i).Slot() }

// Elements returns the elements, which are valid until the list grows.
func (l *List) Elements() []Value { return l.Data.Values(int(l.Count)) }

// Numbers is Elements for a list that holds only numbers.
func (l *List) Numbers() []float64 { return unsafe.Slice((*float64)(l.Data.Pointer()), l.Count) }

// NewList returns an empty list with room for capacity elements. To fill it in
// bulk, write to At or Data and then set Count.
func (h *Heap) NewList(capacity int) Value {
	v := ListID.Of(h.allocateFixed(ListSize))
	*v.List() = List{}
	if capacity > 0 && !h.resize(v.List(), capacity) {
		return Fail
	}
	return v
}

// Reserve makes room for n more elements. It returns false if it cannot.
func (h *Heap) Reserve(l *List, n int) bool {
	need, old := l.Len()+n, int(l.Front+l.Capacity)
	if need <= int(l.Capacity) {
		return true
	}
	// Sliding must gain enough to pay for itself, unless nothing else will do.
	if need > old || l.Front < l.Count/4 {
		// Near the limit, settle for less than doubling.
		if h.resize(l, max(need, 4, min(2*old, h.Room()/ValueSize, maxListLength), old+old/8)) {
			return true
		}
	}
	if need <= old {
		h.slide(l, -int(l.Front))
	}
	return need <= old
}

// slide moves all the elements by n places, either way, within the cell.
func (h *Heap) slide(l *List, n int) {
	h.Move(l.Data.Plus(n), l.Data, l.Len())
	l.moveStart(n)
}

func (h *Heap) resize(l *List, capacity int) bool {
	if capacity > maxListLength {
		return false
	}
	data := h.Allocate(capacity * ValueSize)
	if data == 0 || l.Count > 0 && !h.Copy(data, l.Data, l.Len()*ValueSize) {
		return false
	}
	h.Touch(ListID.Of(l.Addr()))
	h.Discard(l.cell())
	l.Data, l.Capacity, l.Front = data, uint32(capacity), 0
	return true
}

// Append adds v to the end of a list. It returns false if there is no room.
func (h *Heap) Append(l *List, v Value) bool {
	if l.Count == l.Capacity && !h.Reserve(l, 1) {
		return false
	}
	h.SetAt(l, l.Len(), v)
	l.Count++
	return true
}

// Retain adds v to one of the VM's own lists. While that list is short, this
// succeeds even in a full heap.
func (h *Heap) Retain(list, v Value) bool {
	l := list.List()
	if capacity := max(4, 2*l.Len()); l.Count == l.Capacity && capacity*ValueSize <= MaxSmall {
		data := h.allocateFixed(capacity * ValueSize)
		copy(data.Values(capacity), l.Elements())
		h.Touch(list)
		l.Data, l.Capacity, l.Front = data, uint32(capacity), 0
	}
	return h.Append(l, v)
}

// Insert puts v before element i, which may be the list's length. It returns
// false if there is no room.
func (h *Heap) Insert(l *List, i int, v Value) bool {
	if i < l.Len()/2 && h.reserveFront(l) {
		l.moveStart(-1)
		l.Count++
		h.Move(l.Data, l.Data.Plus(1), i)
		h.SetAt(l, i, v)
		return true
	}
	if !h.Append(l, v) {
		return false
	}
	h.Move(l.Data.Plus(i+1), l.Data.Plus(i), l.Len()-1-i)
	h.SetAt(l, i, v)
	return true
}

// reserveFront makes room before the first element, where that is worth while
// and there is memory to spare.
func (h *Heap) reserveFront(l *List) bool {
	if l.Front == 0 && l.Count >= minTwoEnded && h.Room() > 4*l.Len()*ValueSize && h.Reserve(l, l.Len()/8) {
		h.slide(l, int(l.Capacity-l.Count)/2)
	}
	return l.Front > 0
}

// RemoveAt removes and returns element i.
func (h *Heap) RemoveAt(l *List, i int) Value {
	v := *l.At(i)
	if l.Count--; i < l.Len()/2 {
		h.Move(l.Data.Plus(1), l.Data, i)
		l.moveStart(1)
	} else {
		h.Move(l.Data.Plus(i), l.Data.Plus(i+1), l.Len()-i)
	}
	if size := l.Front + l.Capacity; size > MaxUnshrunk && l.Count < size/4 {
		// If this is refused, the list merely stays large.
		h.resize(l, int(size/2))
	}
	return v
}

// ClearList removes all elements.
func (h *Heap) ClearList(l *List) {
	h.Discard(l.cell())
	*l = List{}
}
