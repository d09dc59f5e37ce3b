package heap

import (
	"math"
	"unsafe"
)

// A buffer is an instance whose one field holds its Elements: numbers of one
// machine type, which the host reads and writes in place.

// ElementType is how a buffer stores each number.
type ElementType uint32

// The types, as JavaScript's typed arrays have them.
const (
	Int8 ElementType = iota
	Uint8
	Uint8Clamped
	Int16
	Uint16
	Int32
	Uint32
	Float16
	Float32
	Float64
)

// ElementTypes gives each type's size in bytes, and the name of its buffers' class.
var ElementTypes = [...]struct {
	Size      int
	ClassName string
}{
	{1, "Int8Buffer"}, {1, "Uint8Buffer"}, {1, "Uint8ClampedBuffer"}, {2, "Int16Buffer"}, {2, "Uint16Buffer"},
	{4, "Int32Buffer"}, {4, "Uint32Buffer"}, {2, "Float16Buffer"}, {4, "Float32Buffer"}, {8, "Float64Buffer"},
}

// Elements is an empty string to the collector, though no script can reach it. The
// numbers follow it.
type Elements struct {
	_     String
	Count uint32
	Type  ElementType
	_     uint32
}

// ElementsOffset is where the numbers start. It is a multiple of eight.
const ElementsOffset = Addr(unsafe.Sizeof(Elements{}))

// Elements returns those of the buffer v.
func (v Value) Elements() *Elements { return (*Elements)(v.Field(0).Addr().Pointer()) }

// NewElements returns count zeros.
func (h *Heap) NewElements(t ElementType, count int) Value {
	words := (count*ElementTypes[t].Size + ValueSize - 1) / ValueSize
	size := int(ElementsOffset) + words*ValueSize
	if size > maxStringLength {
		return Fail
	}
	a := h.Allocate(size)
	if a == 0 || !h.Fill(a+ElementsOffset, words, 0) {
		return Fail
	}
	e := (*Elements)(a.Pointer())
	e.Count, e.Type = uint32(count), t
	return a.initString(0)
}

// At returns the address of element i, unchecked.
func (e *Elements) At(i int) unsafe.Pointer {
	return unsafe.Add(unsafe.Pointer(e), int(ElementsOffset)+i*ElementTypes[e.Type].Size)
}

// Get returns element i. Generated code has its twin, in codegen/emit/buffers.go.
func (e *Elements) Get(i int) Value {
	switch at := e.At(i); e.Type {
	case Int8:
		return Int(int(*(*int8)(at)))
	case Uint8, Uint8Clamped:
		return Int(int(*(*uint8)(at)))
	case Int16:
		return Int(int(*(*int16)(at)))
	case Uint16:
		return Int(int(*(*uint16)(at)))
	case Int32:
		return Int(int(*(*int32)(at)))
	case Uint32:
		return Int(int(*(*uint32)(at)))
	case Float16:
		return HostNum(fromHalf(*(*uint16)(at)))
	case Float32:
		return HostNum(float64(*(*float32)(at)))
	default:
		return HostNum(*(*float64)(at))
	}
}

// Set stores n as a typed array would, given also n truncated and wrapped to 32
// bits. Generated code has its twin, in codegen/emit/buffers.go.
func (e *Elements) Set(i int, n float64, bits uint32) {
	switch at := e.At(i); e.Type {
	case Int8, Uint8:
		*(*uint8)(at) = uint8(bits)
	case Uint8Clamped:
		if *(*uint8)(at) = 0; n > 0 {
			*(*uint8)(at) = uint8(math.RoundToEven(min(n, 255)))
		}
	case Int16, Uint16:
		*(*uint16)(at) = uint16(bits)
	case Int32, Uint32:
		*(*uint32)(at) = bits
	case Float16:
		*(*uint16)(at) = toHalf(n)
	case Float32:
		*(*float32)(at) = float32(n)
	default:
		*(*float64)(at) = n
	}
}

// A half has a sign, 5 bits of exponent and 10 of fraction. Its magnitude is a
// count of units, whose size doubles after the first 2048 and after each 1024 more.
const halfSign, halfInfinity, halfNaN = 0x8000, 0x7C00, 0x7E00

func halfUnit(doublings int) float64 { return float64(int(1)<<doublings) / (1 << 24) }

func fromHalf(half uint16) float64 {
	magnitude := int(half &^ halfSign)
	doublings := max(magnitude>>10-1, 0)
	n := float64(magnitude-doublings<<10) * halfUnit(doublings)
	if magnitude > halfInfinity {
		return math.NaN()
	} else if magnitude == halfInfinity {
		n = math.Inf(1)
	}
	if half&halfSign != 0 {
		return -n
	}
	return n
}

func toHalf(n float64) uint16 {
	if n != n {
		return halfNaN
	}
	size := min(math.Abs(n), 1<<16)
	doublings := max(int(math.Float64bits(size)>>52)-1023+14, 0)
	magnitude := int(math.RoundToEven(size/halfUnit(doublings))) + doublings<<10
	return uint16(math.Float64bits(n)>>48)&halfSign | uint16(magnitude)
}
