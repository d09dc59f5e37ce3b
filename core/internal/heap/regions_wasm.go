//go:build !sharedbreak

package heap

import "wrenwasm/core/internal/goruntime"

// This stands in for break_wasm.go in a build without special flags. The pool's
// pages are then objects on Go's heap. Its regions never merge, and an engine
// that refuses memory ends the program, as it does any other in Go.

// regions keeps Go from reclaiming them.
var regions []region

func isEndOfMemory(int) bool { return false }

func extendMemory(_, least, wanted int) (start, size int) {
	// The rest of the address space is for Go, and so much garbage may gather there.
	const mostInRegions, goGarbage = 3 << 30, 16 << 20
	if size = min(wanted+pageSize-1, mostInRegions-pool.total) &^ (pageSize - 1); size < max(least, minGrowthStep) {
		return 0, 0
	}
	r := newRegion(size)
	regions = append(regions, r)
	// Go paces its collector by its live heap, of which the regions are nearly all.
	goruntime.SetGCPercent(int32(max(8, 100*goGarbage/(pool.total+size))))
	return r.first(), size
}

func borrowMemory(int) (start, size int) { return 0, 0 }

func noteFreed(int) {}

// GoHasRoom reports whether n bytes can be allocated on Go's heap, which this
// build cannot know.
func GoHasRoom(n int) bool { return true }
