//go:build sharedbreak

package heap

import (
	"math"

	"wrenwasm/core/internal/goruntime"
)

// The pool and Go's runtime share one memory, and both take from its end:
//
//	| data | Go's heap | pool ... | spare |
//	                              ^ break ^ end of memory
//
// Go's runtime dies if it is refused memory. So the spare is grown ahead of
// need, where a refusal does no harm, and whatever is about to allocate much on
// Go's heap asks GoHasRoom first.
const (
	wasmPageSize = 64 << 10
	// goMargin covers what Go allocates between two calls of GoHasRoom, and
	// goRecords the runtime's own records, which do not come from its heap.
	goMargin, goRecords = 2 << 20, 1 << 20
	// goHome is the least that Go's heap gets whenever the pool starts a region.
	// While it stays within that, nothing comes between the pool's pages.
	goHome = 10 << 20
)

func isEndOfMemory(address int) bool { return address == goruntime.Break() }

// extendMemory returns fresh memory for a pool that ends at end: wanted bytes,
// or fewer down to least, or none.
func extendMemory(end, least, wanted int) (start, size int) {
	const spare = goMargin + 2*goRecords
	records := 0
	if !isEndOfMemory(end) {
		if end == 0 {
			goruntime.SetGCPercent(200)
		}
		// Later homes are in proportion, which keeps the regions few.
		home := roundUp(max(goHome, (goruntime.Break()-pool.total)/2))
		if goruntime.HaveSpare(home + 4*goRecords + wanted + spare) {
			goruntime.GrowHeap(home)
			records = 2 * goRecords
		}
	}
	least = roundUp(least)
	for size = roundUp(wanted); !goruntime.HaveSpare(records + size + spare); size = max(least, size/2&^(wasmPageSize-1)) {
		if size == least {
			return 0, 0
		}
	}
	region := goruntime.Sbrk(uintptr(records + size))
	if records > 0 {
		goruntime.Give(region, uintptr(records))
	}
	return int(uintptr(region)) + records, size
}

func roundUp(size int) int { return (size + wasmPageSize - 1) &^ (wasmPageSize - 1) }

// noteFreed is told whenever memory is freed, and how much of it is Go's.
func noteFreed(goBytes int) { goGarbage, refusedRequest = goGarbage+goBytes, math.MaxInt }

// GoHasRoom reports whether n bytes can be allocated on Go's heap, and a little
// more after that. Large requests leave more, so that they are refused first.
func GoHasRoom(n int) bool {
	if n > 0 && n >= refusedRequest {
		return false
	}
	goGarbage += n
	hasRoom := makeGoRoom(n)
	if !hasRoom {
		refusedRequest = n
	}
	return hasRoom
}

// refusedRequest is the last that GoHasRoom refused, if nothing has been freed
// since. To ask again would cost a collection of Go's heap, for the same answer.
var refusedRequest = math.MaxInt

func makeGoRoom(n int) bool {
	need := n + min(n, 2<<20) + goMargin
	records := goRecords + need/256
	if goruntime.HeapHasRun(need) && runtimeCanGet(records) || runtimeCanGet(need+records) {
		return true
	}
	// The engine has refused. From here on, Go's garbage has to stay small.
	goruntime.SetGCPercent(25)
	repayLoans()
	collectGoHeap()
	if !runtimeCanGet(records) && !donate(withWaste(records)) {
		return false
	}
	// With no more than it needs, Go would be back at once.
	return goruntime.HeapHasRun(need) || donateToHeap(need+2*goMargin) || donateToHeap(need)
}

func runtimeCanGet(size int) bool {
	return goruntime.HasFreePiece(withWaste(size)) || goruntime.HaveSpare(size)
}

// withWaste allows for the gaps that the runtime leaves between the arenas that
// it cuts from a piece of its free list.
func withWaste(size int) int { return roundUp(size + min(size, 8<<20) + 1<<20) }
