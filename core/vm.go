package core

import (
	"wrenwasm/core/internal/codegen"
	"wrenwasm/core/internal/corelib"
	"wrenwasm/core/internal/debugger"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
	"wrenwasm/core/internal/profiler"
	"wrenwasm/core/internal/reload"
)

// VM is a Wren virtual machine. Make one with [NewVM], and call [VM.Free] when
// done with it.
//
// # What most hosts need
//
//   - Run source: [VM.Interpret], or [VM.Run] to get its value. [VM.Check] only
//     compiles.
//   - Call a method: [VM.MakeCallHandle] once, then [VM.EnsureSlots], put the
//     receiver and the arguments in slots, and [VM.Call].
//   - Module variables: [VM.Variable], [VM.SetVariable], [VM.HasVariable],
//     [VM.HasModule].
//   - Read a slot: [VM.SlotType], [VM.SlotBool], [VM.SlotDouble], [VM.SlotBytes],
//     [VM.SlotCount].
//   - Write a slot: [VM.SetSlotNull], [VM.SetSlotBool], [VM.SetSlotDouble],
//     [VM.SetSlotBytes], [VM.CopySlot].
//   - Lists: [VM.SetSlotNewList], [VM.ListCount], [VM.ListElement],
//     [VM.SetListElement], [VM.InsertInList].
//   - Maps: [VM.SetSlotNewMap], [VM.MapCount], [VM.MapKeys], [VM.MapContainsKey],
//     [VM.MapValue], [VM.SetMapValue], [VM.RemoveMapValue].
//   - Keep a value: [VM.SlotHandle], [VM.SetSlotHandle], [VM.ReleaseHandle].
//   - In a foreign method: [VM.SetSlotNewForeign], [VM.SlotForeign],
//     [VM.AbortFiber], [VM.AbortWithMessage], [VM.Stop].
//   - Memory: [VM.MemoryUsage], [VM.CollectGarbage], [VM.CollectGarbageFor].
//
// # What some hosts need
//
//   - Runs that wait, as a [Task]: [VM.CallAt], [VM.Wait], [VM.Resume],
//     [VM.Cancel], [VM.Trace], [VM.IsImporting], [VM.IsBeingImported].
//   - Copies and live code: [VM.Clone], [VM.ForeignObjects], [VM.Reload],
//     [VM.CheckReload], [VM.Unload].
//   - Numbers in bulk: [VM.SetSlotNumbers], [VM.SlotNumbers],
//     [VM.SetSlotNewBuffer], [VM.SlotBuffer].
//   - Look into a value: [VM.SlotClassName], [VM.SlotIsInstance],
//     [VM.SlotHasMethod], [VM.SlotArity], [VM.SlotIdentity], [VM.ClassMethods].
//   - Consoles and debuggers: [VM.AllowRedefinition], [VM.IsTrying],
//     [VM.WritePastNul], [VM.Tools].
//
// # For the WebAssembly module
//
// A Go program can ignore the rest: [VM.CheckCode], [VM.CodeCall],
// [VM.FindForeign], [VM.KeepHandle], [VM.MovesWindow], [VM.OpenClass],
// [VM.ReferencedMemory], [VM.ReleaseSlots], [VM.ReserveSlots],
// [VM.SlotReference], [VM.SlotWindow], [VM.StandInWindow], [VM.TrackForeign].
type VM struct {
	machine *interp.VM
	config  Config
	// refusal is what calls return while the VM cannot take any, or else nil.
	refusal error
	// runs counts the runs under way, including their reports.
	runs      int
	isLoading bool

	handles handleTable
	// lastAbort is the error that the host last gave to a fiber.
	lastAbort heap.Value
	// lastBinding is the highest binding that has been charged for, of so many.
	lastBinding Binding
	bindings    int

	standIns standInTable
	// moves counts the walks that may have moved instances.
	moves uint32
	// open holds the classes that OpenClass was given, and their metaclasses.
	open map[heap.ClassID]openClass
	// While a slot operation collects, its finalizers wait in unfinalized.
	defersFinalizers bool
	unfinalized      []uint32

	generator *codegen.Tier
	reloader  reload.Reloader
	// These are nil unless they are in use.
	debugger *debugger.Debugger
	profiler *profiler.Profiler
}

// NewVM returns a VM with the core library loaded.
func NewVM(config Config) (*VM, error) { return newVM(config, interp.New) }

