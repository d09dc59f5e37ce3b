package heap

import (
	"strings"
	"unsafe"
)

// Pointer converts a for use from Go. Written as an addition, it spares every
// use a nil check.
func (a Addr) Pointer() unsafe.Pointer { return unsafe.Add(nil, a) }

func origin() uintptr { return 0 }

// Pages come from a static array first. Memory that is never touched costs
// nothing, and Go's collector does not count this, so most programs finish
// without ever starting it.
const staticSize = minRegion

var static [staticSize + pageSize]byte

// regions keeps Go from reclaiming the rest. WebAssembly memory never shrinks,
// so there would be nothing to gain by giving them back.
var regions []*byte

// Importing runtime/debug for this would add 100 KB to the gzipped module.
//
//go:linkname setGCPercent runtime/debug.setGCPercent
func setGCPercent(percent int32) int32

// goGarbage is roughly how much garbage Go's own heap may gather.
const goGarbage = 16 << 20

// newRegion returns size fresh bytes, which start on a page boundary as Go's
// large objects do. total is the size of all regions, this one included.
func newRegion(size, total int) Addr {
	if total == staticSize {
		setGCPercent(200)
		return (AddrOf(unsafe.Pointer(&static)) + pageSize - 1) &^ (pageSize - 1)
	}
	// A Builder's memory is not cleared, which would touch all of it at once.
	// Strings are read a word at a time, which can reach just past the last page.
	var builder strings.Builder
	builder.Grow(size + ValueSize)
	builder.WriteByte(0)
	region := unsafe.StringData(builder.String())
	regions = append(regions, region)
	// Go paces its collector by its live heap, of which the regions are nearly
	// all. Left alone, it would let its garbage grow as large as they are.
	setGCPercent(int32(max(8, 100*goGarbage/(total-staticSize))))
	return AddrOf(unsafe.Pointer(region))
}

// poolLock does nothing: the module has one thread.
type poolLock struct{}

func (poolLock) Lock()   {}
func (poolLock) Unlock() {}
