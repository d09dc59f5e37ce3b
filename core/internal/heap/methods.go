package heap

import "unsafe"

// A class holds only its own methods, in a hash table, so memory grows with the
// methods that a script defines. Calls find them, inherited or not, through
// one cache for the whole heap.

// Method is zero, the address of a Code, or a number shifted over its MethodKind.
type Method uint32

// MethodKind is the low bits of a Method.
type MethodKind uint32

// The kinds of method.
const (
	CodeMethod      MethodKind = iota
	PrimitiveMethod            // computes a value in Go
	ControlMethod              // a primitive that switches fibers or calls the host
	ForeignMethod              // numbered by the host
	ClosureMethod              // one of Fn's call methods

	MethodKindBits = 3
)

// Method returns the method of this kind with the given number.
func (kind MethodKind) Method(number uint32) Method {
	return Method(number<<MethodKindBits | uint32(kind))
}

// Kind returns the kind of m. No method at all counts as a CodeMethod.
func (m Method) Kind() MethodKind { return MethodKind(m & (1<<MethodKindBits - 1)) }

// Number returns the number of a method that is not a CodeMethod.
func (m Method) Number() uint32 { return uint32(m >> MethodKindBits) }

// methodTable is open-addressed, and at most three quarters full.
type methodTable struct {
	entries         Addr
	count, capacity uint32
	// inherited is how many methods the superclass had when this class was
	// made. It does not see later ones.
	inherited uint32
}

// ownMethod is an entry of a methodTable. An unused one has no method.
type ownMethod struct {
	symbol uint32
	method Method
	// order is how many methods the class had with this one, or zero if every subclass sees it.
	order uint32
}

const ownMethodSize = int(unsafe.Sizeof(ownMethod{}))

func (t *methodTable) entry(i uint32) *ownMethod {
	return (*ownMethod)((t.entries + Addr(int(i)*ownMethodSize)).Pointer())
}

// findOwn returns the entry that holds a symbol or, failing that, the one that
// would. The table must have entries.
func (h *Heap) findOwn(t *methodTable, symbol uint32) *ownMethod {
	const goldenRatio = 0x9E3779B1
	for i := uint32(uint64(symbol*goldenRatio) * uint64(t.capacity) >> 32); ; i++ {
		h.Work(4)
		if e := t.entry(i & (t.capacity - 1)); e.method == 0 || e.symbol == symbol {
			return e
		}
	}
}

// Bind sets a method of a class. It returns false if there is no room.
func (h *Heap) Bind(id ClassID, symbol uint32, method Method) bool {
	h.Touch(h.Info(id).Class())
	t := &h.Info(id).Class().Class().methods
	if t.count >= t.capacity/4*3 && !h.growMethods(t) {
		return false
	}
	e := h.findOwn(t, symbol)
	if e.method == 0 {
		t.count++
		e.symbol, e.order = symbol, t.count
	}
	e.method = method
	*h.Cached(id, symbol) = CachedMethod{}
	return true
}

func (h *Heap) growMethods(t *methodTable) bool {
	grown := *t
	grown.capacity = max(4, 2*t.capacity)
	size := int(grown.capacity) * ownMethodSize
	if grown.entries = h.Allocate(size); grown.entries == 0 || !h.Fill(grown.entries, size/ValueSize, 0) {
		return false
	}
	for i := range t.capacity {
		if e := t.entry(i); e.method != 0 {
			*h.findOwn(&grown, e.symbol) = *e
		}
		if !h.Work(1) {
			return false
		}
	}
	h.Discard(t.entries)
	*t = grown
	return true
}

// ExchangeMethods gives each of two classes the other's own methods. The subclasses
// of the first see all of them.
func (h *Heap) ExchangeMethods(class, other Value) {
	a, b := &class.Class().methods, &other.Class().methods
	*a, *b = *b, *a
	a.inherited, b.inherited = b.inherited, a.inherited
	for i := range a.capacity {
		a.entry(i).order = 0
	}
	h.Work(int(a.capacity))
	h.clearMethodCache()
}

