package corelib

import (
	"strings"

	"wrenwasm/core/internal/heap"
)

const notFound = -1

// searchStep is how many bytes a search scans or compares between polls.
const searchStep = 1 << 16

// find returns the first place, from a byte on, where needle occurs in text.
//
// It looks for the needle's first byte and then compares. That is quadratic on
// repetitive text, so once the false starts outweigh the progress it changes to
// a rolling hash.
func find(h *heap.Heap, text, needle string, from int) int {
	if needle == "" {
		return from
	}
	end, compared := len(text)-len(needle)+1, 0
	for at := from; at < end; at++ {
		window := min(end-at, searchStep)
		skipped := strings.IndexByte(text[at:at+window], needle[0])
		if skipped < 0 {
			skipped = window - 1
		}
		if at += skipped; !h.Work(skipped/4 + 2) {
			break
		}
		matched := matchLength(h, text[at:], needle)
		if matched == len(needle) {
			return at
		}
		if compared += matched; compared > 4*(at-from)+len(needle) {
			return findByHash(h, text, needle, at+1)
		}
	}
	return notFound
}

// matchLength returns how many bytes of prefix text starts with. text must be
// at least as long.
func matchLength(h *heap.Heap, text, prefix string) int {
	text = text[:len(prefix)]
	i := 0
	for i < len(prefix) && text[i] == prefix[i] && h.Work(1) {
		i++
	}
	return i
}

// findByHash is the search of Rabin and Karp. The modulus is a prime, since
// ordinary repetitive text can collide modulo a power of two.
func findByHash(h *heap.Heap, text, needle string, from int) int {
	const base, modulus = 16777619, 1<<31 - 1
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
		if hash == wanted && matchLength(h, text[at:], needle) == len(needle) {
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
func hasAt(h *heap.Heap, text, part string, at int) bool {
	return at >= 0 && at+len(part) <= len(text) && matchLength(h, text[at:], part) == len(part)
}
