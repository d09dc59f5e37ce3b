package corelib

import (
	"math/bits"

	"wrenwasm/core/internal/heap"
)

// Wren's UTF-8 is laxer than Go's: surrogates and overlong forms decode, so
// unicode/utf8 will not do.

const (
	maxCodePoint = 0x10ffff
	// malformed is the code point of bytes that do not start a whole sequence.
	malformed = -1
)

func isContinuation(b byte) bool { return b&0xc0 == 0x80 }

// decode returns the code point that starts at text[i], and its size in bytes.
func decode(text string, i int) (point, size int) {
	lead := text[i]
	if lead < 0x80 {
		return int(lead), 1
	}
	size = bits.LeadingZeros8(^lead)
	if size < 2 || size > 4 || i+size > len(text) {
		return malformed, 1
	}
	point = int(lead & (0x7f >> size))
	for k := 1; k < size; k++ {
		if !isContinuation(text[i+k]) {
			return malformed, 1
		}
		point = point<<6 | int(text[i+k]&0x3f)
	}
	return point, size
}

// encode returns the string of one code point.
func encode(h *heap.Heap, point int) Value {
	size := 4
	switch {
	case point < 0x80:
		return h.Character(byte(point))
	case point < 0x800:
		size = 2
	case point < 0x10000:
		size = 3
	}
	v := h.AllocateString(size)
	if v != heap.Fail {
		to := v.Bytes()
		for i := size - 1; i > 0; i-- {
			to[i], point = 0x80|byte(point&0x3f), point>>6
		}
		to[0] = ^(0xff >> size) | byte(point)
	}
	return v
}

// characterAt returns the code point that starts at byte i of s as a string,
// or else that byte alone.
func characterAt(h *heap.Heap, s Value, i int) Value {
	text := s.Text()
	if text[i] >= 0x80 {
		if point, _ := decode(text, i); point != malformed {
			return encode(h, point)
		}
	}
	return h.Character(text[i])
}

// nextCharacter returns where the character after the one at byte i starts.
func nextCharacter(h *heap.Heap, text string, i int) int {
	for i++; i < len(text) && isContinuation(text[i]); i++ {
		if !h.Work(1) {
			return len(text)
		}
	}
	return i
}

// countCharacters counts the steps that iterating over s takes.
func countCharacters(h *heap.Heap, s Value) int {
	size := byteCount(s)
	if size < heap.MinShared {
		return min(size, 1) + countStarts(h, s, 1, size)
	}
	if known := s.Long().Known &^ heap.WholeText; known != 0 {
		return int(known)
	}
	count := 1 + countStarts(h, s, 1, size)
	noteCount(h, s, count)
	return count
}

// noteCount records how many characters a long string has, unless counting them
// was cut short.
func noteCount(h *heap.Heap, s Value, count int) {
	if h.Work(0) {
		s.Long().Known |= heap.TextFacts(count)
	}
}

// countStarts counts the bytes from...to of s that are not continuations.
func countStarts(h *heap.Heap, s Value, from, to int) int {
	data, count := s.Str().Data, max(to-from, 0)
	for i := from; i < to && h.Work(1); i += wordSize {
		count -= bits.OnesCount64(continuationBytes(wordAt(data, i) & firstBytes(to-i)))
	}
	return count
}

// isWhole reports whether the bytes from...to of s are whole sequences: each
// lead byte has the continuation bytes that it calls for, and there are no others.
func isWhole(h *heap.Heap, s Value, from, to int) bool {
	data, owed := s.Str().Data, uint64(0)
	for ; from < to; from += wordSize {
		word := wordAt(data, from) & firstBytes(to-from)
		if word&highBits|owed != 0 {
			// These mark the leads of at least two, three and four bytes.
			two := word & (word << 1) & highBits
			three := two & (word << 2)
			four := three & (word << 3)
			if continuationBytes(word) != owed|two<<8|three<<16|four<<24 || four&(word<<4) != 0 {
				return false
			}
			owed = two>>56 | three>>48 | four>>40
		}
		if !h.Work(1) {
			return false
		}
	}
	return owed == 0
}
