package gomirror

// A program counter is a function's place in the module's table, and in its low bits a point in that function.
const (
	FirstTableIndex = 0x1000 //mirror:text cmd/link/internal/wasm/asm.go const funcValueOffset = %#x
	PointBits       = 16     //mirror:text cmd/link/internal/wasm/asm.go int64(funcValueOffset+va/abi.MINFUNC)<<%d)
)

// The globals that hold Go's registers.
const (
	SPGlobal        = 0 //mirror:text cmd/internal/obj/wasm/wasmobj.go REG_SP - MINREG: {true, %d}
	GoroutineGlobal = 2 //mirror:text cmd/internal/obj/wasm/wasmobj.go REG_g - MINREG: {true, %d}
)

// These open the PCHeader. Go changes the magic number when it changes the format of the function tables.
const (
	PCHeaderMagic = 0xfffffff1 //mirror:value internal/abi.CurrentPCLnTabMagic
	PointSize     = 1          //mirror:value internal/goarch.PCQuantum
	WordSize      = 8          //mirror:value internal/goarch.PtrSize
)

// PCHeaderStart is the same in every module, so that the function tables can be found by it.
//
//mirror:start runtime.pcHeader
type PCHeaderStart struct {
	Magic     uint32 `go:"magic"`
	_         [2]uint8
	PointSize uint8 `go:"minLC"`
	WordSize  uint8 `go:"ptrSize"`
}

// A PCHeader opens the function tables. Offsets count from its own start.
//
//mirror:whole runtime.pcHeader
type PCHeader struct {
	PCHeaderStart
	Functions uint64 `go:"nfunc"`
	_         [2]uint64
	NamesAt   uint64 `go:"funcnameOffset"`
	_         [2]uint64
	TablesAt  uint64 `go:"pctabOffset"`
	IndexAt   uint64 `go:"pclnOffset"`
}

// An IndexEntry leads from a function's entry to its Record. The runtime searches them in order, starting where a
// bucket says.
//
//mirror:whole runtime.functab
//mirror:text runtime/symtab.go for datap.ftab[idx+1].entryoff <= pcOff { idx++ }
type IndexEntry struct {
	Entry  uint32 `go:"entryoff"`
	Record uint32 `go:"funcoff"`
}

// A Record describes a function. The offsets of its further tables follow it, and then those of its data.
//
//mirror:whole runtime._func
type Record struct {
	Entry       uint32 `go:"entryOff"`
	Name        uint32 `go:"nameOff"`
	Arguments   uint32 `go:"args"`
	DeferReturn uint32 `go:"deferreturn"`
	FrameTable  uint32 `go:"pcsp"`
	FileTable   uint32 `go:"pcfile"`
	LineTable   uint32 `go:"pcln"`
	TableCount  uint32 `go:"npcdata"`
	Unit        uint32 `go:"cuOffset"`
	FirstLine   uint32 `go:"startLine"`
	Kind        uint8  `go:"funcID"`
	Flags       uint8  `go:"flag"`
	_           uint8
	DataCount   uint8 `go:"nfuncdata"`
}

// IsAssembly is one of a Record's flags.
const IsAssembly = 1 << 2 //mirror:value internal/abi.FuncFlagAsm

// The kinds of a function's tables, and of its data. Those left out serve only asynchronous preemption and the
// tracer, which WebAssembly lacks, and the arguments that a traceback prints. A further kind would show in the module.
const (
	StackMapTable    = 1 //mirror:value internal/abi.PCDATA_StackMapIndex
	InliningTable    = 2 //mirror:value internal/abi.PCDATA_InlTreeIndex
	PanicBoundsTable = 4 //mirror:value internal/abi.PCDATA_PanicBounds
	LastTable        = 4 //mirror:value internal/abi.PCDATA_PanicBounds

	ArgumentMaps = 0 //mirror:value internal/abi.FUNCDATA_ArgsPointerMaps
	LocalMaps    = 1 //mirror:value internal/abi.FUNCDATA_LocalsPointerMaps
	StackObjects = 2 //mirror:value internal/abi.FUNCDATA_StackObjects
	InliningTree = 3 //mirror:value internal/abi.FUNCDATA_InlTree
	OpenDefers   = 4 //mirror:value internal/abi.FUNCDATA_OpenCodedDeferInfo
	LastData     = 7 //mirror:value internal/abi.FUNCDATA_WrapInfo
)

// OpenDefersLength is how many numbers of varying length say where a frame keeps which defers are due, and their closures.
//
//mirror:text runtime/panic.go deferBitsOffset, fd := readvarintUnsafe(fd)
//mirror:text runtime/panic.go slotsOffset, fd := readvarintUnsafe(fd) p.retpc = fn.entry() + uintptr(fn.deferreturn)
const OpenDefersLength = 2

// StackMaps is followed by so many maps, each of whole bytes.
//
//mirror:start runtime.stackmap
//mirror:text runtime/symtab.go addb(&stkmap.bytedata[0], uintptr(n*((stkmap.nbit+7)>>3)))
type StackMaps struct {
	Count uint32 `go:"n"`
	Bits  uint32 `go:"nbit"`
}

// A StackObject is one of a list that a word with its length opens. It can move, since nothing in it is relative to itself.
//
//mirror:whole runtime.stackObjectRecord
//mirror:text runtime/stack.go mod.rodata + uintptr(r.gcdataoff)
type StackObject struct{ _ [4]uint32 }

// An InlinedCall is an element of the inlining tree.
//
//mirror:whole runtime.inlinedCall
type InlinedCall struct {
	Kind      uint8 `go:"funcID"`
	_         [3]uint8
	Name      uint32 `go:"nameOff"`
	ParentPC  uint32 `go:"parentPc"`
	FirstLine uint32 `go:"startLine"`
}
