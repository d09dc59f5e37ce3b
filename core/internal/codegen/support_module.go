package codegen

import (
	"wrenwasm/core/internal/assembler"
	"wrenwasm/core/internal/heap"
)

// supportText is the support module: what all of a VM's generated code shares.
// It is written in the folder routines, which textconst copies into
// text_generated.go. That has the symbols of support_layout.go, and "base" is the address
// of the VM's heap.State.
const supportText = importRoutines + barrierRoutines + controlRoutines + heapRoutines + fiberRoutines +
	primitiveRoutines + textRoutines + listRoutines + mapRoutines + randomRoutines

// functionSignature is that of all generated functions: (fp, budget) gives the
// result, or heap.Fail once control has to go back to the interpreter.
var functionSignature = assembler.Signature{
	Parameters: string([]byte{byte(assembler.I32), byte(assembler.I32)}),
	Result:     assembler.I64,
}

// These are shared by all tiers. The build's snapshot has them ready.
var (
	dialect  = assembler.NewDialect(symbols())
	routines = dialect.ParseRoutines(supportText)
)

// routineNamed returns nil if the support module has no such routine.
func routineNamed(name string) *assembler.Routine {
	for i := range routines {
		if routines[i].Name == name {
			return &routines[i]
		}
	}
	return nil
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
	for i := range routines {
		r := &routines[i]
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

// What counts as one instruction's work, or as several.
const (
	// routineWork is for any call to a routine or to Math. A routine's loops are
	// short and bounded, and it leaves longer work to Go, which charges for it.
	routineWork  = 24
	movesPerWork = 4
	bytesPerWork = 16
)

// call emits a call to a routine of the support module.
func (g *generator) call(name string) {
	g.work += routineWork
	g.callRarely(name)
}

// callRarely is call for a routine that exits, or that charges for itself.
func (g *generator) callRarely(name string) { g.Emit("call %", g.importRoutine(name)) }

func (g *generator) importRoutine(name string) int {
	r := routineNamed(name)
	return g.module.Import(namespaceOf(r), name, r.Signature)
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
	g.work += routineWork
	parameters := []byte{byte(assembler.F64), byte(assembler.F64)}[:arity]
	g.Emit("call %", g.module.Import("math", name, assembler.Signature{Parameters: string(parameters), Result: assembler.F64}))
}
