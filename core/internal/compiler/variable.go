package compiler

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/syntax"
)

func (c *compiler) isBoxed(variable int) bool {
	v := c.tree.Variables[variable]
	return v.IsCaptured && v.IsAssigned
}

// inRegister returns the register of a local that is not boxed.
func (c *compiler) inRegister(n *syntax.Node) (register, bool) {
	if n.Kind != syntax.Local || c.isBoxed(int(n.Value)) {
		return 0, false
	}
	return c.registers[n.Value], true
}

// bind gives a variable the claimed register that holds its first value.
func (c *compiler) bind(variable int, r register) {
	c.registers[variable] = r
	if c.isBoxed(variable) {
		c.emit(bytecode.Instr{Op: bytecode.NewBox, A: r, B: r})
	}
	c.openLocal(variable, r)
}

// define makes the value at top the first value of a new variable.
func (c *compiler) define(variable *syntax.Node) {
	value := c.push()
	if variable.Kind == syntax.Local {
		c.bind(int(variable.Value), value)
		return
	}
	c.store(variable, value)
	c.top--
}

func (c *compiler) load(variable *syntax.Node, to register) {
	index := int32(variable.Value)
	switch variable.Kind {
	case syntax.Local:
		if c.isBoxed(int(index)) {
			c.emit(bytecode.Instr{Op: bytecode.GetBox, A: to, B: c.registers[index]})
		} else {
			c.move(to, c.registers[index])
		}
	case syntax.Captured:
		if c.isBoxed(c.function.Captures[index].Variable) {
			c.emit(bytecode.Instr{Op: bytecode.GetBox, A: to, B: c.capturedBox(index)})
		} else {
			c.emit(bytecode.Instr{Op: bytecode.GetCapture, A: to, X: index})
		}
	case syntax.ModuleVariable:
		c.emit(bytecode.Instr{Op: bytecode.GetCell, A: to, X: index})
	case syntax.Field:
		c.emit(bytecode.Instr{Op: bytecode.GetField, A: to, B: c.operand(variable.Left, false), X: index})
	case syntax.StaticField:
		c.emit(bytecode.Instr{Op: bytecode.GetStatic, A: to, X: index})
	}
}

func (c *compiler) store(variable *syntax.Node, value register) {
	top, index := c.top, int32(variable.Value)
	switch variable.Kind {
	case syntax.Local:
		if c.isBoxed(int(index)) {
			c.emit(bytecode.Instr{Op: bytecode.SetBox, B: c.registers[index], C: value})
		} else {
			c.move(c.registers[index], value)
		}
	case syntax.Captured:
		c.emit(bytecode.Instr{Op: bytecode.SetBox, B: c.capturedBox(index), C: value})
	case syntax.ModuleVariable:
		c.emit(bytecode.Instr{Op: bytecode.SetCell, B: value, X: index})
	case syntax.Field:
		c.emit(bytecode.Instr{Op: bytecode.SetField, B: c.operand(variable.Left, false), C: value, X: index})
	case syntax.StaticField:
		c.emit(bytecode.Instr{Op: bytecode.SetStatic, B: value, X: index})
	}
	c.top = top
}

func (c *compiler) capturedBox(index int32) register {
	c.emit(bytecode.Instr{Op: bytecode.GetCapture, A: c.top, X: index})
	return c.push()
}

// assign compiles an assignment, and returns a register that holds its value.
// It may claim that register.
func (c *compiler) assign(n *syntax.Node) register {
	if local, ok := c.inRegister(n.Left); ok {
		c.expression(n.Right, local)
		return local
	}
	value := c.operand(n.Right, false)
	c.store(n.Left, value)
	return value
}
