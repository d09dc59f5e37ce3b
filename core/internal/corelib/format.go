package corelib

import (
	"math"
	"strconv"

	"wrenwasm/core/internal/heap"
)

const (
	// precision is how many significant digits a number prints with.
	precision = 14
	// maxShortInteger bounds the integers whose digits fit in a word.
	maxShortInteger = 1e8
)

// powersOfTen holds the powers that a float64 represents exactly.
var powersOfTen = [...]float64{
	1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
}

// AppendNumber appends n as Wren prints it, which is C's %.14g.
func AppendNumber(text []byte, n float64) []byte {
	if i := int(n); uint(i) < maxShortInteger && heap.Int(i) == heap.Num(n) {
		word, size := spellShortInteger(uint64(i))
		return append(text, byte(word), byte(word>>8), byte(word>>16), byte(word>>24),
			byte(word>>32), byte(word>>40), byte(word>>48), byte(word>>56))[:len(text)+size]
	}
	if n != n {
		return append(text, "nan"...)
	}
	if math.Signbit(n) {
		text, n = append(text, '-'), -n
	}
	switch {
	case n > math.MaxFloat64:
		return append(text, "infinity"...)
	case n < 1e14 && n == math.Trunc(n):
		return appendDecimal(text, uint64(int64(n)), 0)
	case n >= 1e-4 && n < 1e13:
		if digits, decimals, ok := roundToPrecision(n); ok {
			return appendDecimal(text, digits, decimals)
		}
	}
	return strconv.AppendFloat(text, n, 'g', precision, 64)
}

// spellShortInteger returns the digits of n as the first size bytes of a word.
func spellShortInteger(n uint64) (word uint64, size int) {
	for ; n > 0 || size == 0; size++ {
		// This divides by ten, which engines do not all make cheap.
		rest := n * 0xcccccccd >> 35
		word, n = word<<8|('0'+n-rest*10), rest
	}
	return word, size
}

// roundToPrecision returns n as digits / 10^decimals, with no needless zeros.
//
// Scaling rounds once, and so cannot carry n across the midpoint between two
// integers. It can land on the midpoint, though, and then there is no answer.
func roundToPrecision(n float64) (digits uint64, decimals int, ok bool) {
	decimals = precision + 3
	for float64(n*powersOfTen[decimals]) >= 1e14 {
		decimals--
	}
	scaled := float64(n * powersOfTen[decimals])
	whole := math.Trunc(scaled)
	digits = uint64(int64(whole))
	if scaled-whole > 0.5 {
		digits++
	}
	for decimals >= 4 && digits%10000 == 0 {
		digits, decimals = digits/10000, decimals-4
	}
	for decimals > 0 && digits%10 == 0 {
		digits, decimals = digits/10, decimals-1
	}
	return digits, decimals, scaled-whole != 0.5
}

// appendDecimal appends digits / 10^decimals.
func appendDecimal(text []byte, digits uint64, decimals int) []byte {
	width := decimals + 1
	for float64(int64(digits)) >= powersOfTen[width] {
		width++
	}
	point := -1
	if decimals > 0 {
		width++
		point = width - decimals - 1
	}
	start := len(text)
	if start+width > cap(text) {
		text = append(text, make([]byte, width)...)
	}
	text = text[:start+width]
	for i := width - 1; i >= 0; i-- {
		if i == point {
			text[start+i] = '.'
			continue
		}
		rest := digits / 10
		text[start+i], digits = byte('0'+digits-rest*10), rest
	}
	return text
}
