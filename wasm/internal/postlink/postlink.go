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
//  1. recover.go recovers the control-flow graph. Only the points where Go's runtime can resume stay entries.
//  2. switches.go turns each dense tree of comparisons, Go's only form of switch, into a br_table.
//  3. loops.go nests the cycles. A loop that can be resumed in its middle gets a dispatcher in front, which
//     tests pc. Paths around the loop that meet no call go straight to its header instead.
//  4. emit.go writes blocks, loops and direct branches, and peephole.go shortens the straight-line code.
//
// Function indexes, return addresses and frames do not change, so Go's stack maps and tracebacks and the name
// section stay right. A function of any other shape is copied as it is.
//
// It also joins the data segments, of which Go's linker writes tens of thousands (data.go), and drops a large
// index that Go can do without (buckets.go). From a module linked with -s, which has no name section, it drops the
// files and lines of Go's tracebacks as well (lines.go).
package postlink

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
)

const (
	header        = "\x00asm\x01\x00\x00\x00"
	customSection = 0
	codeSection   = 10
	dataSection   = 11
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
	sections, ok := readSections(module)
	if !ok {
		return nil, stats, errMalformed
	}
	out := []byte(header)
	hasNames := slices.ContainsFunc(sections, section.isNames)
	segmentsAreIndexed := slices.ContainsFunc(sections, func(s section) bool { return s.id == dataCountSection })
	for _, s := range sections {
		switch {
		case s.id == codeSection:
			if s.content, ok = rewriteCode(s.content, &stats); !ok {
				return nil, stats, errMalformed
			}
		case s.id == dataSection && !segmentsAreIndexed:
			s.content = rewriteData(s.content, !hasNames)
		}
		out = appendSized(append(out, s.id), s.content)
	}
	return out, stats, nil
}

type section struct {
	id      byte
	content []byte
}

func (s section) isNames() bool {
	r := reader{rest: s.content}
	return s.id == customSection && string(r.sized()) == "name"
}

func readSections(module []byte) (sections []section, ok bool) {
	rest, ok := bytes.CutPrefix(module, []byte(header))
	r := reader{rest: rest}
	for ok && len(r.rest) > 0 {
		sections = append(sections, section{r.byte(), r.sized()})
	}
	return sections, ok && !r.failed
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
