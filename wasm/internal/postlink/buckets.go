package postlink

import (
	"bytes"
	"encoding/binary"
)

// The layout of the runtime's findfunctab: each function has so many buckets, which start with its index.
const bucketSize, bucketsPerFunction = 20, 16

// dropBuckets zeroes findfunctab, which is a fifth of a module and costs start-up time in proportion. The
// table only says where a linear search for a function may begin, and beginning at zero takes microseconds,
// when Go scans or grows a stack. It changes nothing unless it finds the whole table.
func dropBuckets(memory []byte) {
	var h pcHeader
	at := bytes.Index(memory, []byte(pcHeaderMagic))
	if at < 0 {
		return
	}
	if _, err := binary.Decode(memory[at:], binary.LittleEndian, &h); err != nil || h.Functions < 3 || h.Functions > uint64(len(memory)) {
		return
	}
	// The buckets of the first function are zero already, and the last has fewer.
	var table []byte
	for function := uint32(1); function < uint32(h.Functions)-1; function++ {
		var bucket [bucketSize]byte
		binary.LittleEndian.PutUint32(bucket[:], function)
		table = append(table, bytes.Repeat(bucket[:], bucketsPerFunction)...)
	}
	if start := bytes.Index(memory[at:], table); start >= 0 {
		clear(memory[at+start:][:len(table)])
	}
}
