package gomirror

// ModuleData is the linker's description of a module, whose fields differ between releases.
type ModuleData interface{ Sections() Sections }

// Sections says where things lie in a module's memory, in the same terms for every release.
type Sections struct {
	FunctionTables
	FuncData, End   uint64 // Buckets lies between them
	Types, TypesEnd uint64
	// The linker's closures stand side by side, somewhere between these two.
	BeforeClosures, AfterClosures uint64
	// ItabsNearClosures lists the tables of interfaces that may lie between them too.
	ItabsNearClosures Slice
	InitTasks         Slice
}

// FunctionTables is the part of ModuleData that all releases share, and the only part that the build rewrites.
//
//mirror:start runtime.moduledata
type FunctionTables struct {
	Header  uint64 `go:"pcHeader"`
	Names   Slice  `go:"funcnametab"`
	Units   Slice  `go:"cutab"`
	Files   Slice  `go:"filetab"`
	Tables  Slice  `go:"pctab"`
	Records Slice  `go:"pclntable"`
	Index   Slice  `go:"ftab"`
	Buckets uint64 `go:"findfunctab"`
	MinPC   uint64 `go:"minpc"`
	MaxPC   uint64 `go:"maxpc"`
	Text    uint64 `go:"text"`
}

// Here the types span all constants, with the closures and the tables of interfaces among them.
//
//mirror:only go1.26
//mirror:start runtime.moduledata
//mirror:text cmd/link/internal/ld/symtab.go groupSym("go:funcdesc", sym.SGOFUNC)
type moduleData126 struct {
	FunctionTables
	_         [14]uint64
	Types     uint64 `go:"types"`
	TypesEnd  uint64 `go:"etypes"`
	_         uint64
	FuncData  uint64 `go:"gofunc"`
	End       uint64 `go:"epclntab"`
	_         [2]Slice
	Itabs     Slice `go:"itablinks"`
	_         [8]uint64
	InitTasks Slice `go:"inittasks"`
}

func (d *moduleData126) Sections() Sections {
	return Sections{
		FunctionTables: d.FunctionTables, FuncData: d.FuncData, End: d.End, Types: d.Types, TypesEnd: d.TypesEnd,
		BeforeClosures: d.Types, AfterClosures: d.TypesEnd, ItabsNearClosures: d.Itabs, InitTasks: d.InitTasks,
	}
}

// Here the types have a section of their own, which ends with the tables of interfaces. The closures come next, so
// that nothing but the end of the types tells the last of those methods from the first closure.
//
//mirror:only go1.27
//mirror:start runtime.moduledata
//mirror:text cmd/link/internal/ld/data.go ldr.SetSymSect(ldr.LookupOrCreateSym("runtime.etypes", 0), sect) sect = createRelroSect(".go.func", sym.SGOFUNC)
//mirror:text runtime/iface.go p := md.types + md.itaboffset
type moduleData127 struct {
	FunctionTables
	_         uint64
	Variables uint64 `go:"noptrdata"`
	_         [12]uint64
	Types     uint64 `go:"types"`
	_         uint64
	TypesEnd  uint64 `go:"etypes"`
	_         [3]uint64
	FuncData  uint64 `go:"gofunc"`
	End       uint64 `go:"epclntab"`
	_         [11]uint64
	InitTasks Slice `go:"inittasks"`
}

func (d *moduleData127) Sections() Sections {
	return Sections{
		FunctionTables: d.FunctionTables, FuncData: d.FuncData, End: d.End, Types: d.Types, TypesEnd: d.TypesEnd,
		BeforeClosures: d.TypesEnd, AfterClosures: d.Variables, InitTasks: d.InitTasks,
	}
}
