// Package postlink rewrites a WebAssembly module linked by Go so that it runs and starts faster.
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
// Every jump costs an indirect branch, and an engine sees neither the real loops nor which values are live.
// Optimize takes each function through these steps:
//
//  1. graph.go recovers the control-flow graph. Only the points where Go's runtime can resume stay entries.
//  2. switches.go turns each dense tree of comparisons, Go's only form of switch, into a br_table.
//  3. loops.go nests the cycles. A loop that can be resumed in its middle gets a dispatcher in front, which
//     tests pc. Paths around the loop that meet no call go straight to its header instead.
//  4. emit.go writes blocks, loops and direct branches, and peephole.go shortens the straight-line code.
//
// It also joins the data segments (data.go), of which Go's linker writes tens of thousands.
//
// Function indexes, return addresses, frames and memory contents do not change, so Go's stack maps and
// tracebacks and the name section stay right. A function of any other shape is copied as it is.
package postlink

import (
	"bytes"
	"encoding/binary"
	"errors"
)

const (
	header      = "\x00asm\x01\x00\x00\x00"
	codeSection = 10
	dataSection = 11
	// A module with this section refers to data segments by index.
	dataCountSection = 12
)

var errMalformed = errors.New("not a well-formed WebAssembly module")

// Stats counts what Optimize found and did.
type Stats struct {
	Functions int // with a body
	Rewritten int
	Switches  int // comparison trees that became tables
}

// Optimize returns a module that behaves as the given one does.
func Optimize(module []byte) ([]byte, Stats, error) {
	var stats Stats
	sections, ok := bytes.CutPrefix(module, []byte(header))
	if !ok {
		return nil, stats, errMalformed
	}
	out := []byte(header)
	segmentsAreIndexed := false
	for r := (reader{rest: sections}); len(r.rest) > 0; {
		id, content := r.byte(), r.sized()
		switch {
		case r.failed:
			return nil, stats, errMalformed
		case id == codeSection:
			if content, ok = rewriteCode(content, &stats); !ok {
				return nil, stats, errMalformed
			}
		case id == dataCountSection:
			segmentsAreIndexed = true
		case id == dataSection && !segmentsAreIndexed:
			content = joinSegments(content)
		}
		out = appendSized(append(out, id), content)
	}
	return out, stats, nil
}

func rewriteCode(section []byte, stats *Stats) ([]byte, bool) {
	r := reader{rest: section}
	count := r.unsigned()
	out := binary.AppendUvarint(nil, count)
	for ; count > 0 && !r.failed; count-- {
		stats.Functions++
		out = appendSized(out, rewriteFunction(r.sized(), stats))
	}
	return out, !r.failed && len(r.rest) == 0
}

func rewriteFunction(body []byte, stats *Stats) []byte {
	r := reader{rest: body}
	for groups := r.unsigned(); groups > 0 && !r.failed; groups-- {
		r.unsigned()
		r.byte()
	}
	locals := bytes.Clone(body[:len(body)-len(r.rest)])
	code, ok := decode(&r)
	if !ok {
		return body
	}
	g, ok := recoverGraph(code)
	if !ok {
		return body
	}
	g.threadJumps()
	stats.Switches += g.recoverSwitches()
	stats.Rewritten++
	return encode(locals, shorten(emit(g.nest(g.reachable(), nil))))
}
