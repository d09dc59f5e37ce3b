package interp

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
)

// NewBuffer returns a buffer of count zeros, or Fail if there is no room.
func (vm *VM) NewBuffer(t heap.ElementType, count int) Value {
	class, elements := vm.bufferClass(t), vm.NewElements(t, count)
	if class == heap.Fail || elements == heap.Fail {
		return heap.Fail
	}
	buffer := vm.NewInstance(class.Class().ID)
	*buffer.Field(0) = elements
	return buffer
}

// ElementTypeOf reports whether a class is that of buffers, and of which.
func (vm *VM) ElementTypeOf(id heap.ClassID) (t heap.ElementType, isBuffer bool) {
	for t, class := range vm.bufferClasses {
		if class.IsObject() && class.Class().ID == id {
			return heap.ElementType(t), true
		}
	}
	return 0, false
}

// bufferClass makes each class when it is first needed. It is a Sequence with
// the library's primitives for "Buffer", and lives as long as the VM.
func (vm *VM) bufferClass(t heap.ElementType) Value {
	if vm.bufferClasses[t].IsObject() {
		return vm.bufferClasses[t]
	}
	core := vm.modules.core
	sequence, _ := core.Variable("Sequence")
	decl := &bytecode.ClassDecl{Name: heap.ElementTypes[t].ClassName, IsForeign: true}
	class := vm.newClass(&linkedUnit{module: core, isLibrary: true}, decl, sequence, libraryAllocator)
	if class == heap.Fail || !vm.bindPrimitives("Buffer", class.Class().ID, false) {
		return heap.Fail
	}
	vm.bufferClasses[t] = class
	return class
}
