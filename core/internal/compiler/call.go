package compiler

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/syntax"
)

// operatorOps gives the instruction for each operator that has one. The rest
// are left as Move, and are compiled as calls.
var operatorOps = [syntax.OperatorCount]bytecode.Op{
	syntax.Add: bytecode.Add, syntax.Subtract: bytecode.Subtract, syntax.Multiply: bytecode.Multiply,
	syntax.Divide: bytecode.Divide, syntax.Modulo: bytecode.Modulo,
	syntax.Less: bytecode.Less, syntax.LessEqual: bytecode.LessEqual,
	syntax.Greater: bytecode.Greater, syntax.GreaterEqual: bytecode.GreaterEqual,
	syntax.Equal: bytecode.Equal, syntax.NotEqual: bytecode.NotEqual,
	syntax.BitAnd: bytecode.BitAnd, syntax.BitOr: bytecode.BitOr, syntax.BitXor: bytecode.BitXor,
	syntax.ShiftLeft: bytecode.ShiftLeft, syntax.ShiftRight: bytecode.ShiftRight,
	syntax.Negate: bytecode.Negate, syntax.Not: bytecode.Not,
	syntax.Subscript: bytecode.GetIndex, syntax.SubscriptSetter: bytecode.SetIndex,
}

func hasInstruction(n *syntax.Node) bool { return operatorOps[n.Operator] != bytecode.Move }

// maxStagger bounds the registers that a chain of calls takes.
const maxStagger = 8

// callChain compiles a call or an operator, and with a loop all those that
// make up its receiver.
//
// A call's result can go no higher than its link register, and its receiver
// sits one above that. So each call starts one register above the call that
// uses its result, up to maxStagger. Beyond that, results are moved.
func (c *compiler) callChain(n *syntax.Node, to register) {
	// Reverse the chain in place, so that Left leads to the next call to make.
	var innermost *syntax.Node
	base, calls := c.top, 0
	for n.Kind == syntax.Call || n.Kind == syntax.SuperCall {
		if !hasInstruction(n) {
			calls++
		}
		receiver := n.Left
		n.Left, innermost = innermost, n
		n = receiver
	}

	c.top = base + register(min(calls, maxStagger))
	c.reserved += c.top - base
	var receiver register
	if hasInstruction(innermost) {
		receiver = c.operand(n, assigns(innermost.Right))
	} else {
		receiver = c.temporary(n)
	}

	for n = innermost; n != nil && !c.stopped; n = n.Left {
		if !hasInstruction(n) {
			calls--
		}
		start := base + register(min(calls, maxStagger))
		result := start
		if n.Left == nil {
			result = to
		}
		if hasInstruction(n) {
			c.operator(n, receiver, result)
		} else {
			c.move(start+1, receiver)
			c.top = start + 2
			for argument := n.Right; argument != nil; argument = argument.Next {
				c.temporary(argument)
			}
			op := bytecode.Call
			if n.Kind == syntax.SuperCall {
				op = bytecode.CallSuper
			}
			c.line = n.Line
			c.emitCall(op, result, c.signature(n.Value), start)
		}
		receiver, c.top = start, start+1
	}
}

// assigns reports whether any node of a list may assign a local.
func assigns(list *syntax.Node) bool {
	for ; list != nil; list = list.Next {
		if list.Assigns {
			return true
		}
	}
	return false
}

// operator compiles the arguments and the instruction of an operator.
func (c *compiler) operator(n *syntax.Node, receiver, to register) {
	in := bytecode.Instr{Op: operatorOps[n.Operator], A: to, B: receiver}
	if argument := n.Right; argument != nil {
		value, isConstant := constant(argument)
		isEquality := in.Op == bytecode.Equal || in.Op == bytecode.NotEqual
		if isConstant && (isEquality || in.Op <= bytecode.GreaterEqual && argument.Kind == syntax.Number) {
			in.Op, in.K = in.Op-bytecode.Add+bytecode.AddK, value
		} else {
			in.C = c.operand(argument, assigns(argument.Next))
		}
		if argument.Next != nil {
			in.D = c.operand(argument.Next, false)
		}
	}
	c.line = n.Line
	c.emit(in)
}

// emitCall calls with the receiver and arguments that lie between link and top.
func (c *compiler) emitCall(op bytecode.Op, to register, signature int32, link register) {
	arguments := c.top - link - 2
	c.highest = max(c.highest, c.top-1)
	c.top = link
	c.emit(bytecode.Instr{Op: op, A: to, B: arguments, X: signature})
}

// callWith calls a method on a receiver and arguments that are in registers.
func (c *compiler) callWith(to register, signature int32, operands ...register) {
	link := c.push()
	for _, operand := range operands {
		c.move(c.top, operand)
		c.top++
	}
	c.emitCall(bytecode.Call, to, signature, link)
}

// The methods that code calls without naming them.
const (
	iterate = iota
	iteratorValue
	join
)

var builtinSignatures = [...]string{iterate: "iterate(_)", iteratorValue: "iteratorValue(_)", join: "join()"}

func (c *compiler) builtinSignature(method int) int32 {
	if c.builtinIndex[method] == 0 {
		c.unit.Signatures = append(c.unit.Signatures, builtinSignatures[method])
		c.builtinIndex[method] = int32(len(c.unit.Signatures))
	}
	return c.builtinIndex[method] - 1
}
