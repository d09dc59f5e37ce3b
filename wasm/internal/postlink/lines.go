package postlink

import (
	"bytes"
	"encoding/binary"
	"maps"
	"slices"
)

// pcHeaderMagic opens the runtime's pcHeader. Go changes it whenever it changes the layouts below.
const pcHeaderMagic = "\xf1\xff\xff\xff\x00\x00\x01\x08"

// pcHeader mirrors the type in runtime/symtab.go. Offsets count from its own start.
type pcHeader struct {
	_                                            [len(pcHeaderMagic)]byte
	Functions                                    uint64
	_                                            [2]uint64
	NamesAt, UnitsAt, FilesAt, TablesAt, IndexAt uint64
}

// functionRecord mirrors _func in runtime/runtime2.go. Its tables are offsets from TablesAt, with 0 for none.
// The offsets of DataTables more tables follow it.
type functionRecord struct {
	Entry, Name, Arguments, DeferReturn uint32
	FrameTable, FileTable, LineTable    uint32
	DataTables, Unit, FirstLine, Flags  uint32
}

// maxDataTables is far above what Go uses.
const maxDataTables = 16

// dropLineTables zeroes what maps Go's code to files and lines: a tenth of a gzipped module. Only tracebacks
// read it, and they go on naming their functions. It changes nothing unless it understands all that it finds.
func dropLineTables(memory []byte) {
	if bytes.Count(memory, []byte(pcHeaderMagic)) != 1 {
		return
	}
	original := memory[bytes.Index(memory, []byte(pcHeaderMagic)):]
	symbols := bytes.Clone(original)
	read := func(at uint64, into any) bool {
		_, err := binary.Decode(symbols[min(at, uint64(len(symbols))):], binary.LittleEndian, into)
		return err == nil
	}
	var h pcHeader
	if !read(0, &h) || !slices.IsSorted([]uint64{h.NamesAt, h.UnitsAt, h.FilesAt, h.TablesAt, h.IndexAt, uint64(len(symbols))}) {
		return
	}

	// Equal tables are shared, even between kinds.
	isNeeded := map[uint32]bool{}
	for i := range h.Functions {
		var index struct{ Entry, Record uint32 }
		var f functionRecord
		if !read(h.IndexAt+i*8, &index) {
			return
		}
		at := h.IndexAt + uint64(index.Record)
		if !read(at, &f) || f.Entry != index.Entry || f.DataTables > maxDataTables {
			return
		}
		needed := make([]uint32, f.DataTables)
		if !read(at+uint64(binary.Size(f)), needed) {
			return
		}
		for _, table := range append(needed, f.FrameTable) {
			isNeeded[table] = true
		}
		for _, table := range []uint32{f.FileTable, f.LineTable} {
			if !isNeeded[table] {
				isNeeded[table] = false
			}
		}
		f.FileTable, f.LineTable, f.Unit, f.FirstLine = 0, 0, 0, 0
		if _, err := binary.Encode(symbols[at:], binary.LittleEndian, f); err != nil {
			return
		}
	}

	end := h.IndexAt
	for _, table := range slices.Backward(slices.Sorted(maps.Keys(isNeeded))) {
		start := h.TablesAt + uint64(table)
		if start > end {
			return
		}
		if !isNeeded[table] {
			clear(symbols[start:end])
		}
		end = start
	}
	copy(original, symbols)
}
