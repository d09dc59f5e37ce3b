package postlink

import "encoding/binary"

// A reader consumes the binary format. After reading past the end it has failed and returns zeros.
type reader struct {
	rest   []byte
	failed bool
}

func (r *reader) take(n uint64) []byte {
	if n > uint64(len(r.rest)) {
		r.rest, r.failed = nil, true
		return nil
	}
	taken := r.rest[:n]
	r.rest = r.rest[n:]
	return taken
}

func (r *reader) byte() byte {
	if b := r.take(1); len(b) == 1 {
		return b[0]
	}
	return 0
}

func (r *reader) sized() []byte { return r.take(r.unsigned()) }

func (r *reader) unsigned() uint64 {
	value, _ := r.leb128()
	return value
}

func (r *reader) signed() int64 {
	value, bits := r.leb128()
	unused := max(64-bits, 0)
	return int64(value) << unused >> unused
}

func (r *reader) leb128() (value uint64, bits int) {
	for more := true; more; bits += 7 {
		b := r.byte()
		value |= uint64(b&0x7f) << bits
		more = b >= 0x80
	}
	return value, bits
}

func appendSized(out, content []byte) []byte {
	return append(binary.AppendUvarint(out, uint64(len(content))), content...)
}

func appendSigned(out []byte, value int64) []byte {
	for ; value < -64 || value >= 64; value >>= 7 {
		out = append(out, byte(value)|0x80)
	}
	return append(out, byte(value)&0x7f)
}
