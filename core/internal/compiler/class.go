package compiler

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/syntax"
)

func (c *compiler) class(n *syntax.Node) {
	class, variable := c.tree.Classes[n.Value], n.Left
	if variable.Kind == syntax.Local {
		// It is in scope, and null, while the superclass is evaluated.
		c.emit(bytecode.Instr{Op: bytecode.LoadConst, A: c.top, K: bytecode.Null})
		c.define(variable)
	}

	top := c.top
	superclass := c.operand(n.Right, false)
	if variable.Kind == syntax.ModuleVariable {
		c.afterSuperclass = c.extent()
	}
	c.line = n.Line
	c.emit(bytecode.Instr{Op: bytecode.Class, A: top, B: superclass, X: int32(len(c.unit.Classes))})
	declaration := bytecode.ClassDecl{
		Name: class.Name, IsForeign: class.IsForeign, FieldNames: class.FieldNames, StaticNames: class.StaticNames,
	}
	c.top = top
	created := c.push()
	if variable.Kind == syntax.ModuleVariable {
		declaration.Variable = 1 + int(variable.Value)
	} else {
		c.store(variable, created)
	}
	c.unit.Classes = append(c.unit.Classes, declaration)

	outer, sum := c.scope, mixText(c, c.scope.sum, class.Name)
	for i := 0; i < len(class.Methods) && !c.stopped; i++ {
		m := &class.Methods[i]
		if c.scope = (scope{mixText(c, sum, c.tree.Strings[m.Signature]), class}); m.IsStatic {
			c.scope.sum = ^c.scope.sum
		}
		c.method(m, created)
	}
	c.scope = outer
	if class.Attributes != nil {
		c.emit(bytecode.Instr{Op: bytecode.SetAttributes, B: created, C: c.temporary(class.Attributes)})
	}
	c.top = top
}

func (c *compiler) method(m *syntax.Method, class register) {
	declaration := bytecode.MethodDecl{Signature: c.tree.Strings[m.Signature], IsStatic: m.IsStatic, FirstLine: m.Line}
	if m.Function != nil {
		declaration.Function, declaration.FirstLine = c.compileFunction(m.Function), m.Function.FirstLine
		c.identifyMethod(declaration.Function)
	}
	c.line = m.Line
	c.bindMethod(declaration, class)
	if m.IsConstructor {
		signature := declaration.Signature[len(syntax.InitializerPrefix):]
		c.bindMethod(bytecode.MethodDecl{Signature: signature, IsStatic: true, Function: c.constructor(m)}, class)
	}
}

func (c *compiler) bindMethod(declaration bytecode.MethodDecl, class register) {
	c.emit(bytecode.Instr{Op: bytecode.Method, B: class, X: int32(len(c.unit.Methods))})
	c.unit.Methods = append(c.unit.Methods, declaration)
}

// constructor makes the static method that creates an instance and runs the
// initializer on it. It has no name in the reference's stack traces.
func (c *compiler) constructor(m *syntax.Method) *bytecode.Function {
	outer := c.beginFunction(nil, m.Arity, m.Line)
	c.emit(bytecode.Instr{Op: bytecode.Construct})
	operands := make([]register, m.Arity+1)
	for i := range operands {
		operands[i] = register(i)
	}
	c.callWith(c.top, c.signature(uint64(m.Signature)), operands...)
	c.emit(bytecode.Instr{Op: bytecode.Return, B: c.push()})
	compiled := c.endFunction("", m.Arity, outer)
	c.identifyMethod(compiled)
	return compiled
}
