package heap

import "unsafe"

// State is the part of a VM that generated code reads and writes.
type State struct {
	// Fuel is spent by calls, loops and long operations. Once it is negative,
	// running code stops at its next safepoint.
	Fuel int32
	// Depth counts the frames of the running fiber and of those waiting for it.
	Depth, MaxDepth int32
	// Fiber is the running fiber, and StackEnd the end of its stack.
	Fiber, StackEnd Addr
	// FP and PC say where control passes between the tiers.
	FP, PC Addr
	// Exit says why generated code gave up control. A safepoint zeroes it.
	Exit uint32
	// Classes is the table of ClassInfo, indexed by ClassID.
	Classes Addr
	// MethodCache is a table of CachedMethod, of MethodCacheMask+1 bytes.
	MethodCache     Addr
	MethodCacheMask uint32
	// ID is how the host knows the VM, and VM is where Go keeps it.
	ID uint32
	VM Addr
	// Generation counts the times that all generated code has been dropped.
	Generation uint32
	// IsMarking is true while a cycle is under way, and stores need the barrier.
	IsMarking bool
	// Callback belongs to the innermost entry from the host.
	Callback Callback
	// Arguments is where generated code can pass values to Go.
	Arguments [3]Value
	// Barred is where it passes a value to the barrier.
	Barred Value
	// Result is the value of a fiber that generated code ran to its end.
	Result Value
	// Runs holds the free cells of each size class.
	Runs [sizeClassCount]Run
}

// Callback is what the host may do in the callback under way, and has asked for.
type Callback struct {
	// Abort is the error to raise when the callback returns, or Null.
	Abort Value
	// Generated code reads these four as one word.
	WantsToWait, IsHalted, IsTimed, _ bool

	InForeignMethod, MayWait bool
}

// Heap is the memory of one VM.
type Heap struct {
	*State
	// Continue is called every so often during long operations. It returns
	// false to stop them.
	Continue func() bool
	// WantsCollection is set once enough has been allocated.
	WantsCollection bool

	// DeadFields, unless nil, has by ClassID the fields that no code can read. Tracing
	// empties them.
	DeadFields []FieldSet

	budget
	stress bool
	work   int
	// earlierWork is what came before the last poll.
	earlierWork int
	blocks      []Addr
	large       []Addr
	unswept     [sizeClassCount][]Addr
	footprint   int
	classes     classTable
	tracer
	cycle cycle
	// reusable, unless nil, has the blocks of unswept as they were before a cycle.
	reusable *[sizeClassCount][]block
	// rehearsals and seed serve verify.go.
	rehearsals int
	seed       uint32

	// characters is the first of the 256 strings of one byte.
	characters Addr
	// OutOfMemory is the error of that name, which must not need memory itself.
	OutOfMemory Value
	// LastTail is the latest that was cut, until the next Sweep.
	LastTail Tail
}

// New returns an empty heap of at most limit bytes, or nil if the process has
// no room for one. With stress, every allocation asks for a collection and
// freed memory is overwritten, so that a missed root shows at once.
func New(limit int, stress bool) *Heap {
	const goBytesPerVM = 256 << 10
	if !GoHasRoom(goBytesPerVM) {
		return nil
	}
	page := pool.take(1, newHeapRation)
	if page == 0 {
		return nil
	}
	h := &Heap{State: (*State)((page + headerSize).Pointer()), stress: stress, Continue: func() bool { return true }}
	*h.State = State{Callback: Callback{Abort: Null}}
	h.setLimit(limit)
	h.makeCharacters(page)
	h.makeClassTable()
	return h
}

// CharactersOffset leads from the State to the strings of one byte.
const CharactersOffset = Addr(unsafe.Sizeof(State{}))

// StateAddr returns the address of the State.
func (h *Heap) StateAddr() Addr { return AddrOf(unsafe.Pointer(h.State)) }

// Free returns all the heap's memory to the pool.
func (h *Heap) Free() {
	for _, page := range h.blocks {
		pool.give(page, 1)
	}
	for _, page := range h.large {
		pool.give(page, int(page.block().cellSize/pageSize))
	}
	pool.give(h.StateAddr()-headerSize, 1)
	noteFreed(h.external)
	*h = Heap{}
}
