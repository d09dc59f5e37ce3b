package heap

import "unsafe"

// Kind says how the instances of a class are laid out.
type Kind uint8

// The kinds. The zero Kind has no references, and serves unused ids too.
const (
	leafKind     Kind = iota
	InstanceKind      // one value a field
	ForeignKind       // a Foreign
	ClassKind         // a Class; the kind of every metaclass
	stringKind
	listKind
	mapKind
	closureKind
	fiberKind
	boxKind
	codeKind
)

var builtInKinds = [firstFreeID]Kind{
	StringID: stringKind, ListID: listKind, MapID: mapKind, FnID: closureKind, FiberID: fiberKind,
	BoxID: boxKind, codeID: codeKind, ObjectID: InstanceKind, ClassClassID: ClassKind,
}

// ClassInfo is what instructions and the collector need to know of a class.
type ClassInfo struct {
	// Object is the address of the Class.
	Object Addr
	Kind   Kind
	// Fields counts inherited fields too.
	Fields uint8
	// ByIdentity is true if == and != compare addresses, and ! gives false.
	ByIdentity bool
	marked     bool
}

// ClassInfoSize is the size of a ClassInfo in bytes.
const ClassInfoSize = 8

var _ = [1]struct{}{}[unsafe.Sizeof(ClassInfo{})-ClassInfoSize]

// Class is a class or a metaclass, as an object.
type Class struct {
	// Self is this object as a value, whose tag names its metaclass.
	Self       Value
	Name       Value
	Superclass Value
	Attributes Value
	// Members is a list that a class shares with its metaclass; see interp/members.go.
	Members Value
	// ID is the class of this class's instances.
	ID ClassID
	// Allocator is the host's number for a foreign class's allocator.
	Allocator uint32
	methods   methodTable
	// These list the direct subclasses, without keeping them alive. Zero ends the list.
	firstSubclass, nextSibling ClassID
}

// Class returns the class object v.
func (v Value) Class() *Class { return (*Class)(v.Addr().Pointer()) }

// Class returns the class as a value, or Null if it has none.
func (info *ClassInfo) Class() Value {
	if info.Object == 0 {
		return Null
	}
	return *info.Object.Slot()
}

// Info returns the entry of a class. It moves when a class is added.
func (h *Heap) Info(id ClassID) *ClassInfo {
	return (*ClassInfo)((h.Classes + Addr(id)*ClassInfoSize).Pointer())
}

// ClassOf returns the class of v.
func (h *Heap) ClassOf(v Value) Value { return h.Info(v.ClassID()).Class() }

// IsClass reports whether v is a class.
func (h *Heap) IsClass(v Value) bool { return h.Info(v.ClassID()).Kind == ClassKind }

// IsForeign reports whether v is an instance of a foreign class.
func (h *Heap) IsForeign(v Value) bool { return h.Info(v.ClassID()).Kind == ForeignKind }

// classStepCost is the work of moving on to a superclass, likely out of cache.
const classStepCost = 8

// IsInstance reports whether v's class is class or inherits from it. Its answer
// means nothing if it was told to stop.
func (h *Heap) IsInstance(v, class Value) bool {
	for c, steps := h.ClassOf(v), 0; c != Null && !h.mustStop(classStepCost, steps); c, steps = c.Class().Superclass, steps+1 {
		if c == class {
			return true
		}
	}
	return false
}

// classTable tracks which ids are in use.
type classTable struct {
	count, capacity ClassID
	free            []ClassID
	// displaced counts the entries that the method cache has lost lately.
	displaced int
	// isCacheEmpty is true if nothing has been put in the method cache since it was cleared.
	isCacheEmpty bool
}

func (h *Heap) makeClassTable() {
	const capacity = 80
	h.Classes = h.allocateFixed(capacity * ClassInfoSize)
	h.setMethodCache(h.allocateFixed(minMethodCache), minMethodCache)
	h.classes = classTable{count: firstFreeID, capacity: capacity}
	for id, kind := range builtInKinds {
		*h.Info(ClassID(id)) = ClassInfo{Kind: kind}
	}
}

