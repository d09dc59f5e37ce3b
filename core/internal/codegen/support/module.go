// Package support is what all generated code shares.
//
// The routines, in the folder of that name, become a VM's first module, which
// also owns the table through which generated functions call each other.
// layout.go names the offsets and constants that routines and generated code may
// use, each taken from its definition in Go. protocol.go numbers the ways in
// which they ask Go for something, and in which they exit.
//
// Nothing here depends on a script. The package reads the layouts of heap and
// interp, but must not call into a VM or know how code is generated.
package support

import (
	"wrenwasm/core/internal/assembler"
	"wrenwasm/core/internal/heap"
)

// supportText is the support module: what all of a VM's generated code shares.
// It is written in the folder routines, which textconst copies into
// text_generated.go. That has the symbols of layout.go, and "base" is the address
// of the VM's heap.State.
const supportText = importRoutines + barrierRoutines + controlRoutines + heapRoutines + fiberRoutines +
	primitiveRoutines + textRoutines + listRoutines + mapRoutines + randomRoutines

// FunctionSignature is that of all generated functions: (fp, budget) gives the
// result, or heap.Fail once control has to go back to the interpreter.
var FunctionSignature = assembler.Signature{
	Parameters: string([]byte{byte(assembler.I32), byte(assembler.I32)}),
	Result:     assembler.I64,
}

// These are shared by all tiers. The build's snapshot has them ready.
var (
	dialect  = assembler.NewDialect(symbols())
	routines = dialect.ParseRoutines(supportText)
)

// RoutineNamed returns nil if the support module has no such routine.
func RoutineNamed(name string) *assembler.Routine {
	for i := range routines {
		if routines[i].Name == name {
			return &routines[i]
		}
	}
	return nil
}

// Import adds a routine to a module's imports, and returns its index there.
func Import(m *assembler.Module, name string) int {
	r := RoutineNamed(name)
	return m.Import(namespaceOf(r), name, r.Signature)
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

// NewCode starts the body of a generated function, which may use the symbols of layout.go.
func NewCode(state heap.Addr) *assembler.Code {
	code := dialect.NewCode(len(FunctionSignature.Parameters))
	code.Base = int(state)
	return code
}

// NewModule starts a module over the VM's memory.
func NewModule() *assembler.Module {
	m := &assembler.Module{}
	m.TypeIndex(FunctionSignature)
	m.ImportMemory("wren", "memory")
	return m
}

// Module returns a VM's first module, which owns the table.
func Module(state heap.Addr) []byte {
	m := NewModule()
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