// OwnMethod returns a class's method for a symbol, or zero if it only inherits one.
func (h *Heap) OwnMethod(class Value, symbol uint32) Method {
	if t := &class.Class().methods; t.count > 0 {
		return h.findOwn(t, symbol).method
	}
	return 0
}

// CachedMethod is an entry of the method cache.
type CachedMethod struct {
	Class  ClassID
	Symbol uint32
	Method Method
	_      uint32
}

const (
	// CachedMethodSize is the size of a CachedMethod in bytes.
	CachedMethodSize = 16
	// ClassSpread, times a class, plus a symbol, is their place in the cache.
	ClassSpread = 0x9E37

	// The cache grows while entries keep displacing each other, up to a small
	// part of the memory limit.
	minMethodCache, maxMethodCache = 128 * CachedMethodSize, 8192 * CachedMethodSize
	methodCacheShare               = 64
)

var _ = [1]struct{}{}[unsafe.Sizeof(CachedMethod{})-CachedMethodSize]

// Cached returns the only entry of the cache that can hold a class's method.
// Generated code has a copy, in its routine "send".
func (s *State) Cached(id ClassID, symbol uint32) *CachedMethod {
	return (*CachedMethod)((s.MethodCache + Addr((uint32(id)*ClassSpread+symbol)*CachedMethodSize&s.MethodCacheMask)).Pointer())
}

// Holds reports whether the entry is that of a class's method.
func (c *CachedMethod) Holds(id ClassID, symbol uint32) bool {
	return c.Class == id && c.Symbol == symbol
}

// Lookup returns a class's method for a symbol, or zero. Its answer is right
// even if it is told to stop.
func (h *Heap) Lookup(id ClassID, symbol uint32) Method {
	if c := h.Cached(id, symbol); c.Holds(id, symbol) {
		return c.Method
	}
	method := h.search(h.Info(id).Class().Class(), symbol)
	if method == 0 {
		return 0
	}
	if h.Cached(id, symbol).Method != 0 {
		h.noteDisplacement()
	}
	c := h.Cached(id, symbol)
	c.Class, c.Symbol, c.Method, h.classes.isCacheEmpty = id, symbol, method, false
	return method
}

func (h *Heap) search(class *Class, symbol uint32) Method {
	for visible := class.methods.count; ; {
		t := &class.methods
		if c := h.Cached(class.ID, symbol); visible == t.count && c.Holds(class.ID, symbol) {
			return c.Method
		}
		if t.count > 0 {
			if e := h.findOwn(t, symbol); e.method != 0 && e.order <= visible {
				return e.method
			}
		}
		if class.Superclass == Null {
			return 0
		}
		class, visible = class.Superclass.Class(), t.inherited
		h.Work(classStepCost)
	}
}

func (h *Heap) noteDisplacement() {
	size := h.methodCacheSize()
	if h.classes.displaced++; h.classes.displaced < size/CachedMethodSize {
		return
	}
	h.classes.displaced = 0
	if size *= 4; size <= min(maxMethodCache, h.limit/methodCacheShare) {
		// If this is refused, the cache merely stays small.
		if cache := h.Allocate(size); cache != 0 {
			h.Discard(h.MethodCache)
			h.setMethodCache(cache, size)
		}
	}
}

func (h *Heap) methodCacheSize() int { return int(h.MethodCacheMask) + 1 }

func (h *Heap) clearMethodCache() {
	if !h.classes.isCacheEmpty {
		h.Work(h.methodCacheSize() / ValueSize)
		h.setMethodCache(h.MethodCache, h.methodCacheSize())
		h.classes.isCacheEmpty = true
	}
}

// setMethodCache starts an empty cache.
func (h *Heap) setMethodCache(cache Addr, size int) {
	clear(cache.Bytes(size))
	h.MethodCache, h.MethodCacheMask = cache, uint32(size-1)
}
