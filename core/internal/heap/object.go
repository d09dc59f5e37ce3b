package heap

import "unsafe"

// NewInstance returns an instance whose fields are null.
func (h *Heap) NewInstance(id ClassID) Value {
	fields := int(h.Info(id).Fields)
	a := h.allocateFixed(InstanceSize(fields))
	for i := range fields {
		*a.Plus(i).Slot() = Null
	}
	return id.Of(a)
}

// InstanceSize returns the size of an instance, which is never zero.
func InstanceSize(fields int) int { return max(fields, 1) * ValueSize }

// Field returns field i of the instance v. A box has one field.
func (v Value) Field(i int) *Value { return v.Addr().Plus(i).Slot() }

// FieldSet has a bit for each field of an instance.
type FieldSet [4]uint64

// Add puts a field in the set.
func (s *FieldSet) Add(field int) { s[field/64] |= 1 << (field % 64) }

// NewBox returns a box, which holds a variable, containing v.
func (h *Heap) NewBox(v Value) Value {
	a := h.allocateFixed(ValueSize)
	*a.Slot() = v
	return BoxID.Of(a)
}

// Foreign is an instance of a foreign class.
type Foreign struct {
	// Object is the host's number for what the instance wraps.
	Object uint32
}

// Foreign returns the foreign instance v.
func (v Value) Foreign() *Foreign { return (*Foreign)(v.Addr().Pointer()) }

// NewForeign returns an instance of a foreign class.
func (h *Heap) NewForeign(id ClassID, object uint32) Value {
	v := id.Of(h.allocateFixed(ValueSize))
	v.Foreign().Object = object
	return v
}

// Range is a range of numbers.
type Range struct {
	From, To    float64
	IsInclusive bool
}

// Range returns the range v.
func (v Value) Range() *Range { return (*Range)(v.Addr().Pointer()) }

// NewRange returns a range.
func (h *Heap) NewRange(from, to float64, isInclusive bool) Value {
	v := RangeID.Of(h.allocateFixed(int(unsafe.Sizeof(Range{}))))
	*v.Range() = Range{from, to, isInclusive}
	return v
}

// Closure is a function. Count captured values follow it.
type Closure struct {
	Code  Addr
	Count uint32
}

// CapturesOffset is where a closure's captured values start.
const CapturesOffset = Addr(unsafe.Sizeof(Closure{}))

// Closure returns the function v.
func (v Value) Closure() *Closure { return (*Closure)(v.Addr().Pointer()) }

// Capture returns captured value i of the function v.
func (v Value) Capture(i int) *Value { return (v.Addr() + CapturesOffset).Plus(i).Slot() }

// NewClosure returns a function whose captures the caller must fill in. It is
// refused only if it has hundreds.
func (h *Heap) NewClosure(code Addr, captures int) Value {
	a := h.allocateOwed(int(CapturesOffset) + captures*ValueSize)
	if a == 0 {
		return Fail
	}
	v := FnID.Of(a)
	*v.Closure() = Closure{code, uint32(captures)}
	return v
}
