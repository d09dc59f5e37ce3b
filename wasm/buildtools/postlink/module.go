package postlink

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
)

const (
	header        = "\x00asm\x01\x00\x00\x00"
	customSection = 0
	importSection = 2
	memorySection = 5
	globalSection = 6
	exportSection = 7
	codeSection   = 10
	dataSection   = 11

	exportedFunction = 0
	exportedGlobal   = 3

	pageSize = 1 << 16

	// Go's linker starts a new segment after any eight zeros. Each costs time when the module is compiled and
	// instantiated, whereas a run of zeros compresses to almost nothing.
	maxZerosInSegment = 256
)

var errMalformed = errors.New("not a well-formed WebAssembly module")

type section struct {
	id      byte
	content []byte
}

type export struct {
	name  string
	kind  byte
	index uint64
}

type global struct {
	valueType byte
	constant  instruction
}

// A module is what Go's linker writes, with the parts that change taken out of their sections.
type module struct {
	sections []section
	imports  int // all of them functions
	globals  []global
	exports  []export
	bodies   [][]byte
	memory   memory // all its initial pages
}

func readModule(file []byte) (*module, error) {
	rest, ok := bytes.CutPrefix(file, []byte(header))
	m := &module{}
	r := reader{rest: rest}
	for ok && len(r.rest) > 0 {
		s := section{r.byte(), r.sized()}
		m.sections = append(m.sections, s)
		ok = m.readSection(s)
	}
	if !ok || r.failed || m.bodies == nil || m.memory == nil {
		return nil, errMalformed
	}
	return m, nil
}

func (m *module) readSection(s section) bool {
	r := reader{rest: s.content}
	each := func(readItem func()) {
		for count := r.unsigned(); count > 0 && !r.failed; count-- {
			readItem()
		}
	}
	switch s.id {
	case importSection:
		m.imports = int(r.unsigned())
	case memorySection:
		each(func() {
			r.byte()
			m.memory = make(memory, uint64(uint16(r.unsigned()))*pageSize)
		})
	case globalSection:
		each(func() {
			valueType, _, constant, _ := r.byte(), r.byte(), with(r.byte(), r.signed()), r.byte()
			m.globals = append(m.globals, global{valueType, constant})
		})
	case exportSection:
		each(func() { m.exports = append(m.exports, export{string(r.sized()), r.byte(), r.unsigned()}) })
	case codeSection:
		each(func() { m.bodies = append(m.bodies, r.sized()) })
	case dataSection:
		each(func() {
			mode, constant, address, _, data := r.unsigned(), r.byte(), uint32(r.signed()), r.byte(), r.sized()
			if mode != 0 || constant != opI32Const || int(address)+len(data) > len(m.memory) {
				r.failed = true
				return
			}
			copy(m.memory[address:], data)
		})
	}
	return !r.failed
}

// custom returns the content of the custom section with that name, or nil.
func (m *module) custom(name string) []byte {
	for _, s := range m.sections {
		if r := (reader{rest: s.content}); s.id == customSection && string(r.sized()) == name {
			return r.rest
		}
	}
	return nil
}

func (m *module) encode() []byte {
	out := []byte(header)
	for _, s := range m.sections {
		switch s.id {
		case memorySection:
			s.content = binary.AppendUvarint([]byte{1, 0}, uint64(len(m.memory)/pageSize))
		case globalSection:
			s.content = vector(m.globals, func(out []byte, g global) []byte {
				const mutable = 1
				return encode(append(out, g.valueType, mutable), []instruction{g.constant, op(opEnd)})
			})
		case exportSection:
			s.content = vector(m.exports, func(out []byte, e export) []byte {
				return binary.AppendUvarint(append(appendSized(out, []byte(e.name)), e.kind), e.index)
			})
		case codeSection:
			s.content = vector(m.bodies, appendSized)
		case dataSection:
			s.content = vector(m.memory.segments(), func(out []byte, s span) []byte {
				out = encode(append(out, 0), []instruction{with(opI32Const, int64(s.At)), op(opEnd)})
				return appendSized(out, m.memory.bytes(s))
			})
		}
		out = appendSized(append(out, s.id), s.content)
	}
	return out
}

func (m *module) removeExport(name string) {
	m.exports = slices.DeleteFunc(m.exports, func(e export) bool { return e.name == name })
}

func vector[T any](items []T, appendItem func([]byte, T) []byte) []byte {
	out := binary.AppendUvarint(nil, uint64(len(items)))
	for _, item := range items {
		out = appendItem(out, item)
	}
	return out
}
