//go:build sharedbreak

package goruntime

import "unsafe"

// This lets the VM take memory from the same end as the runtime. The tag goes with the
// linker's -checklinkname=0. With one thread, none of it needs the runtime's locks.

// The runtime uses memory up to programBreak, and has grown it up to memoryEnd.
var (
	//go:linkname programBreak runtime.bloc
	programBreak uintptr
	//go:linkname memoryEnd runtime.blocMax
	memoryEnd uintptr
)

// Break is the end of the memory that is in use.
func Break() int { return int(programBreak) }

// Sbrk moves the break and returns the old one, or nil if the engine refuses.
//
//go:linkname Sbrk runtime.sbrk
//mirror:text runtime/mem_wasm.go if bl+n > blocMax {
//mirror:text runtime/mem_wasm.go blocMax = bl + n } bloc += n
func Sbrk(size uintptr) unsafe.Pointer

// HaveSpare grows the memory, if need be, until size bytes lie beyond the break.
func HaveSpare(size int) bool {
	old := programBreak
	if size <= int(memoryEnd-old) {
		return true
	}
	ok := int(old)+size < 1<<32 && Sbrk(uintptr(size)) != nil
	programBreak = old
	return ok
}

// freeList is memory below the break that the runtime uses before it moves that.
//
//go:linkname freeList runtime.memFreelist
//mirror:text runtime/mem_sbrk.go if p := memAllocNoGrow(n); p != nil { return p } return sbrk(n)
var freeList *freePiece

//mirror:whole runtime.memHdr
type freePiece struct {
	next *freePiece `go:"next"`
	size uintptr    `go:"size"`
}

// HasFreePiece reports whether the runtime's free list has size bytes in one piece.
func HasFreePiece(size int) bool {
	for piece := freeList; piece != nil; piece = piece.next {
		if int(piece.size) >= size {
			return true
		}
	}
	return false
}

// Give clears memory, and adds it to the runtime's free list.
//
//go:linkname Give runtime.sysFreeOS
//mirror:text runtime/mem_sbrk.go memFree(v, n)
func Give(start unsafe.Pointer, size uintptr)

//go:linkname heap runtime.mheap_
var heap heapStart

//mirror:start runtime.mheap
type heapStart struct {
	_     uintptr
	pages struct{} `go:"pages"`
}

// HeapHasRun reports whether Go's heap has size free bytes in one piece.
func HeapHasRun(size int) bool {
	start, _ := findPages(unsafe.Pointer(&heap.pages), uintptr(size/PageSize+1))
	return start != 0
}

// GrowHeap adds free pages to Go's heap without touching them. The spare must
// have room for them.
func GrowHeap(size int) {
	onSystemStack(func() { addPages(unsafe.Pointer(&heap), uintptr(size/PageSize)) })
	if !HeapHasRun(size - PageSize) {
		panic("wren: this version of Go lays out its heap in an unknown way")
	}
}

//go:linkname findPages runtime.(*pageAlloc).find
func findPages(allocator unsafe.Pointer, pages uintptr) (start, hint uintptr)

//go:linkname addPages runtime.(*mheap).grow
func addPages(heap unsafe.Pointer, pages uintptr) (added uintptr, ok bool)

//go:linkname onSystemStack runtime.systemstack
//go:noescape
func onSystemStack(run func())
