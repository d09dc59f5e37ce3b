package heap

// An instance has no header and no spare room, so one whose class gains or loses
// fields has to move. A first walk finds the instances, and a second, once each
// has a new cell, updates whatever refers to them.

// Reshape says how the instances of a class and its subclasses are to change.
type Reshape struct {
	// Family says, by ClassID, which classes those are.
	Family []bool
	// The first Replaced fields give way to one for each of Sources, which is the
	// index of the field whose value it takes, or -1 for null. The rest follow on.
	Replaced int
	Sources  []int
}

type reshaping struct {
	*Reshape
	instances []Value
	// isMoving is true in the second walk, which nothing may stop.
	isMoving bool
}

// Reshape changes the instances, and their classes' count of fields. It must come
// straight after a collection, and visitRoots must visit each place outside the
// heap that holds a value, once. If there is no room, or it is told to stop, it
// returns false and has changed nothing.
func (h *Heap) Reshape(r *Reshape, visitRoots func(*Walk)) bool {
	w := newWalk(h, h)
	if w == nil {
		return false
	}
	w.reshaping, w.visited = &reshaping{Reshape: r}, make([]uint64, 1)
	if visitRoots(w); !w.finish() || !GoHasRoom(4*len(w.reshaping.instances)) {
		return false
	}

	growth, instances := len(r.Sources)-r.Replaced, w.reshaping.instances
	cells := make([]Addr, len(instances))
	for i, v := range instances {
		fields := int(h.Info(v.ClassID()).Fields)
		if cells[i] = h.Allocate(InstanceSize(fields + growth)); cells[i] == 0 || !h.Work(walkCost+fields) {
			return false
		}
	}
	for i, v := range instances {
		to := cells[i]
		for field, source := range r.Sources {
			if *to.Plus(field).Slot() = Null; source >= 0 {
				*to.Plus(field).Slot() = *v.Field(source)
			}
		}
		for field := r.Replaced; field < int(h.Info(v.ClassID()).Fields); field++ {
			*to.Plus(field + growth).Slot() = *v.Field(field)
		}
		*v.Field(0) = Value(to)
	}
	for id, isMember := range r.Family {
		if isMember {
			h.Info(ClassID(id)).Fields += uint8(growth)
		}
	}

	if w.reshaping.isMoving = true; len(instances) > 0 {
		clear(w.visited)
		visitRoots(w)
		w.finish()
	}
	return true
}

// reshapeCell returns where an object now is, and whether it has yet to be scanned.
func (w *Walk) reshapeCell(v Value) (to Addr, isNew bool) {
	r, cell, id := w.reshaping, v.Addr(), v.ClassID()
	if id == StringID || id == RangeID {
		return cell, false
	}
	page := &w.pages[cell/pageSize-w.firstPage]
	if *page == 0 {
		if len(w.visited)+markWords > cap(w.visited) && !w.hasRoomToGrow(len(w.visited)) {
			return cell, false
		}
		*page = Addr(len(w.visited))
		w.visited = append(w.visited, make([]uint64, markWords)...)
	}
	word, bit := &w.visited[*page+cell>>9%markWords], uint64(1)<<(cell>>3%64)
	isNew = *word&bit == 0
	*word |= bit

	switch {
	case !r.Family[id]:
	case r.isMoving:
		return v.Field(0).Addr(), isNew
	case isNew && (len(r.instances) < cap(r.instances) || w.hasRoomToGrow(len(r.instances))):
		r.instances = append(r.instances, v)
	}
	return cell, isNew
}

// Family says, by ClassID, which classes are the given one or inherit from it.
func (h *Heap) Family(class Value) []bool {
	isMember, isKnown := make([]bool, h.classes.count), make([]bool, h.classes.count)
	isMember[class.Class().ID], isKnown[class.Class().ID] = true, true
	for id := range h.classes.count {
		first := h.Info(id).Class()
		known := first
		for known != Null && !isKnown[known.Class().ID] {
			known = known.Class().Superclass
		}
		for c := first; c != known; c = c.Class().Superclass {
			isMember[c.Class().ID], isKnown[c.Class().ID] = known != Null && isMember[known.Class().ID], true
		}
	}
	h.Work(classStepCost * len(isMember))
	return isMember
}

// ExchangeMethods gives each of two classes the other's own methods. The subclasses
// of the first see all of them.
func (h *Heap) ExchangeMethods(class, other Value) {
	a, b := &class.Class().methods, &other.Class().methods
	*a, *b = *b, *a
	a.inherited, b.inherited = b.inherited, a.inherited
	for id := ClassID(0); a.count != b.count && id < h.classes.count; id++ {
		if c := h.Info(id).Class(); c != Null && c.Class().Superclass == class {
			c.Class().methods.inherited = a.count
		}
		h.Work(classStepCost)
	}
	h.Work(h.methodCacheSize() / ValueSize)
	h.setMethodCache(h.MethodCache, h.methodCacheSize())
}

// OwnMethod returns a class's method for a symbol, or zero if it only inherits one.
func (h *Heap) OwnMethod(class Value, symbol uint32) Method {
	if t := &class.Class().methods; t.count > 0 {
		return h.findOwn(t, symbol).method
	}
	return 0
}
