package postlink

import "bytes"

// pcHeaderMagic opens the runtime's pcHeader. Go changes it when it changes the format of the function tables.
const pcHeaderMagic = "\xf1\xff\xff\xff\x00\x00\x01\x08"

// A program counter is a function's place in the module's table, and in its low bits a point in that function.
const (
	firstTableIndex = 0x1000
	pointBits       = 16
	maxPoint        = 1<<pointBits - 1
)

// pcHeader mirrors the type in runtime/symtab.go. Offsets count from its own start.
type pcHeader struct {
	_                                            [len(pcHeaderMagic)]byte
	Functions                                    uint64
	_                                            [2]uint64
	NamesAt, UnitsAt, FilesAt, TablesAt, IndexAt uint64
}

type slice struct{ At, Length, Capacity uint64 }

// moduleData mirrors the start of moduledata in runtime/symtab.go.
type moduleData struct {
	Header                                      uint64
	Names, Units, Files, Tables, Records, Index slice
	Buckets, MinPC, MaxPC, Text                 uint64
	Bounds                                      [14]uint64
	Types, TypesEnd, ReadOnly, FuncData, End    uint64
	TextSections, TypeLinks, Itabs, Plugins     slice
	PluginPath                                  span
	Hashes, InitTasks                           slice
}

// indexEntry mirrors functab in runtime/symtab.go.
type indexEntry struct{ Entry, Record uint32 }

// record mirrors _func in runtime/runtime2.go. The offsets of its further tables follow it, and then those of its data.
type record struct {
	Entry, Name, Arguments, DeferReturn uint32
	FrameTable, FileTable, LineTable    uint32
	TableCount, Unit, FirstLine         uint32
	Kind, Flags, Padding, DataCount     uint8
}

// A symbol is what the runtime knows of a function.
type symbol struct {
	record
	name         string
	readsOwnName bool     // for the panic about a nil receiver
	oldPoints    []int    // if its points are renumbered
	tables       []uint32 // offsets into moduleData.Tables, with 0 for none
	data         []uint32 // offsets from moduleData.FuncData, with noData for none
}

func (s symbol) tableOf(kind int) uint32 {
	if kind < len(s.tables) {
		return s.tables[kind]
	}
	return 0
}

// hasOtherEntries reports whether the runtime may resume the function other than where a call returns.
func (s symbol) hasOtherEntries() bool {
	const isAssembly = 1 << 2
	return s.Flags&isAssembly != 0 || s.DeferReturn != 0
}

const noData = ^uint32(0)

// A symbolTable is the runtime's description of the module.
type symbolTable struct {
	moduleData
	address     uint64
	wrapperKind uint8
	symbols     []symbol // by the index of the body
}

func readSymbols(m *module) *symbolTable {
	var h pcHeader
	at := m.memory.find("the function table", []byte(pcHeaderMagic))
	m.memory.read(at, &h)
	t := &symbolTable{address: m.memory.find("moduledata", at, at+h.NamesAt), symbols: make([]symbol, len(m.bodies))}
	m.memory.read(t.address, &t.moduleData)
	expect(t.Tables.At == at+h.TablesAt && t.Records.At == at+h.IndexAt && t.Index.At == t.Records.At &&
		t.Index.Length == h.Functions+1 && h.Functions <= uint64(len(m.bodies)) && t.Types < t.TypesEnd && t.TypesEnd <= at &&
		t.Records.At < t.FuncData && t.FuncData < t.Buckets && t.Buckets < t.End, "moduledata has other fields")
	t.readRecords(m.memory)
	t.wrapperKind = t.symbols[t.named("runtime.deferreturn")].Kind
	return t
}

func (t *symbolTable) readRecords(m memory) {
	// The last entry only marks the end of the code.
	index := make([]indexEntry, t.Index.Length-1)
	m.read(t.Index.At, index)
	for _, entry := range index {
		var s symbol
		after := m.read(t.Records.At+uint64(entry.Record), &s.record)
		function, isFunction := t.functionAt(t.pcOf(entry.Entry))
		expect(isFunction && s.Entry == entry.Entry && s.TableCount <= tableKinds && s.DataCount <= dataKinds,
			"a function's record has other fields")
		s.tables, s.data = make([]uint32, s.TableCount), make([]uint32, s.DataCount)
		m.read(m.read(after, s.tables), s.data)
		name, _, _ := bytes.Cut(m.from(t.Names.At+uint64(s.Name)), []byte{0})
		s.name = string(name)
		t.symbols[function] = s
	}
}

func entryOf(function int) int64 { return int64(firstTableIndex+function) << pointBits }

// pcOf converts the offset by which the runtime's tables name a function.
func (t *symbolTable) pcOf(offset uint32) uint64 { return t.Text + uint64(offset)<<pointBits }

// functionAt returns the index of the body that a program counter lies in.
func (t *symbolTable) functionAt(pc uint64) (function int, ok bool) {
	index := pc>>pointBits - firstTableIndex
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
