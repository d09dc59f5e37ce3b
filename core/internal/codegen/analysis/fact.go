package analysis

import (
	"math"
	"math/bits"

	"wrenwasm/core/internal/heap"
)

// Fact is what is known of a register at one point in the code. Registers are
// numbered from the outermost frame. The zero fact is an unknown value that is
// in the frame only.
type Fact struct {
	Value heap.Value // if IsConstant
	// Callee is the code of a closure, or zero.
	Callee heap.Addr
	// Class is the ClassID plus one, or zero.
	Class uint32
	// Original is one more than the register that this one is a copy of, or
	// zero. A guard on either holds for both.
	Original uint16
	// Width, if not zero, says that the value is a whole number other than -0,
	// of magnitude below 2^width.
	Width         uint8
	MayBeNegative bool
	IsConstant    bool
	// IsDirty is true if the frame does not have the value.
	IsDirty bool
	// Forms says which of the register's locals have it.
	Forms Form
}

// Form is a way of holding a value in a local.
type Form uint8

// The forms.
const (
	Boxed   Form = 1 << iota // i64: the Value
	AsFloat                  // f64
	AsWhole                  // i64
	AsTruth                  // i32: 1 for true, 0 for false
)

// MaxWidth is the widest whole number that a float64 holds exactly.
const MaxWidth = 53

// Is reports whether the value is known to be of a class.
func (f *Fact) Is(id heap.ClassID) bool { return f.Class == uint32(id)+1 }

// MayBe reports whether the value is not known to be of another class.
func (f *Fact) MayBe(id heap.ClassID) bool { return f.Class == 0 || f.Is(id) }

// ClassID returns the value's class, which must be known.
func (f *Fact) ClassID() heap.ClassID { return heap.ClassID(f.Class - 1) }

// isSame is ==, for which Go would call a function.
func (f *Fact) isSame(g *Fact) bool {
	return f.Class == g.Class && f.Forms == g.Forms && f.IsDirty == g.IsDirty && f.Width == g.Width && f.Value == g.Value &&
		f.Callee == g.Callee && f.Original == g.Original && f.MayBeNegative == g.MayBeNegative && f.IsConstant == g.IsConstant
}

// IsIndex reports whether the value is whole, not negative, and below 2^width.
func (f *Fact) IsIndex(width uint8) bool { return f.Width > 0 && f.Width <= width && !f.MayBeNegative }

// BestForm is the form in which a value crosses a label.
func (f *Fact) BestForm() Form {
	switch {
	case f.Width > 0:
		return AsWhole
	case f.Is(heap.NumID):
		return AsFloat
	case f.Is(heap.BoolID):
		return AsTruth
	}
	return Boxed
}

// Truth returns whether the value counts as true, if that is known.
func (f *Fact) Truth() (truth, isKnown bool) {
	if f.IsConstant {
		return !f.Value.IsFalsy(), true
	}
	return !f.Is(heap.NullID), !f.MayBe(heap.BoolID)
}

// HoldsFor reports whether a value is all that the fact says.
func (f *Fact) HoldsFor(v heap.Value) bool {
	n := v.Num()
	switch {
	case f.Class != 0 && v.ClassID() != f.ClassID():
		return false
	case f.Width > 0:
		return math.Abs(n) < float64(uint64(1)<<f.Width) && heap.Int(int(n)) == v && (f.MayBeNegative || n >= 0)
	case f.Is(heap.BoolID):
		return v == heap.True || v == heap.False
	}
	return f.Callee == 0 || v.IsFn() && v.Closure().Code == f.Callee
}

// Constant returns the fact of a constant that has yet to be stored.
func Constant(v heap.Value) Fact {
	f := Fact{Value: v, Class: uint32(v.ClassID()) + 1, IsConstant: true, IsDirty: true}
	if n := v.Num(); math.Abs(n) < 1<<MaxWidth && heap.Int(int(n)) == v {
		f.Width, f.MayBeNegative = uint8(max(bits.Len(uint(math.Abs(n))), 1)), n < 0
	}
	return f
}
