package postlink

import "slices"

var (
	reloadSP = []instruction{with(opGlobalGet, spGlobal), with(opLocalSet, spLocal)}
	// makeRoomForReturnAddress opens every call of a Go function.
	makeRoomForReturnAddress = []instruction{
		with(opLocalGet, spLocal), with(opI32Const, 8), op(opI32Sub),
		with(opLocalTee, spLocal), with(opGlobalSet, spGlobal),
	}
	unwindIfAsked = with(opBrIf, unwindLabel)
)

func hasPrefix(code []instruction, prefix ...instruction) bool {
	return len(code) >= len(prefix) && slices.Equal(code[:len(prefix)], prefix)
}

func hasSuffix(code []instruction, suffix ...instruction) bool {
	return len(code) >= len(suffix) && slices.Equal(code[len(code)-len(suffix):], suffix)
}

// A parser reads a function of the shape drawn in the package comment.
// A segment is the code that follows one of the blocks around the br_table.
type parser struct {
	parsing
	code               []instruction // not yet read
	hasUnwind, hasLoop bool
	segments           []*node // the first node of each
	segmentAt          []int   // by pc; the last serves all higher ones
	resumable          []bool  // by segment
	nodes              []*node // in the order of the code
}

// parsing is what is known of a function besides its code.
type parsing struct {
	// The runtime resumes just before a call with no arguments: that of deferreturn after a recovered panic,
	// and one in the assembly of goexit.
	resumesBeforeCalls bool
	neverReturns       func(call instruction) bool // may be nil
}

func parse(code []instruction, known parsing) (*parser, bool) {
	p := &parser{parsing: known, code: code}
	if !p.prologue() {
		return nil, false
	}
	for i := range p.segments {
		if !p.segment(i) {
			return nil, false
		}
	}
	return p, len(p.code) == 0
}

func (p *parser) segmentIndex(pc int) int { return p.segmentAt[min(pc, len(p.segmentAt)-1)] }
func (p *parser) segmentOf(pc int) *node  { return p.segments[p.segmentIndex(pc)] }

func (p *parser) graph() *graph {
	targets := make([]*node, len(p.segmentAt))
	for pc, segment := range p.segmentAt {
		if pc > 0 && p.resumable[segment] {
			targets[pc] = p.segments[segment]
		}
	}
	return &graph{start: dispatcher(p.segments[0], targets), unusedPC: len(targets)}
}

func (p *parser) accept(expected ...instruction) bool {
	found := hasPrefix(p.code, expected...)
	if found {
		p.code = p.code[len(expected):]
	}
	return found
}

func (p *parser) acceptLast(expected ...instruction) bool {
	found := hasSuffix(p.code, expected...)
	if found {
		p.code = p.code[:len(p.code)-len(expected)]
	}
	return found
}

// prologue reads the frame around the segments, leaving each of them closed by an end.
func (p *parser) prologue() bool {
	if !p.accept(reloadSP...) || !p.acceptLast(op(opEnd)) {
		return false
	}
	p.hasUnwind = p.acceptLast(op(opEnd), with(opI32Const, 1))
	if p.hasUnwind && !p.accept(with(opBlock, noResult)) || !p.acceptLast(op(opUnreachable)) {
		return false
	}
	if p.hasLoop = p.accept(with(opLoop, noResult)); !p.hasLoop {
		p.code = append(slices.Clip(p.code), op(opEnd))
	}
	for p.accept(with(opBlock, noResult)) {
		p.segments = append(p.segments, &node{})
	}
	if !p.accept(with(opLocalGet, pcLocal)) || len(p.code) == 0 || p.code[0].op != opBrTable {
		return false
	}
	for labels := (reader{rest: []byte(p.code[0].rest)}); len(labels.rest) > 0; {
		label := labels.unsigned()
		if label >= uint64(len(p.segments)) {
			return false
		}
		p.segmentAt = append(p.segmentAt, int(label))
	}
	p.code = p.code[1:]
	p.resumable = make([]bool, len(p.segments)+1)
	return p.segmentAt[0] == 0 && p.accept(op(opEnd))
}

// acceptJump reads "pc = N; br $jump", where $jump is at the given depth, and returns its target or nil.
func (p *parser) acceptJump(depth int64) *node {
	if !p.hasLoop || len(p.code) == 0 {
		return nil
	}
	pc := p.code[0].operand
	if pc < 0 || !p.accept(with(opI32Const, pc), with(opLocalSet, pcLocal), with(opBr, depth)) {
		return nil
	}
	return p.segmentOf(int(pc))
}

// acceptConditionalJump reads an if that holds only a jump.
func (p *parser) acceptConditionalJump(depth int64) *node {
	before := p.code
	if p.accept(with(opIf, noResult)) {
		if target := p.acceptJump(depth + 1); target != nil && p.accept(op(opEnd)) {
			return target
		}
	}
	p.code = before
	return nil
}

// segment reads the segment with the given index into one or more nodes.
func (p *parser) segment(index int) bool {
	jumpDepth := int64(len(p.segments) - 1 - index)
	unwindDepth := jumpDepth
	if p.hasLoop {
		unwindDepth++
	}
	p.resumable[index] = p.resumable[index] || p.resumesBeforeCalls && hasPrefix(p.code, makeRoomForReturnAddress...)

	n := p.segments[index]
	// finish gives n its exit. What follows goes to a new node, which is dead unless the exit names it.
	finish := func(how exit, following *node, next ...*node) {
		p.nodes = append(p.nodes, n)
		n.exit, n.next, n.place = how, next, len(p.nodes)
		n = following
	}
	for depth := int64(0); len(p.code) > 0; {
		if depth == 0 {
			if target := p.acceptJump(jumpDepth); target != nil {
				finish(jump, &node{}, target)
				continue
			}
			if target := p.acceptConditionalJump(jumpDepth); target != nil {
				otherwise := &node{}
				finish(branch, otherwise, target, otherwise)
				continue
			}
			if p.accept(op(opEnd)) {
				p.resumable[index+1] = hasSuffix(n.code, unwindIfAsked)
				if index+1 < len(p.segments) {
					finish(jump, nil, p.segments[index+1])
				} else {
					n.code = append(n.code, op(opUnreachable))
					finish(leave, nil)
				}
				return true
			}
		}
		in := p.code[0]
		p.code = p.code[1:]
		depth += in.depthChange()
		if in.op == opBrTable {
			return false
		}
		if (in.op == opBr || in.op == opBrIf) && in.operand >= depth {
			if !p.hasUnwind || in != with(opBrIf, unwindDepth+depth) {
				return false
			}
			in = unwindIfAsked
			// A call with no resume point after it is of morestack or sigpanic, which only ever unwind.
			// Saying so spares the engine from saving registers around every nil check.
			if call := len(n.code) - len(reloadSP) - 1; hasSuffix(n.code, reloadSP...) &&
				(depth > 0 || p.neverReturns != nil && p.neverReturns(n.code[call])) {
				n.code, in = n.code[:call+1], op(opReturn)
			}
		}
		n.code = append(n.code, in)
		if depth == 0 && (in.op == opReturn || in.op == opUnreachable) {
			finish(leave, &node{})
		}
	}
	return false
}
