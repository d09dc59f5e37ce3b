package heap

import "unsafe"

// LongString is a string that may share its bytes, so that both building a text
// piece by piece and consuming it piece by piece take linear time.
//
// The bytes are those of a holder: a string that has them right behind it. A
// string that is cut from another keeps at most twice its own length alive.
type LongString struct {
	String
	// Holder is zero if the bytes are the string's own.
	Holder Addr
	// Spare is the room after a holder's bytes. One that has any is known only
	// to the strings that share it, and its Length grows as they are extended.
	Spare uint32
	Known TextFacts
}

// TextFacts is what has been found out about a string's UTF-8: WholeText, plus
// how many characters it has, or zero.
type TextFacts uint32

// WholeText says that a string is made of whole sequences.
const WholeText TextFacts = 1 << 31

const (
	// MinShared is the length of the shortest LongString.
	MinShared = 116
	// LongStringSize is the size of a LongString in bytes.
	LongStringSize = Addr(unsafe.Sizeof(LongString{}))
)

// Tail records that Text is all of Source from some byte on. It keeps neither alive.
type Tail struct{ Source, Text Value }

// Long returns the string v, which must have at least MinShared bytes.
func (v Value) Long() *LongString { return (*LongString)(v.Addr().Pointer()) }

func headerSizeFor(length int) Addr {
	if length < MinShared {
		return StringHeaderSize
	}
	return LongStringSize
}

// holder returns zero if the bytes are the string's own.
func (s *String) holder() Addr {
	if s.Length < MinShared {
		return 0
	}
	return (*LongString)(unsafe.Pointer(s)).Holder
}

// A holder refers to nothing, so it needs no scanning.
func (s *String) markBuffer() {
	if holder := s.holder(); holder != 0 && !holder.IsMarked() {
		holder.mark()
	}
}

func (h *Heap) share(holder, data Addr, length int) Value {
	v := StringID.Of(h.allocateFixed(int(LongStringSize)))
	*v.Long() = LongString{String: String{Length: uint32(length), Data: data}, Holder: holder}
	return v
}

// extendLong is Extend for a result of at least MinShared bytes.
func (h *Heap) extendLong(prefix Value, length int) Value {
	left, capacity := prefix.Str(), length
	if holder := StringID.Of(left.holder()); holder.Addr() != 0 {
		if old := holder.Long(); left.Data+Addr(left.Length) == old.Data+Addr(old.Length) {
			if added := uint32(length) - left.Length; added <= old.Spare {
				old.Length, old.Spare = old.Length+added, old.Spare-added
				return h.share(holder.Addr(), left.Data, length)
			}
			capacity = max(length, min(length+length/2, h.Room()/2, maxStringLength))
		}
	}
	holder := h.AllocateString(capacity)
	if holder == Fail || !h.Copy(holder.Str().Data, left.Data, int(left.Length)) {
		return Fail
	}
	holder.Long().Length, holder.Long().Spare = uint32(length), uint32(capacity-length)
	return h.share(holder.Addr(), holder.Str().Data, length)
}

// Cut returns the bytes from...to of s, which must be at least MinShared.
func (h *Heap) Cut(s Value, from, to int) Value {
	holder := s
	if a := s.Long().Holder; a != 0 {
		holder = StringID.Of(a)
	}
	if 2*(to-from) < int(holder.Long().Length)+int(holder.Long().Spare) {
		return h.NewString(s.Text()[from:to])
	}
	return h.share(holder.Addr(), s.Str().Data+Addr(from), to-from)
}
