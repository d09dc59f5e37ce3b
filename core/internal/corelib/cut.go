package corelib

import (
	"strings"

	"wrenwasm/core/internal/heap"
)

// The methods that cut a string into pieces. Each piece is what a range
// subscript would give, which only shows on text that is not UTF-8.

func stringSplit(vm *VM, a *Args) Value {
	if !a[1].IsString() || byteCount(a[1]) == 0 {
		return vm.Error("Delimiter must be a non-empty string.")
	}
	text, delimiter := a[0], a[1]
	pieces := vm.NewList(0)
	for start := 0; start <= byteCount(text); {
		end := pieceEnd(vm.Heap, text, delimiter, start)
		piece := substring(vm.Heap, text, between(start, end))
		if piece == heap.Fail || !vm.Append(pieces.List(), piece) || !vm.Work(8) {
			return heap.Fail
		}
		start = end + byteCount(delimiter)
	}
	return pieces
}

// pieceEnd returns where the next delimiter is, or else the end of the text.
func pieceEnd(h *heap.Heap, text, delimiter Value, start int) int {
	if end := find(h, text, delimiter, start); end != notFound {
		return end
	}
	return byteCount(text)
}

func stringReplace(vm *VM, a *Args) Value {
	if !a[1].IsString() || byteCount(a[1]) == 0 {
		return vm.Error("From must be a non-empty string.")
	}
	if !a[2].IsString() {
		return notAString(vm, "To")
	}
	measure := textWriter{heap: vm.Heap}
	if !replace(&measure, a[0], a[1], a[2]) {
		return substring(vm.Heap, a[0], between(0, byteCount(a[0])))
	}
	result := vm.AllocateString(measure.size)
	if result != heap.Fail {
		replace(&textWriter{heap: vm.Heap, to: result.Str().Data}, a[0], a[1], a[2])
	}
	return result
}

// replace writes s with swap in place of each old, and reports whether there
// were any.
func replace(w *textWriter, s, old, swap Value) (replaced bool) {
	for start := 0; ; replaced = true {
		end := pieceEnd(w.heap, s, old, start)
		// After a search cut short, the piece could be longer than was measured.
		if !w.heap.Work(4) {
			return replaced
		}
		if isWhole(w.heap, s, start, end) {
			w.write(s.Str().Data+heap.Addr(start), end-start)
		} else {
			w.writeCharacters(s, between(start, end))
		}
		if end == byteCount(s) {
			return replaced
		}
		w.writeString(swap)
		start = end + byteCount(old)
	}
}

const whitespace = " \t\r\n"

type ends uint8

const (
	bothEnds ends = iota
	startOnly
	endOnly
)

func trimGiven(vm *VM, a *Args, which ends) Value {
	if !a[1].IsString() {
		return notAString(vm, "Characters")
	}
	return trim(vm, a[0], a[1].Text(), which)
}

func trim(vm *VM, s Value, unwanted string, which ends) Value {
	text := s.Text()
	start, end := 0, len(text)
	for which != endOnly && start < end && vm.Work(4) {
		if point, _ := decode(text, start); !hasCodePoint(vm.Heap, unwanted, point) {
			break
		}
		start = nextCharacter(vm.Heap, text, start)
	}
	for ; which != startOnly && start < end && vm.Work(4); end-- {
		if point, _ := decode(text, end-1); point != malformed && !hasCodePoint(vm.Heap, unwanted, point) {
			break
		}
	}
	return substring(vm.Heap, s, between(start, end))
}

func hasCodePoint(h *heap.Heap, text string, wanted int) bool {
	if uint(wanted) < 0x80 && len(text) <= 32 {
		return strings.IndexByte(text, byte(wanted)) >= 0
	}
	for i := 0; i < len(text) && h.Work(4); i = nextCharacter(h, text, i) {
		if point, _ := decode(text, i); point == wanted {
			return true
		}
	}
	return false
}
