package postlink

import (
	"bytes"
	"encoding/binary"

	"wrenwasm/wasm/buildtools/gomirror"
)

const wordSize = gomirror.WordSize

// A memory is a module's linear memory. Reading or writing beyond it panics with an unknownLayout.
type memory []byte

// A span is a range of addresses.
type span struct{ At, Size uint64 }

func between(start, end uint64) span { return span{start, end - start} }

func (s span) end() uint64               { return s.At + s.Size }
func (s span) holds(address uint64) bool { return address-s.At < s.Size }

func (m memory) bytes(s span) []byte {
	expect(s.At <= uint64(len(m)) && s.Size <= uint64(len(m))-s.At, "an address lies outside memory")
	return m[s.At:s.end():s.end()]
}

func (m memory) from(address uint64) []byte { return m.bytes(between(address, uint64(len(m)))) }

func (m memory) word(address uint64) uint64 {
	return binary.LittleEndian.Uint64(m.bytes(span{address, wordSize}))
}

func (m memory) halfWord(address uint64) uint32 {
	return binary.LittleEndian.Uint32(m.bytes(span{address, wordSize / 2}))
}

// read fills a struct or a slice, and returns the address after it.
func (m memory) read(address uint64, into any) uint64 {
	size, err := binary.Decode(m.from(address), binary.LittleEndian, into)
	expect(err == nil, "a structure runs past the end of memory")
	return address + uint64(size)
}

// replace overwrites the start of a span, and clears the rest.
func (m memory) replace(s span, content []byte) {
	expect(uint64(len(content)) <= s.Size, "a table has grown")
	clear(m.bytes(s)[copy(m.bytes(s), content):])
}

// find returns the only address at which the values stand, one after the other.
func (m memory) find(what string, values ...any) uint64 {
	pattern := packed(values...)
	expect(bytes.Count(m, pattern) == 1, what+" is not where it should be")
	return uint64(bytes.Index(m, pattern))
}

// segments lists the parts that are not zero.
func (m memory) segments() (segments []span) {
	gap := make([]byte, maxZerosInSegment)
	for rest := bytes.TrimLeft(m, "\x00"); len(rest) > 0; {
		data, after, _ := bytes.Cut(rest, gap)
		segments = append(segments, span{uint64(len(m) - len(rest)), uint64(len(data))})
		rest = bytes.TrimLeft(after, "\x00")
	}
	return segments
}

func sizeOf(value any) uint64 { return uint64(binary.Size(value)) }

// packed returns values of fixed size as they stand in memory.
func packed(values ...any) (out []byte) {
	for _, value := range values {
		var err error
		if out, err = binary.Append(out, binary.LittleEndian, value); err != nil {
			panic(err)
		}
	}
	return out
}
