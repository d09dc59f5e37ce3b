package compiler

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/syntax"
)

// expression computes n into a local or into top, which it does not claim.
func (c *compiler) expression(n *syntax.Node, to register) {
	if c.stopped {
		return
	}
	top := c.top
	c.line = n.Line
	switch n.Kind {
	case syntax.Null, syntax.False, syntax.True, syntax.Number:
		value, _ := constant(n)
		c.emit(bytecode.Instr{Op: bytecode.LoadConst, A: to, K: value})
	case syntax.String:
		c.emit(bytecode.Instr{Op: bytecode.LoadString, A: to, X: c.stringConstant(n.Value)})
	case syntax.Assign:
		c.move(to, c.assign(n))
	case syntax.Call, syntax.SuperCall:
		c.callChain(n, to)
	case syntax.And, syntax.Or:
		c.logical(n)
		c.move(to, c.push())
	case syntax.Conditional:
		c.branches(n.Left, func(value *syntax.Node) {
			c.expression(value, to)
			c.top = max(top, to+1) // The value is live during the jump that follows.
		})
	case syntax.List:
		c.move(to, c.list(n.Left))
	case syntax.Map:
		c.move(to, c.mapLiteral(n.Left))
	case syntax.Interpolation:
		c.interpolation(n, to)
	case syntax.Closure:
		function := c.compileFunction(c.tree.Functions[n.Value])
		c.identifyBlock(function)
		c.placeBlock(function, c.emit(bytecode.Instr{Op: bytecode.Closure, A: to, X: int32(len(c.unit.Functions))}))
		c.unit.Functions = append(c.unit.Functions, function)
	default:
		c.load(n, to)
	}
	c.top = top
}

// temporary computes n into a register that it claims.
func (c *compiler) temporary(n *syntax.Node) register {
	c.expression(n, c.top)
	return c.push()
}

// operand returns a register that holds n, claiming one unless n is a local.
// If locals may be assigned before the register is read, it is always a copy.
func (c *compiler) operand(n *syntax.Node, localsMayChange bool) register {
	if !localsMayChange {
		if local, ok := c.inRegister(n); ok {
			return local
		}
		if n.Kind == syntax.Assign {
			return c.assign(n)
		}
	}
	return c.temporary(n)
}

// constant returns the value of a literal that an instruction can hold.
func constant(n *syntax.Node) (value uint64, ok bool) {
	switch n.Kind {
	case syntax.Null:
		return bytecode.Null, true
	case syntax.False:
		return bytecode.False, true
	case syntax.True:
		return bytecode.True, true
	}
	return n.Value, n.Kind == syntax.Number
}

func isLiteral(n *syntax.Node) bool { return n.Kind <= syntax.String }

// logical computes && or || into top.
func (c *compiler) logical(n *syntax.Node) {
	var decided jumps
	operand := n.Left
	for ; operand.Next != nil && !c.stopped; operand = operand.Next {
		c.emitJump(bytecode.Instr{Op: jumpIf(n.Kind == syntax.Or), B: c.temporary(operand)}, &decided)
		c.top--
	}
	c.expression(operand, c.top)
	c.land(decided)
}

func jumpIf(truth bool) bytecode.Op {
	if truth {
		return bytecode.JumpIfTrue
	}
	return bytecode.JumpIfFalse
}

// condition jumps if the truth of n is as given, and otherwise falls through.
func (c *compiler) condition(n *syntax.Node, truth bool, target *jumps) {
	switch {
	case isLiteral(n):
		if truth == (n.Kind != syntax.Null && n.Kind != syntax.False) {
			c.emitJump(bytecode.Instr{Op: bytecode.Jump}, target)
		}
	case n.Kind == syntax.And || n.Kind == syntax.Or:
		// One operand with the deciding truth settles the whole.
		deciding := n.Kind == syntax.Or
		var fallThrough jumps
		decided := &fallThrough
		if deciding == truth {
			decided = target
		}
		operand := n.Left
		for ; operand.Next != nil && !c.stopped; operand = operand.Next {
			c.condition(operand, deciding, decided)
		}
		c.condition(operand, truth, target)
		c.land(fallThrough)
	default:
		top := c.top
		c.emitJump(bytecode.Instr{Op: jumpIf(truth), B: c.operand(n, false)}, target)
		c.top = top
	}
}

// branches compiles the list of an If or a Conditional, each arm by compileArm.
func (c *compiler) branches(n *syntax.Node, compileArm func(*syntax.Node)) {
	var done jumps
	top := c.top
	for ; n != nil && n.Next != nil && !c.stopped; n = n.Next.Next {
		var skip jumps
		c.stop(n.FirstLine)
		c.condition(n, false, &skip)
		compileArm(n.Next)
		if n.Next.Next != nil && c.isReachable {
			c.emitJump(bytecode.Instr{Op: bytecode.Jump}, &done)
		}
		c.top = top
		c.land(skip)
	}
	if n != nil {
		compileArm(n)
	}
	c.land(done)
}

// list builds a list in a register that it claims.
func (c *compiler) list(elements *syntax.Node) register {
	c.emit(bytecode.Instr{Op: bytecode.NewList, A: c.top, X: int32(count(elements))})
	list := c.push()
	for n := elements; n != nil && !c.stopped; n = n.Next {
		c.emit(bytecode.Instr{Op: bytecode.Append, B: list, C: c.operand(n, false)})
		c.top = list + 1
	}
	return list
}

// mapLiteral builds a map in a register that it claims.
func (c *compiler) mapLiteral(entries *syntax.Node) register {
	c.emit(bytecode.Instr{Op: bytecode.NewMap, A: c.top})
	table := c.push()
	for n := entries; n != nil && !c.stopped; n = n.Next {
		key := c.operand(n.Left, n.Right.Assigns)
		value := c.operand(n.Right, false)
		c.line = n.Line
		c.emit(bytecode.Instr{Op: bytecode.Put, B: table, C: key, D: value})
		c.top = table + 1
	}
	return table
}

// maxConcatParts bounds the registers that an interpolation takes.
const maxConcatParts = 32

// interpolation evaluates every part before it converts any, as the reference,
// which joins a list of them, does.
func (c *compiler) interpolation(n *syntax.Node, to register) {
	parts := count(n.Left)
	if parts > maxConcatParts {
		list := c.list(n.Left)
		c.line = n.Line
		c.callWith(to, c.builtinSignature(join), list)
		return
	}

	// Nothing can tell when trailing literals and locals are read.
	var deferred *syntax.Node
	for part := n.Left; part != nil; part = part.Next {
		if _, isLocal := c.inRegister(part); !isLocal && !isLiteral(part) {
			deferred = nil
		} else if deferred == nil {
			deferred = part
		}
	}
	first := c.top
	for part := n.Left; part != deferred; part = part.Next {
		c.temporary(part)
	}
	for part, r := n.Left, first; part != nil; part, r = part.Next, r+1 {
		value := r
		if r == c.top {
			value = c.operand(part, false)
		}
		c.line = n.Line
		if part.Kind != syntax.String {
			c.emit(bytecode.Instr{Op: bytecode.Stringify, A: r, B: value})
		}
		c.top = max(c.top, r+1)
	}
	c.emit(bytecode.Instr{Op: bytecode.Concat, A: to, B: first, C: uint16(parts)})
}

func count(list *syntax.Node) (length int) {
	for ; list != nil; list = list.Next {
		length++
	}
	return length
}
