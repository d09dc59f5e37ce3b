package postlink

import (
	"bytes"

	"wrenwasm/wasm/buildtools/gomirror"
)

const maxPoint = 1<<gomirror.PointBits - 1

var pcHeaderStart = gomirror.PCHeaderStart{Magic: gomirror.PCHeaderMagic, PointSize: gomirror.PointSize, WordSize: wordSize}

// A symbol is what the runtime knows of a function.
type symbol struct {
	gomirror.Record
	name         string
	readsOwnName bool     // for the panic about a nil receiver
	oldPoints    []int    // if its points are renumbered
	tables       []uint32 // offsets into Tables, with 0 for none
	data         []uint32 // offsets from FuncData, with noData for none
}

func (s symbol) tableOf(kind int) uint32 {
	if kind < len(s.tables) {
		return s.tables[kind]
	}
	return 0
}

// hasOtherEntries reports whether the runtime may resume the function other than where a call returns.
func (s symbol) hasOtherEntries() bool {
	return s.Flags&gomirror.IsAssembly != 0 || s.DeferReturn != 0
}

const noData = ^uint32(0)

// A symbolTable is the runtime's description of the module.
type symbolTable struct {
	gomirror.Sections
	address     uint64
	wrapperKind uint8
	symbols     []symbol // by the index of the body
}

func readSymbols(m *module) *symbolTable {
	data := gomirror.NewModuleData(m.goVersion())
	expect(data != nil, "that version is not known")
	var h gomirror.PCHeader
	at := m.memory.find("the function table", pcHeaderStart)
	m.memory.read(at, &h)
	t := &symbolTable{address: m.memory.find("moduledata", at, at+h.NamesAt), symbols: make([]symbol, len(m.bodies))}
	m.memory.read(t.address, data)
	t.Sections = data.Sections()
	expect(t.Tables.At == at+h.TablesAt && t.Records.At == at+h.IndexAt && t.Index.At == t.Records.At &&
		t.Index.Length == h.Functions+1 && h.Functions <= uint64(len(m.bodies)) && t.Types < t.TypesEnd && (t.TypesEnd <= at || t.End <= t.Types) &&
		t.Records.At < t.FuncData && t.FuncData < t.Buckets && t.Buckets < t.End, "moduledata has other fields")
	t.readRecords(m.memory)
	t.wrapperKind = t.symbols[t.named(gomirror.AnyWrapper)].Kind
	return t
}

func (t *symbolTable) readRecords(m memory) {
	// The last entry only marks the end of the code.
	index := make([]gomirror.IndexEntry, t.Index.Length-1)
	m.read(t.Index.At, index)
	for _, entry := range index {
		var s symbol
		after := m.read(t.Records.At+uint64(entry.Record), &s.Record)
		function, isFunction := t.functionAt(t.pcOf(entry.Entry))
		expect(isFunction && s.Entry == entry.Entry && s.TableCount <= gomirror.LastTable+1 && s.DataCount <= gomirror.LastData+1,
			"a function's record has other fields")
		s.tables, s.data = make([]uint32, s.TableCount), make([]uint32, s.DataCount)
		m.read(m.read(after, s.tables), s.data)
		name, _, _ := bytes.Cut(m.from(t.Names.At+uint64(s.Name)), []byte{0})
		s.name = string(name)
		t.symbols[function] = s
	}
}

func entryOf(function int) int64 {
	return int64(gomirror.FirstTableIndex+function) << gomirror.PointBits
}

// pcOf converts the offset by which the runtime's tables name a function.
func (t *symbolTable) pcOf(offset uint32) uint64 { return t.Text + uint64(offset)<<gomirror.PointBits }

// functionAt returns the index of the body that a program counter lies in.
func (t *symbolTable) functionAt(pc uint64) (function int, ok bool) {
	index := pc>>gomirror.PointBits - gomirror.FirstTableIndex
	return int(index), index < uint64(len(t.symbols))
}

// named returns the index of a function's body.
func (t *symbolTable) named(name string) int {
	for function, s := range t.symbols {
		if s.name == name {
			return function
		}
	}
	panic(unknownLayout("there is no function " + name))
}
