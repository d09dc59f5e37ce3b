package heap

import "unsafe"

// Dense stands in for the table of a large map whose keys are consecutive whole
// numbers, added in order and removed in order. Such a map has no Capacity, and
// Entries points here.
//
// Only iteration can see a table, and this history is enough to rebuild the one
// that the map would have had. That happens, for good, when the map is iterated
// over or changed in any other way.
type Dense struct {
	// Values is a list, with the value of First and of each later key.
	Values Value
	// Rebuilt is a map, to which the keys below Added have been added and from
	// which those below Removed have been removed. Rebuilding can be interrupted.
	Rebuilt        Value
	Added, Removed uint32
	// Origin is what First was before any removal.
	Origin, First uint32
	// Capacity is the most that the table would have had.
	Capacity uint32
}

const (
	// denseCapacity is that of the one table at which a map may become dense.
	denseCapacity = 4096
	denseValues   = int(unsafe.Offsetof(Dense{}.Added) / ValueSize)
	// maxDenseOrigin leaves room for the longest list of keys to stay below 2^31.
	maxDenseOrigin = 1 << 30
	replayCost     = 32
)

func (m *Map) isDense() bool { return m.Capacity == 0 && m.Entries != 0 }

func (m *Map) dense() *Dense { return (*Dense)(m.Entries.Pointer()) }

// valueCount returns how many values there are from Entries on.
func (m *Map) valueCount() int {
	if m.isDense() {
		return denseValues
	}
	return 2 * int(m.Capacity)
}

// indexOf returns where in Values a key would be, or a negative number.
func (d *Dense) indexOf(key Value) int {
	if n := key.Num(); n >= 0 && n < 1<<31 && Int(int(n)) == key {
		return int(n) - int(d.First)
	}
	return -1
}

func (d *Dense) get(key Value) Value {
	if i, l := d.indexOf(key), d.Values.List(); uint(i) < uint(l.Count) {
		return *l.At(i)
	}
	return Absent
}

// makeDense changes a map that is about to be given a key, if it is just as it
// would be had the keys before that one been added in order.
func (h *Heap) makeDense(m *Map, next Value) {
	d := Dense{Capacity: m.Capacity}
	end := d.indexOf(next)
	first := end - int(m.Count)
	if first < 0 || first > maxDenseOrigin || !h.hasRoomToRebuild(&d) || h.Get(m, Int(first)) == Absent {
		return
	}
	if d.Values, d.Rebuilt = h.NewList(int(m.Capacity)), h.NewMap(); d.Values == Fail {
		return
	}
	twin := d.Rebuilt.Map()
	for key := first; key < end; key++ {
		value := h.Get(m, Int(key))
		if value == Absent || !h.Work(replayCost) || !h.store(twin, Int(key), value) || !h.Append(d.Values.List(), value) {
			return
		}
	}
	for i := range m.Capacity {
		if e := twin.Entry(i); e.InUse() && e.Key != m.Entry(i).Key {
			return
		}
	}
	h.ClearMap(twin)
	d.Origin = uint32(first)
	d.First, d.Added, d.Removed = d.Origin, d.Origin, d.Origin
	h.Touch(MapID.Of(m.Addr()))
	h.Discard(m.Entries)
	*m = Map{Count: m.Count, Entries: h.allocateFixed(int(unsafe.Sizeof(d)))}
	*m.dense() = d
}

// hasRoomToRebuild reports whether the next larger table would fit with ease.
func (h *Heap) hasRoomToRebuild(d *Dense) bool { return h.Room() > 4*int(d.Capacity)*int(EntrySize) }

// putDense is Put, unless it returns false.
func (h *Heap) putDense(m *Map, key, value Value) bool {
	d := m.dense()
	i, l := d.indexOf(key), d.Values.List()
	isFull := m.Count+1 > d.Capacity/4*3
	switch {
	case i < 0 || i > l.Len() || isFull && !h.hasRoomToRebuild(d):
		return false
	case i < l.Len():
		h.SetAt(l, i, value)
	case d.First == d.Origin && h.Append(l, value):
		m.Count++
	default:
		return false
	}
	if isFull {
		d.Capacity *= 2
	}
	return true
}

// promise is memory that is set aside for rebuilding the one dense map that is
// draining. That takes its largest table, however few keys are left.
type promise struct {
	to    Addr
	bytes int
}

// mayDrain reports whether a dense map can lose its first key and stay dense.
func (h *Heap) mayDrain(m *Map) bool {
	d := m.dense()
	// A table grows from, and shrinks to, one of half its size.
	bytes := int(d.Capacity)*int(EntrySize)*3/2 + 4*pageSize
	if h.promise.to == 0 && h.Room() > bytes+bytes/4 {
		h.setPromise(promise{m.Addr(), bytes})
	}
	return h.promise.to == m.Addr()
}

func (h *Heap) setPromise(p promise) {
	h.limit += h.promise.bytes - p.bytes
	h.ceiling += h.promise.bytes - p.bytes
	h.threshold, h.promise = min(h.threshold, h.ceiling), p
}

func (h *Heap) releasePromise(m *Map) {
	if h.promise.to == m.Addr() {
		h.setPromise(promise{})
	}
}

// KeepPromise rebuilds the map that is draining, so that its memory can serve
// something else. It reports whether there was one.
func (h *Heap) KeepPromise() bool {
	return h.promise.to != 0 && h.rebuild(MapID.Of(h.promise.to).Map())
}

func (h *Heap) removeFirst(m *Map) Value {
	d := m.dense()
	value := h.RemoveAt(d.Values.List(), 0)
	d.First++
	if m.Count--; m.Count == 0 {
		h.ClearMap(m)
	}
	return value
}

// NeedTable comes before any look at a map's entries. It returns false if there
// is no room for them.
func (h *Heap) NeedTable(m *Map) bool { return !m.isDense() || h.rebuild(m) }

func (h *Heap) rebuild(m *Map) bool {
	d := m.dense()
	twin := d.Rebuilt.Map()
	h.releasePromise(m)
	for ; d.Added < d.First+m.Count; d.Added++ {
		if !h.Work(replayCost) || !h.store(twin, Int(int(d.Added)), 0) {
			return false
		}
	}
	// Replacing a value makes a full table grow, too.
	if d.Removed == d.Origin && twin.Capacity < d.Capacity && !h.rehash(twin, d.Capacity) {
		return false
	}
	for ; d.Removed < d.First; d.Removed++ {
		if !h.Work(replayCost) || h.Remove(twin, Int(int(d.Removed))) == Absent {
			return false
		}
	}
	for i := range twin.Capacity {
		if !h.Work(probeCost) {
			return false
		}
		if e := twin.Entry(i); e.InUse() {
			e.Value = d.get(e.Key)
			h.Wrote(twin.Addr(), e.Value)
		}
	}
	h.Touch(MapID.Of(m.Addr()))
	h.Touch(d.Rebuilt)
	*m, *twin = *twin, Map{}
	return true
}
