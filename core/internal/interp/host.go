package interp

import (
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/syntax"
)

// Host is what a VM calls out to. Except where noted, a callback may use the
// slots, collect, and enter the VM again. Any of them may call Halt.
type Host interface {
	// ResolveModule returns the canonical name of an imported module.
	ResolveModule(importer, name string) (resolved string, ok bool)
	// LoadModule returns a module's source, or calls Abort or Wait. After Wait,
	// the import is tried again when the task is resumed.
	LoadModule(name string) (source []byte, found bool)
	// BindForeignMethod and BindForeignClass return a number below 1<<29 for
	// CallForeign, or zero if the host has no such method or allocator.
	BindForeignMethod(module, class string, isStatic bool, signature string) uint32
	BindForeignClass(module, class string) uint32
	// CallForeign runs a method or an allocator on a new window of slots. It
	// leaves the result in the first, or calls Abort or Wait.
	CallForeign(method uint32)
	// Write gets output. The bytes are the VM's own, valid until it collects.
	Write(text []byte)
	// ReportCompileErrors gets the errors of an entry's source, an imported
	// module or Meta.compile.
	ReportCompileErrors(module string, errors []syntax.Error)

	// The rest must leave the VM alone.

	// Finalize is told, once, that a foreign object is gone.
	Finalize(object uint32)
	// MarkRoots calls Mark on each value that the host holds outside the slots.
	MarkRoots()
	// ForgetUnmarked lets the host drop the values that it holds weakly.
	ForgetUnmarked()
	// Interrupted reports whether to stop the run.
	Interrupted() bool
	// Now returns the time in milliseconds on a steady clock.
	Now() float64
}

// foreignCost is what a foreign object is taken to occupy outside the heap.
const foreignCost = 64

// NewForeign returns an instance of a foreign class that wraps the host's
// object. Values never move, so the host may remember it until Finalize.
func (vm *VM) NewForeign(class Value, object uint32) Value {
	v := vm.Heap.NewForeign(class.Class().ID, object)
	vm.foreigns = append(vm.foreigns, v)
	vm.Charge(foreignCost)
	return v
}

// IsForeignClass reports whether v is a class that NewForeign accepts.
func (vm *VM) IsForeignClass(v Value) bool {
	return vm.IsClass(v) && vm.Info(v.Class().ID).Kind == heap.ForeignKind
}

// HasMethod reports whether v has a method with the signature.
func (vm *VM) HasMethod(v Value, signature string) bool {
	symbol, ok := vm.symbols.find(signature)
	return ok && vm.Info(v.ClassID()).Lookup(symbol) != 0
}

// InForeignMethod reports whether the innermost callback is CallForeign.
func (vm *VM) InForeignMethod() bool { return len(vm.entries) > 0 && vm.entry().inForeignMethod }

// Abort makes the foreign method or import under way fail with an error when it returns.
// As with Fiber.abort, Null is no error.
func (vm *VM) Abort(err Value) { vm.entry().abort = err }

// Wait makes the task under way return Waiting once the current foreign method
// or LoadModule returns. It returns false if the entry is not a task, or if the
// method is an allocator.
func (vm *VM) Wait() bool {
	if len(vm.entries) == 0 {
		return false
	}
	e := vm.entry()
	e.wantsToWait = e.task != nil && e.mayWait
	return e.wantsToWait
}

// Halt ends the innermost entry, with the failure Halted, as soon as the
// current callback returns.
func (vm *VM) Halt() {
	if len(vm.entries) > 0 {
		vm.entry().isHalted = true
		vm.Fuel = -1
	}
}

// hold readies the running fiber for a callback. The instruction at PC is a
// call whose arguments are no longer needed, or one that has yet to run.
func (vm *VM) hold(isPaused bool) *heap.Fiber {
	f := vm.save(isPaused)
	f.IsHeld = true
	return f
}

// release follows a callback. It returns false if the run must stop.
func (vm *VM) release(f *heap.Fiber) bool {
	f.IsHeld = false
	// The host can take any amount of time, so fuel is no guide here.
	if e := vm.entry(); e.isTimed || e.isHalted || vm.stop != running {
		return vm.mayContinue()
	}
	return true
}

// CallForeign runs a foreign method or allocator for the instruction at PC.
func (vm *VM) CallForeign(method uint32, args heap.Addr, count int, mayWait bool) Value {
	outer, base := vm.SlotBase, len(vm.Slots)
	for i := range count {
		vm.Slots = append(vm.Slots, *args.Plus(i).Slot())
	}
	vm.SlotBase = base
	f := vm.hold(false)
	e := vm.entry()
	e.inForeignMethod, e.mayWait = true, mayWait

	vm.config.Host.CallForeign(method)

	e = vm.entry()
	result, abort, wantsToWait := vm.Slots[base], e.abort, e.wantsToWait
	e.inForeignMethod, e.mayWait, e.wantsToWait, e.abort = false, false, false, heap.Null
	vm.Slots, vm.SlotBase = vm.Slots[:base], outer
	vm.Fuel -= 4
	switch {
	case !vm.release(f):
		return heap.Fail
	case abort != heap.Null:
		return vm.Raise(abort)
	case wantsToWait:
		return vm.send(waiting, heap.Null)
	}
	return result
}
