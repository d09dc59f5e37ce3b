package goruntime

import (
	"strings"
	"unsafe"
)

// PageSize is that of Go's heap.
const PageSize = 8 << 10 //mirror:value runtime.pageSize

// NewPages makes an object on Go's heap, which starts on a page boundary if it
// takes many pages. It is not cleared, which would touch all of it at once.
//
//mirror:text strings/builder.go buf := bytealg.MakeNoZero(
func NewPages(size int) *byte {
	var builder strings.Builder
	builder.Grow(size)
	builder.WriteByte(0)
	return unsafe.StringData(builder.String())
}

// SetGCPercent is that of runtime/debug, which would add 100 KB to the gzipped module.
//
//go:linkname SetGCPercent runtime/debug.setGCPercent
func SetGCPercent(percent int32) int32