func newVM(config Config, newMachine func(interp.Config) *interp.VM) (*VM, error) {
	if err := config.complete(); err != nil {
		return nil, err
	}
	vm := &VM{config: config, lastAbort: heap.Null}
	vm.machine = newMachine(interp.Config{
		Host:           (*host)(vm),
		Library:        corelib.Library(),
		TimeLimit:      config.TimeLimit,
		PollsInterrupt: config.Interrupt != nil,
		MemoryLimit:    config.MemoryLimit,
		MaxCallDepth:   config.MaxCallDepth,
		CollectAlways:  config.CollectAlways,
	})
	if vm.machine == nil {
		return nil, outOfRange("Out of memory. There is no room for another VM")
	}
	vm.attachGenerator()
	return vm, nil
}

// Free finalizes every foreign object and releases the VM's memory. It returns
// how many handles were left unreleased.
func (vm *VM) Free() (unreleased int, err error) {
	if vm.refusal != nil {
		return 0, vm.refusal
	}
	if vm.runs > 0 {
		return 0, wrongState("a VM cannot be freed while it is running")
	}
	vm.machine.Free()
	unreleased = vm.handles.owed
	*vm = VM{refusal: errFreed}
	return unreleased, nil
}

// FreedVM returns a VM that refuses every call, to stand in for a missing one.
func FreedVM() *VM { return &VM{refusal: errFreed} }

// CollectGarbage frees what is unreachable, and finalizes the foreign objects
// among it.
func (vm *VM) CollectGarbage() error {
	if vm.refusal == nil {
		vm.machine.Collect()
	}
	return vm.refusal
}

// CollectGarbageFor spends about so many milliseconds on the collection under
// way, or on a new one, and reports whether that finished it. What became
// garbage after a collection began may be left to the next.
func (vm *VM) CollectGarbageFor(milliseconds float64) (isFinished bool, err error) {
	switch {
	case vm.refusal != nil:
		return false, vm.refusal
	case !(milliseconds >= 0):
		return false, outOfRange("milliseconds must be zero or more")
	}
	return vm.machine.CollectFor(milliseconds), nil
}

// MemoryUsage returns the bytes that count against the memory limit, which
// include garbage that has not been collected yet.
func (vm *VM) MemoryUsage() (int, error) {
	if vm.refusal != nil {
		return 0, vm.refusal
	}
	return vm.machine.Usage(), nil
}

// HasModule reports whether a module has been loaded.
func (vm *VM) HasModule(module string) (bool, error) {
	return vm.refusal == nil && vm.machine.HasModule(module), vm.refusal
}

// HasVariable reports whether a module, which must exist, has a variable.
func (vm *VM) HasVariable(module, name string) (bool, error) {
	if vm.refusal != nil {
		return false, vm.refusal
	}
	if !vm.machine.HasModule(module) {
		return false, wrongState("there is no module " + quote(module))
	}
	_, found := vm.machine.Variable(module, name)
	return found, nil
}

// Variable puts the value of a module variable in a slot.
func (vm *VM) Variable(module, name string, slot int) error {
	found, err := vm.HasVariable(module, name)
	if err != nil {
		return err
	}
	if !found {
		return wrongState("module " + quote(module) + " has no variable " + quote(name))
	}
	value, _ := vm.machine.Variable(module, name)
	return vm.set(slot, value)
}

// SetVariable gives a module variable the value in a slot, and reports whether
// the module has one of that name, other than a core class.
func (vm *VM) SetVariable(module, name string, slot int) (bool, error) {
	value := vm.slot(slot)
	if value == nil {
		return false, vm.badSlot(slot)
	}
	return vm.machine.SetVariable(module, name, *value), nil
}

// allocate makes room for what attempt allocates. An attempt that the heap
// refuses must change nothing, and is repeated after a collection.
//
// Finalizers run afterwards, since the host's code could overwrite the bytes
// that attempt copies from.
func (vm *VM) allocate(attempt func() bool) error {
	m := vm.machine
	if !m.WantsCollection && m.Room() >= 0 && attempt() {
		return nil
	}
	return vm.makeRoom(func() bool { return m.Room() >= 0 && attempt() })
}

// makeRoom frees memory until attempt succeeds, and then runs the finalizers.
func (vm *VM) makeRoom(attempt func() bool) error {
	vm.defersFinalizers = true
	// If a limit stops the collection, there may be room all the same.
	fits := vm.machine.CollectInPassing() && attempt() || vm.machine.MakeRoom(attempt) || attempt()
	vm.defersFinalizers = false

	dead := vm.unfinalized
	vm.unfinalized = nil
	for _, object := range dead {
		(*host)(vm).Finalize(object)
	}
	if !fits {
		return errOutOfMemory
	}
	return nil
}
