package corelib

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestSearchesAgreeWithStrings(t *testing.T) {
	h, random := newHeap(t), rand.New(rand.NewPCG(3, 4))
	repetitive := func(length int) string {
		text := make([]byte, length)
		for i := range text {
			text[i] = "aaaaaaaaaaaaaab\xff"[random.IntN(16)]
		}
		return string(text)
	}
	for range 20_000 {
		text, needle := repetitive(random.IntN(200)), repetitive(1+random.IntN(30))
		from := random.IntN(len(text) + 1)
		want := strings.Index(text[from:], needle)
		if want != notFound {
			want += from
		}
		haystack, part := h.NewString(text), h.NewString(needle)
		if got, byHash := find(h, haystack, part, from), findByHash(h, haystack, part, from); got != want || byHash != want {
			t.Fatalf("%q in %q from %d: found at %d, and by hash at %d, want %d", needle, text, from, got, byHash, want)
		}
	}
}

// Polls come at even intervals of work, so counting them measures it.
func TestSearchIsLinearOnRepetitiveText(t *testing.T) {
	polls := func(size int) (count int) {
		h := newHeap(t)
		h.Continue = func() bool { count++; return true }
		half := strings.Repeat("a", size/20)
		assert.Equal(t, notFound, find(h, h.NewString(strings.Repeat("a", size)), h.NewString(half+"b"+half), 0))
		return count
	}
	assert.Less(t, polls(4<<20), 6*polls(1<<20))
}

// A slice is usually one copy, which must give what going byte by byte gives.
func TestSubstringOfAnyBytes(t *testing.T) {
	h, random := newHeap(t), rand.New(rand.NewPCG(5, 6))
	pieces := []string{"a", "bcd", "é", "€", "😀", "é", "€", "😀", "\x80", "\xc3", "\xe2\x82", "\xf8\x80\x80\x80"}
	for round := range 50_000 {
		text := ""
		for range 1 + random.IntN(12) {
			text += pieces[random.IntN(len(pieces)-round%5)]
		}
		from := random.IntN(len(text))
		to := from + random.IntN(len(text)-from+1)
		want := ""
		for i := from; i < to; i++ {
			if _, size := decode(text, i); !isContinuation(text[i]) {
				want += text[i : i+size]
			}
		}
		if got := substring(h, h.NewString(text), between(from, to)).Text(); got != want {
			t.Fatalf("%q[%d...%d] is %q, want %q", text, from, to, got, want)
		}
	}
}
