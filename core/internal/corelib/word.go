package corelib

import "wrenwasm/core/internal/heap"

// Text is scanned a word at a time: eight bytes, the first of them lowest.
// Reading a word that runs past the end of a string is harmless.

const (
	wordSize = 8
	// lowBits and highBits are the bottom and the top bit of each byte.
	lowBits  = 0x01010101_01010101
	highBits = 0x80808080_80808080
)

func wordAt(data heap.Addr, i int) uint64 { return uint64(*(data + heap.Addr(i)).Slot()) }

// firstBytes masks the first n bytes of a word, or all if n is eight or more.
func firstBytes(n int) uint64 {
	if n >= wordSize {
		return ^uint64(0)
	}
	return 1<<(8*n&63) - 1
}

// zeroBytes returns the top bit of each byte of a word that is zero.
func zeroBytes(word uint64) uint64 { return ^(word&^highBits + ^uint64(highBits) | word) & highBits }

// continuationBytes returns the top bit of each byte of the form 10xxxxxx.
func continuationBytes(word uint64) uint64 { return word &^ (word << 1) & highBits }
