package interp

import (
	"unsafe"

	"wrenwasm/core/internal/heap"
)

// mayAppend reports whether one of the VM's tables on Go's heap can take one
// more entry. A large one has to ask just as it grows, since it needs its room
// in one piece, and that may have been broken up since anyone last asked.
func mayAppend[T any](table []T) bool {
	var entry T
	size := len(table) * int(unsafe.Sizeof(entry))
	return len(table) < cap(table) || size <= heap.MaxSmall || heap.GoHasRoom(size+size/2)
}

// HasRoomForCaller reports whether NewCaller, which cannot fail, may be called.
func (vm *VM) HasRoomForCaller() bool {
	return mayAppend(vm.functions.all) && mayAppend(vm.symbols.signatures)
}
