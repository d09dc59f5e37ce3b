package postlink

import (
	"bytes"
	"encoding/binary"
)

// Go's linker starts a new segment after any eight zeros. Each costs time when the module is compiled and
// instantiated, whereas a run of zeros compresses to almost nothing.
const maxZerosInSegment = 256

// rewriteData returns a data section with fewer, longer segments.
// Unless all are active and at constant addresses, it returns the section unchanged.
func rewriteData(section []byte, stripped bool) []byte {
	memory, ok := initialMemory(section)
	if !ok {
		return section
	}
	if stripped {
		dropLineTables(memory)
	}
	dropBuckets(memory)
	var segments []byte
	var count uint64
	gap := make([]byte, maxZerosInSegment)
	for rest := bytes.TrimLeft(memory, "\x00"); len(rest) > 0; count++ {
		address := int64(len(memory) - len(rest))
		data, after, _ := bytes.Cut(rest, gap)
		segments = encode(append(segments, 0), []instruction{with(opI32Const, address), op(opEnd)})
		segments = appendSized(segments, data)
		rest = bytes.TrimLeft(after, "\x00")
	}
	return append(binary.AppendUvarint(nil, count), segments...)
}

// initialMemory returns the start of memory as the segments leave it.
func initialMemory(section []byte) (memory []byte, ok bool) {
	const maxAddress = 1 << 30
	r := reader{rest: section}
	for count := r.unsigned(); count > 0; count-- {
		mode, constant, address, terminator, data := r.unsigned(), r.byte(), r.signed(), r.byte(), r.sized()
		if r.failed || mode != 0 || constant != opI32Const || terminator != opEnd || uint64(address) > maxAddress {
			return nil, false
		}
		if missing := int(address) + len(data) - len(memory); missing > 0 {
			memory = append(memory, make([]byte, missing)...)
		}
		copy(memory[address:], data)
	}
	return memory, true
}
