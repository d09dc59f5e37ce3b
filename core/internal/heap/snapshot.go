package heap

import "unsafe"

// ClearFreePages zeroes the pages that no heap holds, so that a snapshot of
// memory has nothing in it of the heaps that are gone.
//
//go:linkname ClearFreePages
func ClearFreePages() {
	pool.lock.Lock()
	defer pool.lock.Unlock()
	for page := range pool.end {
		if pool.free[page>>6]>>(page&63)&1 != 0 {
			clear(unsafe.Slice((*byte)(Addr(page*pageSize).Pointer()), pageSize))
		}
	}
}
