package postlink

import (
	"regexp"
	"slices"
)

// tracerEntry matches the functions through which the runtime feeds Go's execution tracer. None has a result.
var tracerEntry = regexp.MustCompile(`^runtime\.(traceLocker\.[A-Z]\w*|traceAdvance)$`)

// emptyBody is a Go function that only pops its return address.
var emptyBody = encode([]byte{1, 1, i32Type}, slices.Concat(reloadSP, []instruction{
	with(opLocalGet, spLocal), with(opI32Const, wordSize), op(opI32Add), with(opGlobalSet, spGlobal),
	with(opI32Const, 0), op(opEnd),
}))

// emptyTracer makes those functions do nothing, in a program that has no way to start a trace. They are called only
// during one, but that is beyond what reach.go can show, so they return rather than trap.
func (m *module) emptyTracer(t *symbolTable) {
	if slices.ContainsFunc(t.symbols, func(s symbol) bool { return s.name == "runtime.StartTrace" }) {
		return
	}
	for function, s := range t.symbols {
		if tracerEntry.MatchString(s.name) {
			m.bodies[function] = emptyBody
		}
	}
}
