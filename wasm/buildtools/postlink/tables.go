package postlink

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"

	"wrenwasm/wasm/buildtools/gomirror"
)

// dropBuckets zeroes findfunctab, which is a fifth of a module. It only says where a linear search for a function
// may begin, and beginning at zero takes microseconds, when Go scans or grows a stack.
func (t *symbolTable) dropBuckets(m memory) { clear(m.bytes(between(t.Buckets, t.End))) }

// compact rewrites the function tables with only the functions that are kept, and of those only what it takes to
// collect, to move a stack, to recover, and to name the package in a traceback.
func (t *symbolTable) compact(m memory, isKept []bool) {
	// The runtime caches lookups by a table's offset, so the new offsets start where the old ones end.
	firstOffset := t.Tables.Length
	names, tables, data := pool{content: []byte{0}}, pool{}, pool{}
	addTable := func(table valueTable) uint32 {
		if len(table) == 0 {
			return 0
		}
		return uint32(firstOffset) + tables.add(table.encode(), 1)
	}

	var index []gomirror.IndexEntry
	var records []byte
	for function, old := range t.symbols {
		if old.name == "" || !isKept[function] {
			continue
		}
		s := symbol{Record: old.Record, tables: make([]uint32, gomirror.LastTable+1), data: slices.Repeat([]uint32{noData}, gomirror.LastData+1)}
		s.FileTable, s.LineTable, s.Unit, s.FirstLine = 0, 0, 0, 0
		s.Name = names.add(append([]byte(old.shownName()), 0), 1)
		frames := t.table(m, old.FrameTable)
		if old.oldPoints != nil {
			frames = frames.renumberedFrames(old.oldPoints)
		}
		s.FrameTable = addTable(frames)
		for _, kind := range []int{gomirror.StackMapTable, gomirror.PanicBoundsTable} {
			table := t.table(m, old.tableOf(kind))
			if old.oldPoints != nil && table != nil {
				table = table.renumberedCalls(old.oldPoints)
			}
			s.tables[kind] = addTable(table)
		}
		if t.keepsInlining(old) {
			s.tables[gomirror.InliningTable] = addTable(t.table(m, old.tables[gomirror.InliningTable]))
		}
		for kind, offset := range old.data {
			if offset != noData && kind <= gomirror.OpenDefers && (kind != gomirror.InliningTree || t.keepsInlining(old)) {
				s.data[kind] = data.add(t.data(m, old, kind))
			}
		}
		s.tables, s.data = trimmed(s.tables, 0), trimmed(s.data, noData)
		s.TableCount, s.DataCount = uint32(len(s.tables)), uint8(len(s.data))
		index = append(index, gomirror.IndexEntry{Entry: s.Entry, Record: uint32(len(records))})
		records = append(records, packed(s.Record, s.tables, s.data)...)
	}
	var last gomirror.IndexEntry
	m.read(t.Index.At+(t.Index.Length-1)*sizeOf(last), &last)
	index = append(index, gomirror.IndexEntry{Entry: last.Entry})

	indexSize := sizeOf(index)
	m.replace(between(t.Names.At, t.Tables.At), names.content)
	// Offset 0 must have an address, so the tables go as high as they can.
	tablesAt := t.Index.At - uint64(len(tables.content))
	expect(t.Tables.At <= tablesAt && firstOffset <= tablesAt, "too little lies below the function tables")
	clear(m.bytes(between(t.Tables.At, tablesAt)))
	m.replace(between(tablesAt, t.Index.At), tables.content)
	m.replace(between(t.Index.At, t.FuncData), append(packed(index), records...))
	m.replace(between(t.FuncData, t.Buckets), data.content)
	sliceOf := func(at uint64, length int) gomirror.Slice {
		return gomirror.Slice{At: at, Length: uint64(length), Capacity: uint64(length)}
	}
	t.Tables = sliceOf(tablesAt-firstOffset, int(firstOffset)+len(tables.content))
	t.Records = sliceOf(t.Index.At+indexSize, len(records))
	t.Index = sliceOf(t.Index.At, len(index))
	copy(m.from(t.address), packed(t.FunctionTables))
}

