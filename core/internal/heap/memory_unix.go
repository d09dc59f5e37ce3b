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

// newRegion returns size fresh bytes. total is the size of all regions, this
// one included. The first page stays unused, so that no address is zero.
func newRegion(size, total int) Addr { return Addr(pageSize + total - size) }

type poolLock = sync.Mutex
