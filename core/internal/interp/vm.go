// Package interp links bytecode into a heap and runs it.
//
// All Wren state lives in fiber stacks: a Wren call never recurses in Go. The
// dispatch loop (dispatch.go) handles the common instructions, and returns to
// the run loop (run.go) for everything else. That return is the only kind of
// safepoint: there the VM collects, checks its limits, grows stacks, switches
// fibers and enters generated code.
//
// The host calls in through entry.go, and is called through Host. While a
// callback runs, the calling fiber is held, and the host may enter again on a
// fresh fiber.
//
// # Tools
//
// What a run does not need is in packages of its own, which this one never imports.
// Each acts through a handle that is for it alone, and is called back through one
// interface. Its package comment names all that it uses, and tools_test.go holds it to that.
//
//	Package   Handle    Called as  Files here
//	clone     Copier               copier.go
//	debugger  Debugged  Debugger   debugged*.go
//	profiler  Profiled  Profiler   profiled.go
//	reload    Edit      Mover      edit*.go
//
// Redefining a class stays here (redefine.go, reshape.go), because a class statement
// does it, also in a session that never reloads.
package interp

import (
	"math"

	"wrenwasm/core/internal/heap"
)

// Value is a Wren value.
type Value = heap.Value

// Config holds a VM's settings. It has no defaults.
type Config struct {
	Host    Host
	Library *Library
	// TimeLimit is in milliseconds for each entry. Zero is no limit.
	TimeLimit float64
	// PollsInterrupt says whether to call Host.Interrupted.
	PollsInterrupt bool
	MemoryLimit    int
	MaxCallDepth   int
	// CollectAlways collects at the first safepoint after every allocation.
	CollectAlways bool
}

// VM is one Wren virtual machine.
type VM struct {
	*heap.Heap
	// Slots holds the host's values, and is a root. The host sees those from
	// SlotBase on; each foreign method call opens a new window at the end.
	Slots    []Value
	SlotBase int
	// Scratch is a buffer that any primitive may use while it runs.
	Scratch []byte
	// CallsBack says that the next Call, if a foreign method makes it, must not yield.
	CallsBack bool
	// Failure describes the last entry that returned RuntimeError.
	Failure Failure
	// HasSuspended is true if the last entry ended because its fiber yielded or suspended itself.
	HasSuspended bool
	// BindMissing, unless nil, is asked for a foreign method when a class lacks
	// one that a script calls. It is a callback like Host.BindForeignMethod.
	BindMissing func(class heap.ClassID, signature string) uint32
	// WritesPastNul gives the host all of a string that is written.
	WritesPastNul bool

	config     Config
	primitives []Primitive
	symbols    symbolTable
	modules    moduleTable
	functions  functionTable
	foreigns   []Value
	// journal lists what the reload under way has changed, or is zero.
	journal Value
	retired retiredFields
	// bufferClasses holds, by element type, those that have been made.
	bufferClasses [len(heap.ElementTypes)]Value

	compileHooks compileHooks

	entries []entry
	// lastStarted is when the entry that ended last began, if it was timed.
	lastStarted float64
	// tasks holds those that are suspended or woken. tasksByFiber is made when first needed.
	tasks, woken []*Task
	tasksByFiber map[heap.Addr]*Task
	// spareFiber is a finished root fiber that no script has seen, or zero.
	spareFiber heap.Addr

	// signal and signalValue say why an instruction returned Fail.
	signal      signal
	signalValue Value
	stop        stopReason
	clock       clock
	// These are clock.busy as it was when the host was last asked whether to
	// interrupt, and when Go's collector last had a turn.
	lastPoll, lastGoTurn float64
	// isSliceCutShort is true if a poll, rather than spending, has ended the fuel.
	isSliceCutShort bool
	// refuels wraps around.
	refuels uint8
	// stackLimit is what LimitStacks was given.
	stackLimit int
	// shallowHeap is what had survived a collection when calls were last shallow.
	shallowHeap int

	// These are nil unless they are in use.
	debugged *Debugged
	profiler Profiler
	// generatedAt is the number of entries while the innermost runs generated code under a profiler.
	generatedAt int

	tier        Tier
	initialHeat int32
	// OverridesEquality is true once a class has its own ==, !=, ! or is.
	OverridesEquality bool
}

// NewEmpty returns a VM to be made a clone, or nil if there is no memory for one.
func NewEmpty(config Config) *VM {
	h := heap.New(config.MemoryLimit, config.CollectAlways)
	if h == nil {
		return nil
	}
	config.Library.prepare()
	vm := &VM{Heap: h, config: config, primitives: config.Library.Primitives, initialHeat: math.MaxInt32}
	vm.symbols = config.Library.symbols.continued(0)
	h.Continue, h.MaxDepth = vm.mayWorkOn, int32(config.MaxCallDepth)
	return vm
}

// New returns a VM with the core library loaded, or nil if there is no memory
// for one.
func New(config Config) *VM {
	vm := NewEmpty(config)
	if vm == nil {
		return nil
	}
	// The script's limits do not apply to loading the core library.
	vm.config = Config{Host: config.Host, Library: config.Library}
	vm.MaxDepth = 100
	if !vm.loadCore() {
		vm.Heap.Free()
		return nil
	}
	vm.config = config
	vm.MaxDepth = int32(config.MaxCallDepth)
	return vm
}

// Free finalizes every foreign object and releases the VM's memory. No entry
// may be under way.
func (vm *VM) Free() {
	objects := vm.ForeignObjects()
	vm.foreigns = nil
	for _, object := range objects {
		vm.config.Host.Finalize(object)
	}
	if vm.tier != nil {
		vm.tier.Discard()
	}
	vm.Heap.Free()
	*vm = VM{}
}
