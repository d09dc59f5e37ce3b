package corelib

import (
	"math"
	"strconv"
	"unsafe"

	"wrenwasm/core/internal/heap"
)

// maxSignificant is more digits than can affect how a float64 rounds.
const maxSignificant = 780

// Beyond so many digits or so large an exponent, strconv may have to work in
// decimal arithmetic.
const maxExactDigits, maxExactExponent = 15, 22

// numberScanner reads what C's strtod reads: decimal or hexadecimal digits with
// an optional fraction and exponent, "inf", "infinity" or "nan".
type numberScanner struct {
	heap *heap.Heap
	text string
	at   int
}

// parseNumber reads a number with only white space around it. If it starts
// with digits beyond the range of a number, tooLarge is set.
func parseNumber(h *heap.Heap, text string) (n float64, ok, tooLarge bool) {
	if n, ok := parseShortDecimal(text); ok {
		return n, true, false
	}
	// Most words are no number, and say so at once.
	if text != "" && text[0] > '9' && text[0]|0x20 != 'i' && text[0]|0x20 != 'n' {
		return 0, false, false
	}
	s := numberScanner{heap: h, text: text}
	s.skipSpace()
	sign := s.sign()
	switch c := s.peek(); {
	case c-'0' > 9 && c != '.' && c != 'i' && c != 'n':
	case s.word("infinity") || s.word("inf"):
		n, ok = math.Inf(sign), true
	case s.word("nan"):
		n, ok = heap.NaN.Num(), s.nanPayload()
	default:
		n, ok = s.magnitude()
		n, tooLarge = float64(sign)*n, n > math.MaxFloat64
	}
	s.skipSpace()
	return n, ok && s.at == len(text), tooLarge
}

// parseShortDecimal reads the usual case, where one exact division suffices.
func parseShortDecimal(text string) (n float64, ok bool) {
	sign := 1.0
	if text != "" && text[0] == '-' {
		sign, text = -1, text[1:]
	}
	if text == "" || text == "." || len(text) > 15 {
		return 0, false
	}
	digits, decimals := 0, -1
	for i := range len(text) {
		switch c := text[i]; {
		case c-'0' <= 9:
			digits = digits*10 + int(c-'0')
		case c == '.' && decimals < 0:
			decimals = len(text) - i - 1
		default:
			return 0, false
		}
	}
	return sign * float64(digits) / powersOfTen[max(decimals, 0)], true
}

// peek returns the next byte in lower case, or zero at the end.
func (s *numberScanner) peek() byte {
	if s.at == len(s.text) {
		return 0
	}
	c := s.text[s.at]
	if c-'A' < 26 {
		c += 'a' - 'A'
	}
	return c
}

// advance moves on a byte, or to the end if told to stop.
func (s *numberScanner) advance() {
	if s.at++; !s.heap.Work(4) {
		s.at = len(s.text)
	}
}

// word consumes want, in either case, if it comes next.
func (s *numberScanner) word(want string) bool {
	start := s.at
	for i := range len(want) {
		if s.peek() != want[i] {
			s.at = start
			return false
		}
		s.at++
	}
	return true
}

func (s *numberScanner) skipSpace() {
	for c := s.peek(); c == ' ' || c-'\t' <= '\r'-'\t'; c = s.peek() {
		s.advance()
	}
}

func (s *numberScanner) sign() int {
	if s.word("-") {
		return -1
	}
	s.word("+")
	return 1
}

func (s *numberScanner) nanPayload() (ok bool) {
	if !s.word("(") {
		return true
	}
	for c := s.peek(); c-'0' <= 9 || c-'a' < 26 || c == '_'; c = s.peek() {
		s.advance()
	}
	return s.word(")")
}

// magnitude reads digits and an exponent. It rewrites them as 0.DIGITS and an
// exponent, so that strconv's work is bounded however long the text is.
func (s *numberScanner) magnitude() (n float64, ok bool) {
	var space [maxSignificant + 32]byte
	short, marker, placeValue := append(space[:0], "0."...), "e", 1
	isHex := s.word("0x")
	if isHex {
		short, marker, placeValue = append(space[:0], "0x0."...), "p", 4
	}

	prefix, places, inFraction := len(short), 0, false
	for ; ; s.advance() {
		c := s.peek()
		if c == '.' && !inFraction {
			inFraction = true
			continue
		}
		if c-'0' > 9 && (!isHex || c-'a' >= 6) {
			break
		}
		ok = true
		if !inFraction {
			places++
		}
		switch {
		case c == '0' && len(short) == prefix:
			places--
		case len(short) < maxSignificant:
			short = append(short, c)
		case c != '0':
			// All that matters of the digits left out is that they were not zero.
			short[len(short)-1] = c
		}
	}

	exponent := places*placeValue + s.exponent(marker)
	if digits, scale := len(short)-prefix, min(max(exponent, -exponent), 400); digits > maxExactDigits || scale > maxExactExponent {
		s.heap.Work(1024 + 16*(digits+scale))
	}
	short = strconv.AppendInt(append(short, marker...), int64(exponent), 10)
	// The only error left is that of range, which also gives infinity.
	n, _ = strconv.ParseFloat(unsafe.String(&short[0], len(short)), 64)
	return n, ok
}

// exponent reads an exponent, or nothing if the marker has no digits after it.
func (s *numberScanner) exponent(marker string) int {
	start := s.at
	if !s.word(marker) {
		return 0
	}
	sign, exponent := s.sign(), 0
	if s.peek()-'0' > 9 {
		s.at = start
	}
	for ; s.peek()-'0' <= 9; s.advance() {
		exponent = min(exponent*10+int(s.peek()-'0'), 1<<40)
	}
	return sign * exponent
}
