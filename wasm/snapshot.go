//go:build wasip1

package main

import "runtime"

// prepareSnapshot is called by the build, and is no export of the module that ships. Making a VM compiles the
// core library, and collecting lets the build leave out the garbage of that.
//
//go:wasmexport prepare_snapshot
func prepareSnapshot() {
	vmFree(vmNew(0, 0, 0, 0, false, false, 0))
	runtime.GC()
}

// initialized stands in for _initialize once the build has run that.
//
//go:wasmexport initialized
func initialized() {}
