package codegen

import (
	"sync"

	"wrenwasm/core/internal/assembler"
	"wrenwasm/core/internal/heap"
)

// supportText is the support module: what all of a VM's generated code shares.
// It is written in the assembler package's dialect, with the symbols of
// layout.go, and "base" is the address of the VM's heap.State. It is not an
// embedded file because package embed would add 56 KB and system calls.
const supportText = controlRoutines + heapRoutines + primitiveRoutines

// functionSignature is that of all generated functions: (fp, budget) gives the
// result, or heap.Fail once control has to go back to the interpreter.
var functionSignature = assembler.Signature{
	Parameters: string([]byte{byte(assembler.I32), byte(assembler.I32)}),
	Result:     assembler.I64,
}

// shared is what all tiers have in common. It is made when first needed, which
// keeps it out of start-up.
var shared struct {
	once     sync.Once
	dialect  *assembler.Dialect
	routines []assembler.Routine
	byName   map[string]*assembler.Routine
}

func prepareShared() {
	shared.once.Do(func() {
		shared.dialect = assembler.NewDialect(symbols())
		shared.routines = shared.dialect.ParseRoutines(supportText)
		shared.byName = make(map[string]*assembler.Routine, len(shared.routines))
		for i := range shared.routines {
			shared.byName[shared.routines[i].Name] = &shared.routines[i]
		}
	})
}

func newModule() *assembler.Module {
	m := &assembler.Module{}
	m.TypeIndex(functionSignature)
	m.ImportMemory("wren", "memory")
	return m
}

// supportModule returns a VM's first module, which owns the table.
func supportModule(state heap.Addr) []byte {
	m := newModule()
	m.ExportTable("table")
	var table []int
	for i := range shared.routines {
		r := &shared.routines[i]
		if r.IsImport() {
			m.Import(namespaceOf(r), r.Name, r.Signature)
			continue
		}
		index := m.Define(r.Signature, r.Assemble(int(state)))
		m.Export(r.Name, index)
		if r.Name == "interpret" {
			table = append(table, index)
		}
	}
	m.AppendToTable(table)
	return m.Encode()
}

// call emits a call to a routine of the support module.
func (g *generator) call(name string) {
	r := shared.byName[name]
	g.Emit("call %", g.module.Import(namespaceOf(r), name, r.Signature))
}

func namespaceOf(r *assembler.Routine) string {
	switch r.Name {
	case "code_call":
		return "wren"
	case "call_foreign":
		return "host"
	}
	return "support"
}

// callMath emits a call to a function of the host's Math.
func (g *generator) callMath(name string, arity int) {
	parameters := []byte{byte(assembler.F64), byte(assembler.F64)}[:arity]
	g.Emit("call %", g.module.Import("math", name, assembler.Signature{Parameters: string(parameters), Result: assembler.F64}))
}