// keepsInlining reports whether recover, which looks through wrappers, must see what is inlined into the function.
func (t *symbolTable) keepsInlining(s symbol) bool {
	return s.Kind == t.wrapperKind && s.tableOf(gomirror.InliningTable) != 0
}

// shownName is what a traceback calls a function: its package, which is also how the scheduler tells its own
// goroutines from the program's. The function's index, which engines show, is the same in a module with names.
func (s symbol) shownName() string {
	if s.readsOwnName {
		return s.name
	}
	path, _, _ := strings.Cut(s.name, ".")
	return path + ".?"
}

// A valueTable has a value for each point of a function. In memory it is a list of changes, each with how many
// points it lasts.
type valueTable []int64

const noValue = -1

func (t *symbolTable) table(m memory, offset uint32) (table valueTable) {
	if offset == 0 {
		return nil
	}
	r := reader{rest: m.from(t.Tables.At + uint64(offset))}
	for value := int64(noValue); ; {
		zigzag := r.unsigned()
		if zigzag == 0 && table != nil {
			return table
		}
		value += int64(zigzag>>1) ^ -int64(zigzag&1)
		points := r.unsigned()
		expect(points > 0 && points <= maxPoint, "a table of values has another format")
		table = append(table, slices.Repeat([]int64{value}, int(points))...)
	}
}

func (table valueTable) at(point int) int64 {
	if table == nil {
		return noValue
	}
	return table[min(point, len(table)-1)]
}

// encode makes the last value last for ever, so that functions of different lengths can share a table.
func (table valueTable) encode() (out []byte) {
	for before := int64(noValue); ; {
		value := table[0]
		out = binary.AppendVarint(out, value-before)
		points := slices.IndexFunc(table, func(other int64) bool { return other != value })
		if points < 0 {
			return append(binary.AppendUvarint(out, maxPoint), 0)
		}
		out, table, before = binary.AppendUvarint(out, uint64(points)), table[points:], value
	}
}

// data returns one kind of a function's data, and its alignment.
func (t *symbolTable) data(m memory, s symbol, kind int) (content []byte, alignment int) {
	at := t.FuncData + uint64(s.data[kind])
	switch kind {
	case gomirror.ArgumentMaps, gomirror.LocalMaps:
		var maps gomirror.StackMaps
		end := m.read(at, &maps) + uint64(maps.Count)*uint64((maps.Bits+7)/8)
		return m.bytes(between(at, end)), 4
	case gomirror.StackObjects:
		return m.bytes(span{at, wordSize + m.word(at)*sizeOf(gomirror.StackObject{})}), wordSize
	case gomirror.InliningTree:
		// A call comes after the one that it is inlined into.
		calls := make([]gomirror.InlinedCall, slices.Max(t.table(m, s.tables[gomirror.InliningTable]))+1)
		m.read(at, calls)
		for i := range calls {
			calls[i].Name, calls[i].FirstLine = 0, 0
		}
		return packed(calls), 4
	default:
		r := reader{rest: m.from(at)}
		for range gomirror.OpenDefersLength {
			content = binary.AppendUvarint(content, r.unsigned())
		}
		return content, 1
	}
}

func trimmed(offsets []uint32, none uint32) []uint32 {
	for len(offsets) > 0 && offsets[len(offsets)-1] == none {
		offsets = offsets[:len(offsets)-1]
	}
	return offsets
}

// A pool holds each distinct item once.
type pool struct {
	content []byte
	offsets map[string]uint32
}

func (p *pool) add(item []byte, alignment int) uint32 {
	if offset, ok := p.offsets[string(item)]; ok && int(offset)%alignment == 0 {
		return offset
	}
	if p.offsets == nil {
		p.offsets = map[string]uint32{}
	}
	p.content = append(p.content, bytes.Repeat([]byte{0}, -len(p.content)&(alignment-1))...)
	p.offsets[string(item)] = uint32(len(p.content))
	p.content = append(p.content, item...)
	return p.offsets[string(item)]
}
