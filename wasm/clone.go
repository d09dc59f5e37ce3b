//go:build wasip1

package main

//go:wasmexport vm_clone
func vmClone(vm uint32, timeLimit, memoryLimit, maxCallDepth float64, jit uint32, pollsInterrupt, collectAlways bool, hotThreshold int32) uint32 {
	original := machineOf(vm)
	// Most of a clone is outside Go's heap.
	usage, _ := original.MemoryUsage()
	expectGarbage(usage / 8)
	return addMachine(original.Clone, timeLimit, memoryLimit, maxCallDepth, jit, pollsInterrupt, collectAlways, hotThreshold)
}

// lastObjects keeps a reply alive until the next one.
var lastObjects []uint32

//go:wasmexport get_foreign_objects
func getForeignObjects(vm uint32) pointer {
	lastObjects = checked(machineOf(vm).ForeignObjects())
	return replyWith(lastObjects)
}
