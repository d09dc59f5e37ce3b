package heap

import "unsafe"

// List is a list. Its elements are in a cell of their own.
type List struct {
	Count, Capacity uint32
	Data            Addr
}

// ListSize is the size of a List in bytes.
const ListSize = int(unsafe.Sizeof(List{}))

const maxListLength = 1<<28 - 1<<16

// List returns the list v.
func (v Value) List() *List { return (*List)(v.Addr().Pointer()) }

// Len returns the number of elements.
func (l *List) Len() int { return int(l.Count) }

// At returns element i, unchecked.
func (l *List) At(i int) *Value { return l.Data.Plus(i).Slot() }

// Elements returns the elements, which are valid until the list grows.
func (l *List) Elements() []Value { return l.Data.Values(int(l.Count)) }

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
	need, old := l.Len()+n, int(l.Capacity)
	if need <= old {
		return true
	}
	// Near the limit, settle for less than doubling.
	return h.resize(l, max(need, 4, min(2*old, h.Room()/ValueSize, maxListLength), old+old/8))
}

func (h *Heap) resize(l *List, capacity int) bool {
	if capacity > maxListLength {
		return false
	}
	data := h.Allocate(capacity * ValueSize)
	if data == 0 || l.Count > 0 && !h.Copy(data, l.Data, l.Len()*ValueSize) {
		return false
	}
	h.Discard(l.Data)
	l.Data, l.Capacity = data, uint32(capacity)
	return true
}

// Append adds v to the end of a list. It returns false if there is no room.
func (h *Heap) Append(l *List, v Value) bool {
	if l.Count == l.Capacity && !h.Reserve(l, 1) {
		return false
	}
	*l.At(l.Len()) = v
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
		l.Data, l.Capacity = data, uint32(capacity)
	}
	return h.Append(l, v)
}

// Insert puts v before element i, which may be the list's length. It returns
// false if there is no room.
func (h *Heap) Insert(l *List, i int, v Value) bool {
	if !h.Append(l, v) {
		return false
	}
	h.Move(l.Data.Plus(i+1), l.Data.Plus(i), l.Len()-1-i)
	*l.At(i) = v
	return true
}

// RemoveAt removes and returns element i.
func (h *Heap) RemoveAt(l *List, i int) Value {
	v := *l.At(i)
	l.Count--
	h.Move(l.Data.Plus(i), l.Data.Plus(i+1), l.Len()-i)
	if l.Capacity > 1024 && l.Count < l.Capacity/4 {
		// If this is refused, the list merely stays large.
		h.resize(l, int(l.Capacity/2))
	}
	return v
}

// ClearList removes all elements.
func (h *Heap) ClearList(l *List) {
	h.Discard(l.Data)
	*l = List{}
}
