package emit

import (
	"wrenwasm/core/internal/assembler"
	"wrenwasm/core/internal/codegen/support"
)

// What counts as one instruction's work, or as several.
const (
	// routineWork is for any call to a routine or to Math. A routine's loops are
	// short and bounded, and it leaves longer work to Go, which charges for it.
	routineWork  = 24
	movesPerWork = 4
	bytesPerWork = 16
)

// call emits a call to a routine of the support module.
func (g *Generator) call(name string) {
	g.work += routineWork
	g.callRarely(name)
}

// callRarely is call for a routine that exits, or that charges for itself.
func (g *Generator) callRarely(name string) { g.Emit("call %", g.importRoutine(name)) }

func (g *Generator) importRoutine(name string) int { return support.Import(g.module, name) }

// callMath emits a call to a function of the host's Math.
func (g *Generator) callMath(name string, arity int) {
	g.work += routineWork
	parameters := []byte{byte(assembler.F64), byte(assembler.F64)}[:arity]
	g.Emit("call %", g.module.Import("math", name, assembler.Signature{Parameters: string(parameters), Result: assembler.F64}))
}
