package heap

import "unsafe"

// While a cycle is under way, no object that has been scanned may come to hold
// one that is not marked. So whatever changes an object calls Wrote or Touch,
// unless the object is new since the last safepoint, or is the running fiber.
// Roots, reads and removals need neither. Generated code has its twins in
// codegen/support/routines/barrier.wat.

// Wrote goes with a store of v into the object at holder, or into its parts.
// Twin: the support routine wrote
func (h *Heap) Wrote(holder Addr, v Value) {
	if h.IsMarking {
		h.keep(holder, v)
	}
}

// keep stays out of line, so that Wrote can be inlined.
//
//go:noinline
func (h *Heap) keep(holder Addr, v Value) {
	if holder.IsMarked() {
		h.push(v)
	}
}

// WroteAll is Wrote for each of some values in a list.
func (h *Heap) WroteAll(list Addr, values []Value) {
	for i := 0; i < len(values) && h.IsMarking && list.IsMarked(); i++ {
		if h.push(values[i]); !h.Work(4) {
			h.Touch(ListID.Of(list))
		}
	}
}

// pushAll finishes even if it is told to stop.
func (h *Heap) pushAll(values []Value) {
	for i := 0; i < len(values) && h.IsMarking; i++ {
		h.push(values[i])
		h.Work(4)
	}
}

// SetField stores v in field i of an instance or a box.
func (h *Heap) SetField(object Value, i int, v Value) {
	*object.Field(i) = v
	h.Wrote(object.Addr(), v)
}

// SetAt replaces element i of a list, unchecked.
func (h *Heap) SetAt(l *List, i int, v Value) {
	*l.At(i) = v
	h.Wrote(l.Addr(), v)
}

// Addr returns the address of the list.
func (l *List) Addr() Addr { return AddrOf(unsafe.Pointer(l)) }

// Addr returns the address of the map.
func (m *Map) Addr() Addr { return AddrOf(unsafe.Pointer(m)) }

// Touch allows any change to an object until the next safepoint: a new cell for
// its parts, say, or a fiber's running. All of it is then scanned again, so a
// cycle ends in a long pause if a huge object is touched all the time.
// Twin: the support routine touch
func (h *Heap) Touch(object Value) {
	if h.IsMarking {
		h.revisit(object)
	}
}

//go:noinline
func (h *Heap) revisit(object Value) {
	if !object.Addr().IsMarked() {
		return
	}
	object.Addr().unmark()
	h.enlist(&h.cycle.touched, object)
	// The list must not grow without end in a script that allocates nothing.
	h.Hasten(2 * ValueSize)
}

// keepMoved comes before a move of n values within an object, which may carry
// some out of the span at either end.
func (h *Heap) keepMoved(to, from Addr, n int) {
	if s := h.span; s.overlaps(from, from.Plus(n)) {
		distance := min(max(to, from)-min(to, from), s.end-s.next)
		h.pushAll(s.next.Values(int(distance / ValueSize)))
		h.pushAll((s.end - distance).Values(int(distance / ValueSize)))
	}
}

// dropSpanIn is for memory whose values are gone, or are to be scanned anew.
func (h *Heap) dropSpanIn(start, end Addr) {
	if h.span.overlaps(start, end) {
		h.span = span{}
	}
}
