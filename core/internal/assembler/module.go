package assembler

import "slices"

// Signature is a function type. Parameters holds a Type in each byte, and
// Result is zero if there is none.
type Signature struct {
	Parameters string
	Result     Type
}

// Module is a module under construction. It has one memory, which it imports,
// and one table of functions. Imports come before definitions.
type Module struct {
	signatures []Signature
	functions  int
	imported   []string
	start      int

	imports, declarations, tables, exports, elements, bodies section
}

// section is a vector of encoded items.
type section struct {
	count int
	bytes []byte
}

func (s *section) add(item ...byte) {
	s.count++
	s.bytes = append(s.bytes, item...)
}

func (s *section) addName(name string) {
	s.bytes = append(appendUnsigned(s.bytes, len(name)), name...)
}

// Kinds of import and export, and other constants of the binary format.
const (
	functionKind = 0
	tableKind    = 1
	memoryKind   = 2
	funcref      = 0x70
)

// TypeIndex returns the index of a signature, for call_indirect.
func (m *Module) TypeIndex(s Signature) int {
	if !slices.Contains(m.signatures, s) {
		m.signatures = append(m.signatures, s)
	}
	return slices.Index(m.signatures, s)
}

func (m *Module) addImport(namespace, name string, description ...byte) {
	m.imports.addName(namespace)
	m.imports.addName(name)
	m.imports.add(description...)
}

// ImportMemory imports the memory.
func (m *Module) ImportMemory(namespace, name string) { m.addImport(namespace, name, memoryKind, 0, 0) }

// ImportTable imports the table.
func (m *Module) ImportTable(namespace, name string) {
	m.addImport(namespace, name, tableKind, funcref, 0, 0)
}

// ExportTable defines the table, empty, and exports it.
func (m *Module) ExportTable(name string) {
	m.tables.add(funcref, 0, 0)
	m.exports.addName(name)
	m.exports.add(tableKind, 0)
}

// Import returns the index of a function, importing it if need be.
func (m *Module) Import(namespace, name string, s Signature) int {
	if index := slices.Index(m.imported, name); index >= 0 {
		return index
	}
	m.addImport(namespace, name, appendUnsigned([]byte{functionKind}, m.TypeIndex(s))...)
	m.imported = append(m.imported, name)
	m.functions++
	return m.functions - 1
}

// NextIndex returns the index of the next function to be defined.
func (m *Module) NextIndex() int { return m.functions }

// Define adds a function, and returns its index.
func (m *Module) Define(s Signature, code *Code) int {
	m.declarations.add(appendUnsigned(nil, m.TypeIndex(s))...)
	m.bodies = section{m.bodies.count + 1, code.appendTo(m.bodies.bytes)}
	m.functions++
	return m.functions - 1
}

// Export exports a function.
func (m *Module) Export(name string, function int) {
	m.exports.addName(name)
	m.exports.add(appendUnsigned([]byte{functionKind}, function)...)
}

// AppendToTable makes the module add functions to the end of the table when it
// is instantiated. It is the last thing to do before Encode.
func (m *Module) AppendToTable(functions []int) {
	const passiveFunctions, refNull, tableInit, tableGrow = 1, 0xD0, 12, 15
	segment := appendUnsigned([]byte{passiveFunctions, 0}, len(functions))
	for _, function := range functions {
		segment = appendUnsigned(segment, function)
	}
	m.elements.add(segment...)

	count := appendSigned([]byte{opI32Const}, len(functions))
	start := slices.Concat([]byte{refNull, funcref}, count, []byte{prefixMisc, tableGrow, 0, opI32Const, 0},
		count, []byte{prefixMisc, tableInit, 0, 0})
	m.start = m.Define(Signature{}, &Code{bytes: start})
}

// Encode returns the module in the binary format.
func (m *Module) Encode() []byte {
	var types section
	for _, s := range m.signatures {
		types.add(0x60)
		types.addName(s.Parameters)
		if s.Result == 0 {
			types.addName("")
		} else {
			types.bytes = append(types.bytes, 1, byte(s.Result))
		}
	}
	out := []byte("\x00asm\x01\x00\x00\x00")
	// The start section has a function's index where the others have a count.
	sections := [...]section{1: types, 2: m.imports, 3: m.declarations, 4: m.tables,
		7: m.exports, 8: {count: m.start}, 9: m.elements, 10: m.bodies}
	for id, s := range sections {
		if s.count > 0 {
			count := appendUnsigned(nil, s.count)
			out = appendUnsigned(append(out, byte(id)), len(count)+len(s.bytes))
			out = append(append(out, count...), s.bytes...)
		}
	}
	return out
}
