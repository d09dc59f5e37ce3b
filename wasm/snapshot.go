//go:build wasip1

package main

import (
	"runtime"
	_ "unsafe" // for go:linkname
)

// prepareSnapshot is called by the build, and is no export of the module that
// ships. Making a VM compiles the core library. The rest lets the build leave
// out the garbage of that.
//
//go:wasmexport prepare_snapshot
func prepareSnapshot() {
	vmFree(vmNew(0, 0, 0, 0, false, false, 0))
	clearFreePages()
	runtime.GC()
}

// This is no part of package core's API.
//
//go:linkname clearFreePages wrenwasm/core/internal/heap.ClearFreePages
func clearFreePages()

// initialized stands in for _initialize once the build has run that.
//
//go:wasmexport initialized
func initialized() {}
