// Package heap holds Wren's values and objects, and collects them.
//
// Objects live outside Go's heap, in pages with 32-bit addresses, so generated
// code can read them. They have no header: a value names its class, and the mark
// bits are at the start of each page. Only a reload moves any (reshape.go).
//
// Nothing here collects by itself. Allocation only asks for a collection, which
// the interpreter runs at its next safepoint, so Go code may hold values in
// variables for as long as it runs no Wren code and calls no host callback.
//
// An allocation whose size a script controls can be refused. The function then
// returns Fail or false and has changed nothing, so that the caller can try
// again after a collection. Long operations fail in the same way when Work
// tells them to stop.
package heap

import (
	"math"

	"wrenwasm/core/internal/bytecode"
)

// Value is a number's IEEE bits or, in NaN patterns that no arithmetic
// produces, a class and a payload:
//
//	63          50 49              32 31                           0
//	| all ones    | ^ClassID         | address, or a small constant |
//
// The upper half is the value's tag. Null and false are the two highest
// values, so truth is one comparison.
type Value uint64

// The values that are not objects.
const (
	Null  = Value(bytecode.Null)
	False = Value(bytecode.False)
	True  = Value(bytecode.True)

	// Fail is returned in place of a value by an operation that did not finish.
	Fail = sentinel + 2
	// Absent is the result of looking up a missing key, and the key of an
	// unused map entry.
	Absent = sentinel
	// Tombstone is the key of a map entry that has been removed.
	Tombstone = sentinel + 1

	// Numbers need no tag, which leaves Num's free for the sentinels.
	sentinel = Value(^uint32(NumID)) << 32
)

// ClassID indexes a heap's class table.
type ClassID uint32

// The classes whose instances the VM lays out itself.
const (
	NullID ClassID = iota
	BoolID
	NumID
	StringID
	ListID
	MapID
	RangeID
	FnID
	FiberID
	BoxID
	codeID
	ObjectID
	ClassClassID
	firstFreeID

	// MaxClasses bounds the classes alive at once, metaclasses included.
	MaxClasses = 1 << 18
)

// FirstTagged is the lowest value that is not a number.
const FirstTagged = Value(^uint32(MaxClasses-1)) << 32

// Tag is the upper half of every value of the class.
func (id ClassID) Tag() uint32 { return ^uint32(id) }

// Of returns the value of this class with the given address.
func (id ClassID) Of(address Addr) Value { return Value(^uint32(id))<<32 | Value(address) }

// Num returns a number that arithmetic produced. See HostNum for any other.
func Num(n float64) Value { return Value(math.Float64bits(n)) }

// HostNum returns a number from outside, whose NaN could look like an object.
func HostNum(n float64) Value {
	if n != n {
		return NaN
	}
	return Num(n)
}

// NaN is the quiet NaN without sign or payload.
const NaN Value = 0x7FF80000_00000000

// Int returns n as a number.
func Int(n int) Value { return Num(float64(n)) }

// Bool returns True or False.
func Bool(b bool) Value {
	if b {
		return True
	}
	return False
}

// ClassID returns the class of v.
func (v Value) ClassID() ClassID {
	if v < FirstTagged {
		return NumID
	}
	return ClassID(^v >> 32)
}

// Is reports whether v is of the class id, which must not be NumID.
func (v Value) Is(id ClassID) bool { return ^v>>32 == Value(id) }

// IsNum reports whether v is a number.
func (v Value) IsNum() bool { return v < FirstTagged }

// IsBool reports whether v is true or false.
func (v Value) IsBool() bool { return v.Is(BoolID) }

// IsString reports whether v is a string.
func (v Value) IsString() bool { return v.Is(StringID) }

// IsList reports whether v is a list.
func (v Value) IsList() bool { return v.Is(ListID) }

// IsMap reports whether v is a map.
func (v Value) IsMap() bool { return v.Is(MapID) }

// IsRange reports whether v is a range.
func (v Value) IsRange() bool { return v.Is(RangeID) }

// IsFn reports whether v is a function.
func (v Value) IsFn() bool { return v.Is(FnID) }

// IsObject reports whether v lives on the heap.
func (v Value) IsObject() bool { return v-FirstTagged < sentinel-FirstTagged }

// IsFalsy reports whether v is false or null.
func (v Value) IsFalsy() bool { return v >= False }

// Num returns the number in v.
func (v Value) Num() float64 { return math.Float64frombits(uint64(v)) }

// Addr returns the address of the object v.
func (v Value) Addr() Addr { return Addr(v) }

// Equal is the equality of map keys and List.indexOf: strings and ranges
// compare by content, everything else (numbers too) by bits. Its answer means
// nothing if it was told to stop.
func (h *Heap) Equal(a, b Value) bool {
	switch {
	case a == b:
		return true
	case a.IsString():
		return b.IsString() && h.sameText(a.Str(), b.Str())
	case a.IsRange() && b.IsRange():
		return *a.Range() == *b.Range()
	}
	return false
}
