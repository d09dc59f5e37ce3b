package postlink

import (
	"slices"

	"wrenwasm/wasm/buildtools/gomirror"
)

// emptyBody is a Go function that only pops its return address.
var emptyBody = encode([]byte{1, 1, i32Type}, slices.Concat(reloadSP, []instruction{
	with(opLocalGet, spLocal), with(opI32Const, wordSize), op(opI32Add), with(opGlobalSet, spGlobal),
	with(opI32Const, 0), op(opEnd),
}))

// emptyTracer makes the functions that feed Go's execution tracer do nothing, in a program that has no way to start a
// trace. They are called only during one, but that is beyond what reach.go can show, so they return rather than trap.
func (m *module) emptyTracer(t *symbolTable) {
	if slices.ContainsFunc(t.symbols, func(s symbol) bool { return s.name == gomirror.StartTrace }) {
		return
	}
	for function, s := range t.symbols {
		if gomirror.FeedsTracer(s.name) {
			m.bodies[function] = emptyBody
		}
	}
}
