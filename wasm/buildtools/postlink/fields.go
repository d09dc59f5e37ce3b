package postlink

import (
	"slices"

	"wrenwasm/wasm/buildtools/gomirror"
)

// dropFieldNames gives all fields of structs one name, in a program that has no reflection. The runtime itself asks
// only whether a name is blank. The old names are cleared unless anything else might refer to them.
func (m *module) dropFieldNames(t *symbolTable) {
	if slices.ContainsFunc(t.symbols, func(s symbol) bool { return gomirror.ReadsFieldNames(s.name) }) {
		return
	}
	var names []span
	for _, at := range m.fieldAddresses(t) {
		var field gomirror.StructField
		m.memory.read(at, &field)
		encoded := reader{rest: m.memory.from(field.Name)}
		if _, text := encoded.byte(), encoded.sized(); string(text) != "_" {
			names = append(names, between(field.Name, uint64(len(m.memory)-len(encoded.rest))))
			copy(m.memory.from(at), packed(names[0].At))
		}
	}
	isNamed := m.mentionedTypeBytes(t)
	for _, name := range names {
		if !isNamed[name.At-t.Types] {
			clear(m.memory.bytes(name))
		}
	}
}

// fieldAddresses finds the fields of struct types, which it knows by their kind and by pointing just past themselves.
func (m *module) fieldAddresses(t *symbolTable) (addresses []uint64) {
	for at := t.Types; at < t.TypesEnd; at += wordSize {
		var s gomirror.StructType
		fields := m.memory.read(at, &s) + uint64(s.Flags&gomirror.HasMethods)*sizeOf(gomirror.MethodHeader{})
		if s.Kind == gomirror.StructKind && s.Fields.At == fields && s.Fields.Length == s.Fields.Capacity {
			for i := range s.Fields.Length {
				addresses = append(addresses, fields+i*sizeOf(gomirror.StructField{}))
			}
		}
	}
	expect(len(addresses) > 0, "struct types have other fields")
	return addresses
}

// mentionedTypeBytes says of each byte among the types whether anything looks like its address, or its offset.
// A name is only ever found by its start.
func (m *module) mentionedTypeBytes(t *symbolTable) []bool {
	types := between(t.Types, t.TypesEnd)
	isMentioned := make([]bool, types.Size)
	mention := func(address uint64) {
		if types.holds(address) {
			isMentioned[address-types.At] = true
		}
	}
	for at := uint64(0); at < uint64(len(m.memory)); at += wordSize {
		mention(m.memory.word(at))
	}
	for at := types.At; at < types.end(); at++ {
		mention(types.At + uint64(m.memory.halfWord(at)))
	}
	for _, body := range m.bodies {
		_, code := decodeBody(body)
		for _, in := range code {
			if in.op == opI32Const || in.op == opI64Const {
				mention(uint64(in.operand))
			}
		}
	}
	return isMentioned
}
