package postlink

import "encoding/binary"

// Go's linker starts a new segment after any eight zeros. Each costs time when the module is compiled and
// instantiated, whereas a run of zeros compresses to almost nothing.
const maxZerosInSegment = 256

// joinSegments rewrites a data section with fewer, longer segments.
// Unless all are active, at constant addresses and in ascending order, it returns the section unchanged.
func joinSegments(section []byte) []byte {
	type segment struct {
		address int64
		data    []byte
	}
	var joined []segment
	var end int64
	r := reader{rest: section}
	for count := r.unsigned(); count > 0; count-- {
		mode, constant, address, terminator, data := r.unsigned(), r.byte(), r.signed(), r.byte(), r.sized()
		if r.failed || mode != 0 || constant != opI32Const || terminator != opEnd || address < end {
			return section
		}
		if joined == nil || address-end > maxZerosInSegment {
			joined, end = append(joined, segment{address: address}), address
		}
		last := &joined[len(joined)-1]
		last.data = append(append(last.data, make([]byte, address-end)...), data...)
		end = address + int64(len(data))
	}
	out := binary.AppendUvarint(nil, uint64(len(joined)))
	for _, s := range joined {
		out = encode(append(out, 0), []instruction{with(opI32Const, s.address), op(opEnd)})
		out = appendSized(out, s.data)
	}
	return out
}
