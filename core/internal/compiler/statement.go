package compiler

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/syntax"
)

// loop is a loop that is being compiled.
type loop struct {
	// head is the position of its Loop instruction.
	head  int
	exits jumps
	// A for loop's stop is at its end, so continue goes by way of that.
	isFor     bool
	continues jumps
	outer     *loop
}

// statements compiles a list of them as a scope.
func (c *compiler) statements(list *syntax.Node) {
	top, locals := c.top, len(c.locals)
	for n := list; n != nil && !c.stopped; n = n.Next {
		c.statement(n)
	}
	c.closeLocals(locals)
	c.top = top
}

// statement leaves claimed only the registers of the locals that n declares.
func (c *compiler) statement(n *syntax.Node) {
	if c.line = n.Line; n.Kind != syntax.Block && !isLiteral(n) {
		c.stop(n.FirstLine)
	}
	switch n.Kind {
	case syntax.Block:
		c.statements(n.Left)
	case syntax.Declare:
		c.expression(n.Right, c.top)
		c.define(n.Left)
	case syntax.If:
		c.branches(n.Left, c.statement)
	case syntax.While:
		var l loop
		c.beginLoop(&l)
		c.stop(n.FirstLine)
		c.condition(n.Left, false, &l.exits)
		c.statement(n.Right)
		c.endLoop()
	case syntax.For:
		c.forLoop(n)
	case syntax.Break:
		c.emitJump(bytecode.Instr{Op: bytecode.Jump}, &c.loop.exits)
	case syntax.Continue:
		if c.loop.isFor {
			c.emitJump(bytecode.Instr{Op: bytecode.Jump}, &c.loop.continues)
		} else {
			c.repeatLoop()
		}
	case syntax.Return:
		c.returnValue(n.Left)
	case syntax.ClassDefinition:
		c.class(n)
	case syntax.Import:
		c.importModule(n)
	case syntax.Assign:
		top := c.top
		c.assign(n)
		c.top = top
	default:
		if !isLiteral(n) {
			c.expression(n, c.top)
		}
	}
}

func (c *compiler) returnValue(n *syntax.Node) {
	if n.Kind == syntax.Conditional {
		c.branches(n.Left, c.returnValue)
		return
	}
	top := c.top
	c.emit(bytecode.Instr{Op: bytecode.Return, B: c.operand(n, false)})
	c.top = top
}

// beginLoop leaves the next statement a stop of its own, so that every turn has one.
func (c *compiler) beginLoop(l *loop) {
	c.dropUnusedStop()
	c.stopLine = 0
	l.head, l.outer = c.emit(bytecode.Instr{Op: bytecode.Loop}), c.loop
	c.loop = l
}

func (c *compiler) repeatLoop() int {
	return c.emit(bytecode.Instr{Op: bytecode.Jump, X: int32(c.loop.head - len(c.code))})
}

func (c *compiler) endLoop() {
	l := c.loop
	last := c.repeatLoop()
	c.code[l.head].X = int32(last - l.head)
	c.land(l.exits)
	c.loop = l.outer
}

// forLoop follows the layout that package bytecode gives for ForNext.
func (c *compiler) forLoop(n *syntax.Node) {
	state := c.top
	iterator, element := state+1, state+3

	var prepared jumps
	if sequence := n.Left; sequence.Operator == syntax.InclusiveRange || sequence.Operator == syntax.ExclusiveRange {
		from, to := c.temporary(sequence.Left), c.temporary(sequence.Right)
		forRange := bytecode.Instr{Op: bytecode.ForRange, B: state}
		if sequence.Operator == syntax.InclusiveRange {
			forRange.C = 1
		}
		c.line = sequence.Line
		c.emitJump(forRange, &prepared)
		c.callWith(state, c.signature(sequence.Value), from, to)
	} else {
		c.expression(sequence, state)
	}
	c.line, c.top = n.Line, state+1
	c.emit(bytecode.Instr{Op: bytecode.ForPrepare, B: state})
	c.land(prepared)

	c.top = element
	l := loop{isFor: true}
	c.beginLoop(&l)
	next := len(c.code)
	c.emitJump(bytecode.Instr{Op: bytecode.ForNext, A: element, B: state}, &l.exits)
	c.callWith(iterator, c.builtinSignature(iterate), state, iterator)
	c.emitJump(bytecode.Instr{Op: bytecode.JumpIfFalse, B: iterator}, &l.exits)
	c.callWith(element, c.builtinSignature(iteratorValue), state, iterator)
	c.code[next].C = uint16(len(c.code) - next)

	locals := len(c.locals)
	c.bind(int(n.Value), c.push())
	c.statement(n.Right)
	c.closeLocals(locals)
	c.top = element
	c.land(l.continues)
	c.stop(n.FirstLine)
	c.endLoop()
	c.top = state
}

func (c *compiler) importModule(n *syntax.Node) {
	c.emit(bytecode.Instr{Op: bytecode.LoadConst, A: c.top, K: bytecode.Null})
	module := c.push()
	c.emit(bytecode.Instr{Op: bytecode.Import, A: c.top, B: module, X: c.stringConstant(n.Value)})
	for imported := n.Left; imported != nil && !c.stopped; imported = imported.Next {
		c.line = imported.Line
		c.emit(bytecode.Instr{Op: bytecode.ImportVariable, A: c.top, B: module, X: c.stringConstant(imported.Value)})
		c.define(imported.Left)
	}
	// If locals now lie above the module's register, it stays claimed with them.
	if c.top == module+1 {
		c.top = module
	}
}
