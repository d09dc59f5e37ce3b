package syntax

// Frame is the paused function in which a debugger evaluates an expression.
type Frame struct {
	// Variables become the body's parameters, each in a box. `this` may be one.
	Variables []string
	// IsGone is true of each of those that is in scope but has no value to give.
	IsGone []bool
	// These describe the enclosing class, if HasClass. Fields keep their order.
	HasClass, IsStatic      bool
	FieldNames, StaticNames []string
}

// enterFrame puts a frame's names in scope.
func (p *parser) enterFrame(f *Frame) {
	for _, name := range f.Variables {
		variable := p.addLocal(p.internString(name))
		p.tree.Variables[variable].IsCaptured, p.tree.Variables[variable].IsAssigned = true, true
	}
	if !f.HasClass {
		return
	}
	p.class = &classState{members: map[int]int{}, inStaticMethod: f.IsStatic, isComplete: true}
	for _, names := range [...][]string{f.FieldNames, f.StaticNames} {
		for index, name := range names {
			p.class.members[p.internString(name)] = index
		}
	}
}

// checkFrameLocal refuses a local of the frame that is gone, where leaving it out would let its name mean something else.
func (p *parser) checkFrameLocal(f *Frame, index int) {
	if index >= 0 && index < len(f.IsGone) && f.IsGone[index] {
		p.error("This function does not use this outer variable, and the call that has it is over or cannot be found.")
	}
}

// nextLine is for startingAt. Being a call, it is evaluated before the arguments after it.
func (p *parser) nextLine() int32 { return p.current.line }

// startingAt notes where a statement begins.
func startingAt(line int32, n *Node) *Node {
	n.FirstLine = line
	return n
}
