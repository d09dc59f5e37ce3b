package syntax

// The parser, and whatever walks its tree, recurse once for each level of
// nesting. In WebAssembly that takes the host's stack, which must not overflow.

// levelsPerRequest is how many levels the parser asks room for at a time.
const levelsPerRequest = 16

// requireStack abandons the work unless so many more levels fit on the stack.
func (p *parser) requireStack(levels int) {
	if !p.stopped && p.options.HasStack != nil && !p.options.HasStack(levels) {
		p.abandon()
	}
}

// requireStackToNest follows an increase of depth.
func (p *parser) requireStackToNest() {
	p.deepest = max(p.deepest, p.depth)
	if p.depth%levelsPerRequest == 0 {
		p.requireStack(levelsPerRequest)
	}
}

// requireStackToWalk precedes the delivery of a top-level statement.
func (p *parser) requireStackToWalk() {
	if p.deepest > levelsPerRequest {
		p.requireStack(p.deepest)
	}
	p.deepest = 0
}
