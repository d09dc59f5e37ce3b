package heap

import "unsafe"

// String is an immutable run of bytes. Those of a short one follow it. From
// MinShared bytes on, it is the start of a LongString.
type String struct {
	Length uint32
	// Hash is zero until it is needed.
	Hash uint32
	Data Addr
}

// Sizes in bytes.
const (
	StringHeaderSize = Addr(unsafe.Sizeof(String{}))
	// CharacterSize is the distance between the strings of one byte.
	CharacterSize = 16

	maxStringLength = 1<<31 - 1
)

// Str returns the string v.
func (v Value) Str() *String { return (*String)(v.Addr().Pointer()) }

// Bytes returns the bytes of the string v, which are valid until the next
// collection. Only the maker of a new string may write to them.
func (v Value) Bytes() []byte { return v.Str().Data.Bytes(int(v.Str().Length)) }

// Text is Bytes as a Go string. Clone it to keep it.
func (v Value) Text() string { return unsafe.String((*byte)(v.Str().Data.Pointer()), v.Str().Length) }

// Character returns the string of one byte.
func (h *Heap) Character(b byte) Value { return StringID.Of(h.characters + Addr(b)*CharacterSize) }

// The characters are not in a block, but the collector takes their page for
// one. Marking them all beforehand keeps it from writing there.
func (h *Heap) makeCharacters(page Addr) {
	for i := range page.block().marks {
		page.block().marks[i] = ^uint64(0)
	}
	h.characters = h.StateAddr() + CharactersOffset
	for b := range 256 {
		v := h.Character(byte(b))
		*v.Str() = String{Length: 1, Hash: hashByte(FNVOffset, byte(b)), Data: v.Addr() + StringHeaderSize}
		v.Bytes()[0] = byte(b)
	}
	for i, text := range [...]string{"true", "false", "null", outOfMemory} {
		copy(h.fixedText(i).Addr().initString(len(text)).Bytes(), text)
	}
	h.OutOfMemory = h.fixedText(3)
}

const outOfMemory = "Out of memory."

// fixedText returns one of the strings that follow the characters.
func (h *Heap) fixedText(i int) Value { return StringID.Of(h.characters + Addr(256+2*i)*CharacterSize) }

// Literal returns the text of true, false or null.
func (h *Heap) Literal(v Value) Value {
	switch v {
	case True:
		return h.fixedText(0)
	case False:
		return h.fixedText(1)
	}
	return h.fixedText(2)
}

// AllocateString returns a string of n bytes for the caller to fill in.
func (h *Heap) AllocateString(n int) Value {
	if n > maxStringLength {
		return Fail
	}
	a := h.Allocate(int(headerSizeFor(n)) + n)
	if a == 0 {
		return Fail
	}
	return a.initString(n)
}

// initString starts a string that has n bytes of its own.
func (a Addr) initString(n int) Value {
	v := StringID.Of(a)
	if n >= MinShared {
		*v.Long() = LongString{}
	}
	*v.Str() = String{Length: uint32(n), Data: a + headerSizeFor(n)}
	return v
}

// NewString returns a string with a copy of text.
func (h *Heap) NewString(text string) Value {
	if len(text) == 1 {
		return h.Character(text[0])
	}
	v := h.AllocateString(len(text))
	if v == Fail || !h.CopyBytes(v.Bytes(), unsafe.Slice(unsafe.StringData(text), len(text))) {
		return Fail
	}
	return v
}

// NewStringFromBytes returns a string with a copy of text.
func (h *Heap) NewStringFromBytes(text []byte) Value {
	return h.NewString(unsafe.String(unsafe.SliceData(text), len(text)))
}

// NewShortString is NewString for the VM's own messages and names. It is not
// refused for lack of memory unless text is long.
func (h *Heap) NewShortString(text string) Value {
	size := int(headerSizeFor(len(text))) + len(text)
	if size > MaxSmall || len(text) == 1 {
		return h.NewString(text)
	}
	v := h.allocateFixed(size).initString(len(text))
	copy(v.Bytes(), text)
	return v
}

// Concat returns the string a followed by the string b.
func (h *Heap) Concat(a, b Value) Value {
	right := b.Str()
	if right.Length == 0 {
		return a
	}
	if a.Str().Length == 0 {
		return b
	}
	v := h.Extend(a, int(right.Length))
	if v == Fail || !h.Copy(v.Str().Data+Addr(a.Str().Length), right.Data, int(right.Length)) {
		return Fail
	}
	return v
}

// Extend returns a string that starts like prefix and has n more bytes, for
// the caller to fill in.
func (h *Heap) Extend(prefix Value, n int) Value {
	left := prefix.Str()
	length := int(left.Length) + n
	if length < MinShared {
		v := h.AllocateString(length)
		if v != Fail {
			copy(v.Bytes(), prefix.Bytes())
		}
		return v
	}
	if length > maxStringLength {
		return Fail
	}
	return h.extendLong(prefix, length)
}

// sameText says no if it is told to stop.
func (h *Heap) sameText(a, b *String) bool {
	if a.Length != b.Length || a.Hash != b.Hash && a.Hash != 0 && b.Hash != 0 {
		return false
	}
	p, q, n := a.Data, b.Data, a.Length
	for n >= ValueSize {
		// Each stretch is paid for in advance, so a short one is too.
		step := min(n, 256) &^ (ValueSize - 1)
		if n -= step; h.mustStop(int(step/ValueSize), int(a.Length)) {
			return false
		}
		for end := p + Addr(step); p < end; p, q = p+ValueSize, q+ValueSize {
			if *p.Slot() != *q.Slot() {
				return false
			}
		}
	}
	// Reading past the end is harmless, and the shift drops those bytes.
	return n == 0 || (*p.Slot()^*q.Slot())<<(64-8*n) == 0
}
