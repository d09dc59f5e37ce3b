package heap

import (
	"strings"
	"unsafe"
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
	// A Builder's memory is not cleared, which would touch all of it at once.
	// Strings are read a word at a time, which can reach just past the last page.
	var builder strings.Builder
	builder.Grow(size + ValueSize)
	builder.WriteByte(0)
	return region{unsafe.StringData(builder.String()), size}
}

func (r region) first() int { return int(AddrOf(unsafe.Pointer(r.start))) }

// Importing runtime/debug for this would add 100 KB to the gzipped module.
//
//go:linkname setGCPercent runtime/debug.setGCPercent
func setGCPercent(percent int32) int32

// poolLock does nothing: the module has one thread.
type poolLock struct{}

func (poolLock) Lock()   {}
func (poolLock) Unlock() {}
