package corelib

import (
	"math/bits"

	"wrenwasm/core/internal/heap"
)

const notFound = -1

// find returns the first place, from a byte on, where needle occurs in text.
//
// It tries eight places at once for the needle's first and last bytes, and
// compares where both fit. That is quadratic on repetitive text, so once the
// false starts outweigh the progress it changes to a rolling hash.
func find(h *heap.Heap, text, needle Value, from int) int {
	size := byteCount(needle)
	if size == 0 {
		return from
	}
	data, end, compared := text.Str().Data, byteCount(text)-size+1, 0
	first, last := uint64(needle.Text()[0])*lowBits, uint64(needle.Text()[size-1])*lowBits
	for start := from; start < end && h.Work(1); start += wordSize {
		fits := zeroBytes(wordAt(data, start) ^ first | (wordAt(data, start+size-1) ^ last))
		for ; fits != 0; fits &= fits - 1 {
			at := start + bits.TrailingZeros64(fits)>>3
			if at >= end {
				return notFound
			}
			if size <= 2 {
				return at
			}
			matched := matchLength(h, text, needle, at)
			if matched == size {
				return at
			}
			if compared += matched; compared > 16*(at-from)+size {
				return findByHash(h, text, needle, at+1)
			}
		}
	}
	return notFound
}

// matchLength returns the size of part if it occurs in text at a byte, and
// otherwise how much matched, in whole words. There must be room for all of it.
func matchLength(h *heap.Heap, text, part Value, at int) int {
	size := byteCount(part)
	for i := 0; i < size; i += wordSize {
		difference := (wordAt(text.Str().Data, at+i) ^ wordAt(part.Str().Data, i)) & firstBytes(size-i)
		if difference != 0 || !h.Work(1) {
			return i
		}
	}
	return size
}

// findByHash is the search of Rabin and Karp. The modulus is a prime, since
// ordinary repetitive text can collide modulo a power of two.
func findByHash(h *heap.Heap, haystack, part Value, from int) int {
	const base, modulus = 16777619, 1<<31 - 1
	text, needle := haystack.Text(), part.Text()
	if len(text)-from < len(needle) {
		return notFound
	}
	wanted, hash, weight := uint64(0), uint64(0), uint64(1)
	for i := 0; i < len(needle) && h.Work(8); i++ {
		wanted = (wanted*base + uint64(needle[i])) % modulus
		hash = (hash*base + uint64(text[from+i])) % modulus
		weight = weight * base % modulus
	}
	for at := from; h.Work(4); at++ {
		if hash == wanted && matchLength(h, haystack, part, at) == len(needle) {
			return at
		}
		if at+len(needle) == len(text) {
			break
		}
		hash = (hash*base + uint64(text[at+len(needle)]) + uint64(text[at])*(modulus-weight)) % modulus
	}
	return notFound
}

// hasAt reports whether part occurs in text at a byte, which may be any int.
func hasAt(h *heap.Heap, text, part Value, at int) bool {
	return at >= 0 && at+byteCount(part) <= byteCount(text) && matchLength(h, text, part, at) == byteCount(part)
}
