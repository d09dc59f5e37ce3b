package interp

import (
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/syntax"
)

// Host is what a VM calls out to. Except where noted, a callback may use the
// slots, collect, and enter the VM again. Any of them may call Halt.
type Host interface {
	// ResolveModule returns the canonical name of an imported module. It may call
	// Wait, as LoadModule may.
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
	// It comes after the other roots, and may Trace to learn what only it keeps alive.
	MarkRoots()
	// VisitRoots calls Visit on each value that the host holds outside the slots,
	// weakly or not, and keeps what that leaves there.
	VisitRoots(w *heap.Walk)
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
// object. It never moves, so the host may remember it until Finalize.
// It returns Fail if there is no room.
func (vm *VM) NewForeign(class Value, object uint32) Value {
	if !mayAppend(vm.foreigns) {
		return heap.Fail
	}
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
	return ok && vm.Lookup(v.ClassID(), symbol) != 0
}

// ForeignObjects returns the host's objects that have yet to be finalized.
func (vm *VM) ForeignObjects() []uint32 {
	objects := make([]uint32, len(vm.foreigns))
	for i, v := range vm.foreigns {
		objects[i] = v.Foreign().Object
	}
	return objects
}
