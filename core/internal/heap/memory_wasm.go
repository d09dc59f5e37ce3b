package heap

import (
	"unsafe"

	"wrenwasm/core/internal/goruntime"
)

// Pointer converts a for use from Go. Written as an addition, it spares every
// use a nil check.
func (a Addr) Pointer() unsafe.Pointer { return unsafe.Add(nil, a) }

func origin() uintptr { return 0 }

// A region is an object on Go's heap that the pool uses as pages.
type region struct {
	start *byte
	size  int
}

// newRegion takes a size of many whole pages, so that it starts on a page boundary.
func newRegion(size int) region {
	// Strings are read a word at a time, which can reach just past the last page.
	return region{goruntime.NewPages(size + ValueSize), size}
}

func (r region) first() int { return int(AddrOf(unsafe.Pointer(r.start))) }

// poolLock does nothing: the module has one thread.
type poolLock struct{}

func (poolLock) Lock()   {}
func (poolLock) Unlock() {}
