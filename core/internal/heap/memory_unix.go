//go:build unix

package heap

import (
	"sync"
	"syscall"
	"unsafe"
)

// addressSpace stands in for WebAssembly's memory. Only the pages that are
// touched take up room.
var addressSpace = func() unsafe.Pointer {
	space, err := syscall.Mmap(-1, 0, 1<<32, syscall.PROT_READ|syscall.PROT_WRITE,
		syscall.MAP_ANON|syscall.MAP_PRIVATE|syscall.MAP_NORESERVE)
	if err != nil {
		panic("wren: cannot reserve address space for the heap: " + err.Error())
	}
	return unsafe.Pointer(&space[0])
}()

// Pointer converts a for use from Go.
func (a Addr) Pointer() unsafe.Pointer { return unsafe.Add(addressSpace, a) }

func origin() uintptr { return uintptr(addressSpace) }

// memoryEnd stands in for the most memory that an engine grants.
var memoryEnd = 1<<32 - 1<<20

func isEndOfMemory(int) bool { return true }

// extendMemory returns fresh memory for a pool that ends at end: wanted bytes,
// or fewer down to least, or none. The first page stays unused, so that no
// address is zero.
func extendMemory(end, least, wanted int) (start, size int) {
	start = max(end, pageSize)
	if size = min(wanted+pageSize-1, memoryEnd-start) &^ (pageSize - 1); size < least {
		return 0, 0
	}
	return start, size
}

func borrowMemory(int) (start, size int) { return 0, 0 }

func noteFreed(int) {}

// GoHasRoom reports whether n bytes can be allocated on Go's heap, which here
// has an address space of its own.
func GoHasRoom(n int) bool { return true }

type poolLock = sync.Mutex
