// Package postlink rewrites a WebAssembly reactor linked by Go so that it is smaller, and starts and runs faster.
//
// Finish takes it through these stages. Each relies on how Go lays things out, which package gomirror
// knows for some releases. Any other is refused (version.go).
//
//  1. snapshot.go runs the start-up, and keeps the memory that results.
//  2. reach.go finds the functions that can still run. The others become a trap. tracer.go helps it.
//  3. tables.go cuts the runtime's function tables (symbols.go) down to what it needs, and fields.go its types.
//  4. Each function is rewritten, as follows.
//
// Go must be able to leave a function at any call and enter it there again, because growing a stack, collecting
// and recovering all unwind the WebAssembly stack. So its back end gives every function this shape, where the
// parameter pc names a basic block, and uses it for ordinary jumps too:
//
//	block $unwind
//	  loop $jump
//	    block ... block  (br_table pc)  end  <basic block 0>  end  <basic block 1> ...
//	  end                                    a jump is "pc = N; br $jump"
//	end
//
// Every jump costs an indirect branch, and an engine sees neither the real loops nor which values are live. So:
//
//  1. recover.go recovers the control-flow graph. Only the points where Go's runtime can resume stay entries.
//  2. switches.go turns each dense tree of comparisons, Go's only form of switch, into a br_table.
//  3. loops.go nests the cycles. A loop that can be resumed in its middle gets a dispatcher in front, which
//     tests pc. Paths around the loop that meet no call go straight to its header instead.
//  4. emit.go writes blocks, loops and direct branches.
//  5. calls.go shortens calls and nil checks, and peephole.go the straight-line code.
//
// Function indexes, return addresses and frames do not change, so Go's stack maps and the name section stay right.
// A module that has a name section, since it was linked without -s, also keeps the lines of its tracebacks.
package postlink

import (
	"slices"

	"wrenwasm/wasm/buildtools/gomirror"
)

// Stats counts what Finish found and did.
type Stats struct {
	Functions int // with a body
	Removed   int
	Rewritten int // with their control flow recovered
	Switches  int // comparison trees that became tables
}

// trapBody has no locals.
var trapBody = []byte{0, opUnreachable, opEnd}

// Finish returns a module that behaves as the given one does after its start-up.
func Finish(file []byte) (finished []byte, stats Stats, err error) {
	m, err := readModule(file)
	if err != nil {
		return nil, stats, err
	}
	defer func() {
		switch reason := recover().(type) {
		case nil:
		case unknownLayout:
			err = reason.errorFor(m.goVersion())
		default:
			panic(reason)
		}
	}()

	t := readSymbols(m)
	if err := m.takeSnapshot(t); err != nil {
		return nil, stats, err
	}
	m.emptyTracer(t)
	reach := findReach(m, t)
	keepsLines := m.custom("name") != nil
	m.dropFieldNames(t)
	stats = m.rewriteCode(t, reach, keepsLines)
	t.dropBuckets(m.memory)
	if !keepsLines {
		t.compact(m.memory, reach.isLive)
	}
	return m.encode(), stats, nil
}

func (m *module) rewriteCode(t *symbolTable, reach reach, keepsLines bool) Stats {
	stats := Stats{Functions: len(m.bodies)}
	sigpanic := with(opCall, int64(m.imports+t.named(gomirror.FailedNilCheck)))
	calleeName := func(in instruction) string {
		if function := int(in.operand) - m.imports; in.op == opCall && function >= 0 {
			return t.symbols[function].name
		}
		return ""
	}
	endsBlock := func(call instruction) bool { return gomirror.NeverReturns(calleeName(call)) }
	locals, functions := make([][]byte, len(m.bodies)), make([][]instruction, len(m.bodies))
	for i, body := range m.bodies {
		if !reach.isLive[i] {
			m.bodies[i] = trapBody
			stats.Removed++
			continue
		}
		var code []instruction
		if locals[i], code = decodeBody(body); !hasPrefix(code, reloadSP...) {
			// Exports and some assembly have conventions of their own.
			continue
		}
		t.symbols[i].readsOwnName = slices.ContainsFunc(code, func(in instruction) bool { return calleeName(in) == gomirror.NilReceiverPanic })
		locals[i] = addLocals(locals[i], code)
		if p, ok := parse(code, parsing{resumesBeforeCalls: t.symbols[i].hasOtherEntries(), neverReturns: endsBlock}); ok {
			if !keepsLines && !reach.isPinned[i] && t.canRenumber(i) {
				t.symbols[i].oldPoints = p.renumber(i, t.describer(m.memory, t.symbols[i]))
			}
			g := p.graph()
			g.threadJumps()
			stats.Switches += g.recoverSwitches()
			stats.Rewritten++
			if code = emit(g.nest(g.reachable(), nil)); !keepsLines {
				code = shareNilChecks(code, sigpanic)
			}
		}
		functions[i] = code
	}
	expect(stats.Rewritten > (stats.Functions-stats.Removed)*3/4, "its functions have another shape")

	movePushes(functions, m.imports)
	for i, code := range functions {
		if code != nil {
			m.bodies[i] = encode(locals[i], shareEntry(shorten(code), i))
		}
	}
	return stats
}

// decodeBody returns the declarations of a function's locals, and its code.
func decodeBody(body []byte) (locals []byte, code []instruction) {
	r := reader{rest: body}
	for groups := r.unsigned(); groups > 0 && !r.failed; groups-- {
		r.unsigned()
		r.byte()
	}
	locals = body[:len(body)-len(r.rest)]
	code, ok := decode(&r)
	expect(ok, "it uses an unknown instruction")
	return locals, code
}
