package heap

import "unsafe"

// Map is an open-addressed table with linear probing. It grows, shrinks and
// places keys exactly as the reference does, which fixes the iteration order.
type Map struct {
	Count uint32
	// Capacity is zero or a power of two.
	Capacity uint32
	Entries  Addr
	// Removals counts the tombstones made since the last time they were tidied.
	Removals uint32
}

// Entry is a key and its value. The key of an unused entry is Absent or
// Tombstone, and its value is not an object.
type Entry struct{ Key, Value Value }

// EntrySize is the size of an Entry in bytes.
const EntrySize = Addr(unsafe.Sizeof(Entry{}))

// MinMapCapacity is that of the smallest table.
const MinMapCapacity = 16

// probeCost is the work of passing an entry, whose key may have to be read.
const probeCost = 4

// Map returns the map v.
func (v Value) Map() *Map { return (*Map)(v.Addr().Pointer()) }

// Entry returns entry i, unchecked.
func (m *Map) Entry(i uint32) *Entry { return (*Entry)((m.Entries + Addr(i)*EntrySize).Pointer()) }

// InUse reports whether the entry holds a key.
func (e *Entry) InUse() bool { return e.Key-Absent > Tombstone-Absent }

// NewMap returns an empty map.
func (h *Heap) NewMap() Value {
	v := MapID.Of(h.allocateFixed(int(unsafe.Sizeof(Map{}))))
	*v.Map() = Map{}
	return v
}

// find returns the entry that holds key or, failing that, the one that would.
// The map must have a table, and key must satisfy IsKey. If it is told to stop,
// it returns nil or, for a long string, perhaps the wrong unused entry.
// Twin: the support routine probe
func (h *Heap) find(m *Map, key Value) (entry *Entry, found bool) {
	hash := h.Hash(key)
	mask := m.Capacity - 1
	byContent := key.IsString() || key.IsRange()
	for probes := uint32(0); probes <= mask; probes++ {
		e := m.Entry((hash + probes) & mask)
		switch {
		case e.Key == key:
			return e, true
		case !e.InUse():
			if entry == nil {
				entry = e
			}
			if e.Key == Absent {
				return entry, false
			}
		case byContent && (!e.Key.IsString() || e.Key.Str().Hash == hash) && h.Equal(key, e.Key):
			return e, true
		}
		if h.mustStop(probeCost, int(probes)) {
			return nil, false
		}
	}
	return entry, false
}

// Get returns the value for key, or Absent.
// Twin: the support routine Map.[_]
func (h *Heap) Get(m *Map, key Value) Value {
	if m.Count > 0 {
		if e, found := h.find(m, key); found {
			return e.Value
		}
	}
	return Absent
}

// Put sets the value for key. It returns false if there is no room.
// Twin: the support routine Map.[_]=(_)
func (h *Heap) Put(m *Map, key, value Value) bool {
	if m.Count+1 > m.Capacity/4*3 && !h.rehash(m, max(2*m.Capacity, MinMapCapacity)) {
		return false
	}
	e, found := h.find(m, key)
	if !found {
		if e == nil || key.IsString() && h.mustStop(0, int(key.Str().Length)) {
			return false
		}
		e.Key = key
		m.Count++
		h.Wrote(m.Addr(), key)
	}
	e.Value = value
	h.Wrote(m.Addr(), value)
	return true
}

// Remove removes key and returns its value, or Absent.
// Twin: the support routine Map.remove(_)
func (h *Heap) Remove(m *Map, key Value) Value {
	if m.Count == 0 {
		return Absent
	}
	e, found := h.find(m, key)
	if !found {
		return Absent
	}
	value := e.Value
	*e = Entry{Key: Absent}
	// No search goes on past an entry that is followed by an unused one.
	if next := uint32((AddrOf(unsafe.Pointer(e))-m.Entries)/EntrySize + 1); m.Entry(next&(m.Capacity-1)).Key != Absent {
		e.Key = Tombstone
		m.Removals++
	}
	m.Count--
	switch {
	// The smallest table stays. Being empty, it places keys as a new one would.
	case m.Count == 0 && m.Capacity > MinMapCapacity:
		h.ClearMap(m)
	case m.Capacity > MinMapCapacity && m.Count < m.Capacity/8*3:
		// If this is refused, the map merely stays large.
		h.rehash(m, m.Capacity/2)
	case m.Removals > m.Capacity/4:
		h.tidy(m)
	}
	return value
}

// ClearMap removes all keys.
// Twin: the support routine Map.clear()
func (h *Heap) ClearMap(m *Map) {
	h.Discard(m.Entries)
	*m = Map{}
}

// NextEntry returns the index of the first entry in use from i on, or -1.
// Twin: the support routine Map.iterate(_)
func (h *Heap) NextEntry(m *Map, i int) int {
	for start := i; i < int(m.Capacity) && !h.mustStop(1, i-start); i++ {
		if m.Entry(uint32(i)).InUse() {
			return i
		}
	}
	return -1
}

func (h *Heap) rehash(m *Map, capacity uint32) bool {
	entries := h.Allocate(int(capacity) * int(EntrySize))
	if entries == 0 || !h.Fill(entries, 2*int(capacity), Absent) {
		return false
	}
	grown := Map{Count: m.Count, Capacity: capacity, Entries: entries}
	for i := range m.Capacity {
		if h.mustStop(2*probeCost, int(capacity)) {
			return false
		}
		e := m.Entry(i)
		if !e.InUse() {
			continue
		}
		at := h.Hash(e.Key)
		for ; grown.Entry(at&(capacity-1)).Key != Absent; at++ {
			if h.mustStop(1, int(capacity)) {
				return false
			}
		}
		*grown.Entry(at & (capacity - 1)) = *e
	}
	h.Touch(MapID.Of(m.Addr()))
	h.Discard(m.Entries)
	*m = grown
	return true
}

// tidy clears the tombstones that no key lies beyond. Otherwise churn would
// leave no unused entry to end a search. Rehashing would do that too, but
// would change the order, and this does not: a store takes the first entry not
// in use, whether or not it is a tombstone.
func (h *Heap) tidy(m *Map) {
	mask := m.Capacity - 1
	// needed is how many entries before this one a later key's search crosses.
	// The keys that have wrapped around the end start it off.
	needed := 0
	for i := uint32(0); i <= mask && m.Entry(i).Key != Absent; i++ {
		if !h.Work(2 * probeCost) {
			return
		}
		if e := m.Entry(i); e.InUse() {
			needed = max(needed, int((i-h.Hash(e.Key))&mask)-int(i))
		}
	}
	for i := mask; i <= mask; i-- {
		if !h.Work(2 * probeCost) {
			return
		}
		e := m.Entry(i)
		if e.Key == Tombstone && needed <= 0 {
			e.Key = Absent
		}
		if needed--; e.InUse() {
			needed = max(needed, int((i-h.Hash(e.Key))&mask))
		}
	}
	m.Removals = 0
}