// NewClassID reserves an id for instances of the given kind until the next
// collection. It returns NullID if there is no room.
func (h *Heap) NewClassID(kind Kind) ClassID {
	t := &h.classes
	id := t.count
	if last := len(t.free) - 1; last >= 0 {
		id, t.free = t.free[last], t.free[:last]
	} else if t.count < t.capacity || h.growClassTable() {
		t.count++
	} else {
		return NullID
	}
	*h.Info(id) = ClassInfo{Kind: kind}
	return id
}

func (h *Heap) growClassTable() bool {
	t := &h.classes
	capacity := min(2*t.capacity, MaxClasses)
	if capacity == t.capacity {
		return false
	}
	table := h.Allocate(int(capacity) * ClassInfoSize)
	if table == 0 || !h.Copy(table, h.Classes, int(t.count)*ClassInfoSize) {
		return false
	}
	h.Classes, t.capacity = table, capacity
	return true
}

// NewClass makes the class whose instances have the class id, and which is
// itself an instance of meta. It inherits from superclass unless that is Null.
func (h *Heap) NewClass(id, meta ClassID, name, superclass, members Value) Value {
	info := h.Info(id)
	info.Object = h.allocateFixed(int(unsafe.Sizeof(Class{})))
	self := meta.Of(info.Object)
	*self.Class() = Class{Self: self, Name: name, Superclass: superclass, Attributes: Null, Members: members, ID: id}
	if superclass != Null {
		parent := superclass.Class()
		self.Class().methods.inherited = parent.methods.count
		info.Fields, info.ByIdentity = h.Info(parent.ID).Fields, h.Info(parent.ID).ByIdentity
		self.Class().joinSiblings()
	}
	return self
}

func (class *Class) joinSiblings() {
	parent := class.Superclass.Class()
	class.nextSibling, parent.firstSubclass = parent.firstSubclass, class.ID
}

// ClassCount returns one more than the highest ClassID.
func (h *Heap) ClassCount() int { return int(h.classes.count) }

// EachSubclass visits the classes that inherit from one, each before its own
// subclasses, which are left out if visit returns false.
func (h *Heap) EachSubclass(top Value, visit func(class Value) bool) {
	for at, next := top, top.Class().firstSubclass; next != 0 || at != top; {
		if h.Work(classStepCost); next == 0 {
			at, next = at.Class().Superclass, at.Class().nextSibling
		} else if class := h.Info(next).Class(); visit(class) {
			at, next = class, class.Class().firstSubclass
		} else {
			next = class.Class().nextSibling
		}
	}
}

func (h *Heap) markBuiltInClasses() {
	h.Classes.mark()
	h.MethodCache.mark()
	for id := range firstFreeID {
		h.push(h.Info(id).Class())
	}
}

func (h *Heap) traceClass(class *Class) {
	h.push(class.Name)
	h.push(class.Superclass)
	h.push(class.Attributes)
	h.push(class.Members)
	if class.methods.entries != 0 {
		class.methods.entries.mark()
	}
}

func (h *Heap) sweepClasses() {
	t := &h.classes
	wereFree := len(t.free)
	t.free = t.free[:0]
	for id := t.count - 1; id >= firstFreeID; id-- {
		if info := h.Info(id); info.Object == 0 || !info.Object.IsMarked() {
			*info = ClassInfo{}
			t.free = append(t.free, id)
		}
	}
	if len(t.free) > wereFree {
		// The next class with one of these ids must not find the last one's methods.
		h.clearMethodCache()
		h.relistSubclasses()
	}
}

func (h *Heap) relistSubclasses() {
	for id := range h.classes.count {
		if class := h.Info(id).Class(); class != Null {
			class.Class().firstSubclass = 0
		}
	}
	for id := range h.classes.count {
		if class := h.Info(id).Class(); class != Null && class.Class().Superclass != Null {
			class.Class().joinSiblings()
		}
		h.Work(2 * classStepCost)
	}
}
