//go:build sharedbreak

package heap

import "unsafe"

// What break_wasm.go needs from inside Go's runtime. The tag goes with the
// linker's -checklinkname=0. The build checks goHeap's layout when it takes the
// snapshot. With one thread, none of this needs the runtime's locks.

// The runtime uses memory up to goBreak, and has grown it up to goMemoryEnd.
var (
	//go:linkname goBreak runtime.bloc
	goBreak uintptr
	//go:linkname goMemoryEnd runtime.blocMax
	goMemoryEnd uintptr
)

// sbrk moves the break and returns the old one, or nil if the engine refuses.
//
//go:linkname sbrk runtime.sbrk
func sbrk(size uintptr) unsafe.Pointer

// goFreeList is memory below the break that the runtime uses before it moves that.
//
//go:linkname goFreeList runtime.memFreelist
var goFreeList *freePiece

type freePiece struct {
	next *freePiece
	size uintptr
}

// giveToRuntime clears memory, and adds it to goFreeList.
//
//go:linkname giveToRuntime runtime.sysFreeOS
func giveToRuntime(start unsafe.Pointer, size uintptr)

// goHeap is the start of the runtime's mheap.
//
//go:linkname goHeap runtime.mheap_
var goHeap struct{ lock, pages uintptr }

const goPageSize = 8 << 10

// goHeapHasRun reports whether Go's heap has size free bytes in one piece.
func goHeapHasRun(size int) bool {
	start, _ := findGoPages(unsafe.Pointer(&goHeap.pages), uintptr(size/goPageSize+1))
	return start != 0
}

// growGoHeap adds free pages to Go's heap without touching them. The spare must
// have room for them.
func growGoHeap(size int) {
	onSystemStack(func() { addGoPages(unsafe.Pointer(&goHeap), uintptr(size/goPageSize)) })
	if !goHeapHasRun(size - goPageSize) {
		panic("wren: this version of Go lays out its heap in an unknown way")
	}
}

//go:linkname findGoPages runtime.(*pageAlloc).find
func findGoPages(allocator unsafe.Pointer, pages uintptr) (start, hint uintptr)

//go:linkname addGoPages runtime.(*mheap).grow
func addGoPages(heap unsafe.Pointer, pages uintptr) (added uintptr, ok bool)

//go:linkname onSystemStack runtime.systemstack
//go:noescape
func onSystemStack(run func())
