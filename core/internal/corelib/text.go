package corelib

import "wrenwasm/core/internal/heap"

// textWriter builds a string with no buffer of its own, in two passes that
// write the same: one to measure, then one into a string of just that size.
type textWriter struct {
	heap *heap.Heap
	// to is zero when measuring.
	to   heap.Addr
	size int
}

// shortCopy is the size up to which a loop beats WebAssembly's bulk copy,
// which is a call out to the engine.
const shortCopy = 8

func (w *textWriter) write(from heap.Addr, n int) {
	if w.to != 0 {
		w.copy(from, n)
	}
	w.size += n
}

func (w *textWriter) copy(from heap.Addr, n int) {
	to := w.to + heap.Addr(w.size)
	if n > shortCopy {
		w.heap.Copy(to, from, n)
		return
	}
	for end := to + heap.Addr(n); to < end; to, from = to+1, from+1 {
		*(*byte)(to.Pointer()) = *(*byte)(from.Pointer())
	}
}

func (w *textWriter) writeString(s Value) { w.write(s.Str().Data, byteCount(s)) }

func (w *textWriter) writeBytes(text []byte) {
	if w.to != 0 {
		copy((w.to + heap.Addr(w.size)).Bytes(len(text)), text)
	}
	w.size += len(text)
}

// writeCharacters writes the characters that start within a span of s.
func (w *textWriter) writeCharacters(s Value, within span) {
	text := s.Text()
	for i, left := within.start, within.count; left > 0 && w.heap.Work(4); i, left = i+within.step, left-1 {
		if !isContinuation(text[i]) {
			_, size := decode(text, i)
			w.write(s.Str().Data+heap.Addr(i), size)
		}
	}
}

// substring returns the characters that start within a span of s.
func substring(h *heap.Heap, s Value, within span) Value {
	if within.step == 1 {
		text, from, to := s.Text(), within.start, within.start+within.count
		for from < to && isContinuation(text[from]) && h.Work(1) {
			from++
		}
		for from < to && to < len(text) && isContinuation(text[to]) && h.Work(1) {
			to++
		}
		switch {
		case to-from >= heap.MinShared:
			if result := cutLong(h, s, from, to); result != heap.Null {
				return result
			}
		case !isWhole(h, s, from, to):
		case to-from == len(text):
			return s
		case to-from <= 1 || to-from > wordSize:
			return h.NewString(text[from:to])
		default:
			return shortString(h, wordAt(s.Str().Data, from), to-from)
		}
	}
	measure := textWriter{heap: h}
	measure.writeCharacters(s, within)
	result := h.AllocateString(measure.size)
	if result != heap.Fail {
		(&textWriter{heap: h, to: result.Str().Data}).writeCharacters(s, within)
	}
	return result
}

// cutLong returns the bytes from...to of s, which start and end where characters
// do, or Null if they are not whole sequences. What is known of s passes to the
// result, so a scanner reads each byte once.
func cutLong(h *heap.Heap, s Value, from, to int) Value {
	source, isTail := s, to == byteCount(s)
	// A scanner may also keep its text, and cut ever shorter tails from that.
	if last := h.LastTail; last.Source == s {
		if skipped := byteCount(s) - byteCount(last.Text); from >= skipped {
			s, from, to = last.Text, from-skipped, to-skipped
		}
	}
	known := s.Long().Known
	if known&heap.WholeText == 0 && !isWhole(h, s, from, to) {
		return heap.Null
	}
	result := s
	if dropped := byteCount(s) - (to - from); dropped > 0 {
		if result = h.Cut(s, from, to); result == heap.Fail {
			return result
		}
		if count := int(known &^ heap.WholeText); count > 0 && dropped < to-from && !isContinuation(s.Text()[0]) {
			noteCount(h, result, count-countStarts(h, s, 0, from)-countStarts(h, s, to, byteCount(s)))
		}
	}
	if result.Long().Known |= heap.WholeText; isTail {
		h.LastTail = heap.Tail{Source: source, Text: result}
	}
	return result
}

// shortString returns a string of the first n bytes of a word.
func shortString(h *heap.Heap, word uint64, n int) Value {
	s := h.AllocateString(n)
	if s != heap.Fail {
		for next, end := s.Str().Data, s.Str().Data+heap.Addr(n); next < end; next, word = next+1, word>>8 {
			*(*byte)(next.Pointer()) = byte(word)
		}
	}
	return s
}
