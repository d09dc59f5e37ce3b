//go:build sharedbreak

package heap

import (
	"runtime"

	"wrenwasm/core/internal/goruntime"
)

// Once the engine grants no more, what one of the pool and Go's heap has free
// must be able to pass to the other.

var (
	// loans are what the pool has borrowed.
	loans []region
	// isDonating keeps the pool from borrowing what it is about to give to Go.
	isDonating bool
	// goGarbage is roughly how much collecting Go's heap would free.
	goGarbage int
)

func collectGoHeap() {
	goGarbage = 0
	runtime.GC()
}

// borrowMemory returns at least size bytes that Go's heap can spare, or none.
func borrowMemory(least int) (start, size int) {
	const smallestLoan, goKeeps = 2 << 20, 6 << 20
	if size = roundUp(max(least, smallestLoan)); isDonating {
		return 0, 0
	}
	if goGarbage >= smallestLoan && !goruntime.HeapHasRun(size+goKeeps) {
		collectGoHeap()
	}
	// For the sake of a large object, Go can do with its margin alone.
	isWorthIt := size > smallestLoan && goruntime.HeapHasRun(size+goruntime.PageSize) && runtimeCanGet(goMargin+goRecords)
	if !goruntime.HeapHasRun(size+goKeeps) && !isWorthIt {
		return 0, 0
	}
	l := newRegion(size)
	loans = append(loans, l)
	return l.first(), size
}

// repayLoans leaves to Go's collector those that the pool can do without.
func repayLoans() {
	kept := loans[:0]
	for _, l := range loans {
		if !pool.withdraw(l.first()/pageSize, l.size/pageSize, smallHeapRation) {
			kept = append(kept, l)
		}
	}
	clear(loans[len(kept):])
	loans = kept
}

// donateToHeap moves free pages from the pool to Go's heap, as one run.
func donateToHeap(size int) bool {
	// The runtime aligns what it takes.
	const alignment = 1 << 20
	if size = roundUp(size); !donate(size + alignment) {
		return false
	}
	goruntime.GrowHeap(size)
	return true
}

// donate moves free pages from the pool to the free list of Go's runtime.
func donate(size int) bool {
	const slack = wasmPageSize - pageSize
	pages := (size + slack) / pageSize
	isDonating = true
	first := int(pool.take(pages, smallHeapRation))
	if isDonating = false; first == 0 {
		return false
	}
	pool.give(Addr(first), pages)

	start := roundUp(first)
	for _, l := range loans {
		if start < l.first()+l.size && l.first() < start+size {
			return false
		}
	}
	if !pool.withdraw(start/pageSize, size/pageSize, smallHeapRation) {
		return false
	}
	goruntime.Give(Addr(start).Pointer(), uintptr(size))
	return true
}

// withdraw removes n pages from the pool, if they are free and the ration can
// do without them.
func (p *pagePool) withdraw(first, n int, r ration) bool {
	if p.next(first, first+n, ^uint64(0)) < first+n || p.total-p.used-n*pageSize < r.leave {
		return false
	}
	p.flip(first, n)
	p.total -= n * pageSize
	return true
}
