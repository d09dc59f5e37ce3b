package compiler

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/syntax"
)

// extent is how long the body and the unit's tables are at some point.
type extent struct{ code, functions, classes, methods int }

func (c *compiler) extent() extent {
	return extent{len(c.code), len(c.unit.Functions), len(c.unit.Classes), len(c.unit.Methods)}
}

// declaration compiles a top-level statement, and lists what it declares.
func (c *compiler) declaration(n *syntax.Node) {
	unit, before := c.unit, c.extent()
	isLiteral := n.Kind == syntax.Declare && c.isFunctionLiteral(n.Right)
	var literal uint64
	if c.scope.sum = 0; n.Kind == syntax.Declare {
		c.scope.sum, literal = mixText(c, 0, c.tree.ModuleVariables[n.Left.Value]), c.literalFingerprint(n.Right)
	}
	if c.statement(n); c.stopped {
		return
	}
	d := bytecode.Declaration{Start: int32(before.code), End: int32(len(c.code)), Line: n.Line, FirstLine: n.FirstLine}
	switch n.Kind {
	case syntax.Declare:
		if d.Kind, d.Variable, d.Fingerprint = bytecode.DeclaresValue, int32(n.Left.Value), literal; isLiteral {
			d.Kind, d.Fingerprint = bytecode.DeclaresFunction, c.fingerprint(before, c.extent())
			unit.Functions[len(unit.Functions)-1].Fingerprint = d.Fingerprint
		}
		c.declared(d)
	case syntax.ClassDefinition:
		d.Kind, d.Variable, d.Fingerprint = bytecode.DeclaresClass, int32(n.Left.Value), c.fingerprint(before, c.afterSuperclass)
		c.top++ // The class is still in its register.
		c.declared(d)
		c.top--
	case syntax.Import:
		c.top++ // So is the module's token.
		c.declaredImports(n, d)
		c.top--
	}
}

// declaredImports follows importModule, which emits two instructions for each part.
func (c *compiler) declaredImports(n *syntax.Node, d bytecode.Declaration) {
	module := mixText(c, 0, c.tree.Strings[n.Value])
	d.Kind, d.End, d.Fingerprint = bytecode.DeclaresModule, d.Start+2, module
	c.declared(d)
	for imported := n.Left; imported != nil; imported = imported.Next {
		d.Kind, d.Variable, d.Start, d.End = bytecode.DeclaresImport, int32(imported.Left.Value), d.End, d.End+2
		d.Imported = c.stringConstant(imported.Value)
		d.Line, d.Fingerprint = imported.Line, mixText(c, module, c.tree.Strings[imported.Value])
		c.declared(d)
	}
}

func (c *compiler) declared(d bytecode.Declaration) {
	c.emit(bytecode.Instr{Op: bytecode.Declared, B: c.top - 1, X: int32(len(c.unit.Declarations))})
	c.unit.Declarations = append(c.unit.Declarations, d)
	c.tree.Size += 2 * instructionSize
}

func (c *compiler) isFunctionLiteral(n *syntax.Node) bool {
	return n.Kind == syntax.Call && c.tree.Strings[n.Value] == "new(_)" && n.Right.Kind == syntax.Closure &&
		n.Left.Kind == syntax.ModuleVariable && c.tree.ModuleVariables[n.Left.Value] == "Fn"
}

// fingerprint sums up what was compiled between two points of the body.
func (c *compiler) fingerprint(before, after extent) uint64 {
	unit := c.unit
	sum := c.mixCode(0, c.code[before.code:after.code], false)
	for _, f := range unit.Functions[before.functions:after.functions] {
		sum = c.mixCode(mix(sum, uint64(f.Arity)), f.Code, false)
		for _, capture := range f.Captures {
			if sum = mix(sum, uint64(capture.Index)); capture.FromCapture {
				sum = ^sum
			}
		}
	}
	for _, class := range unit.Classes[before.classes:after.classes] {
		if sum = mixText(c, sum, class.Name); class.IsForeign {
			sum = ^sum
		}
	}
	for _, method := range unit.Methods[before.methods:after.methods] {
		if sum = mixText(c, sum, method.Signature); method.IsStatic {
			sum = ^sum
		}
		if method.Function != nil {
			sum = c.mixCode(sum, method.Function.Code, false)
		}
	}
	return sum
}

// mixCode takes names for table indexes, which depend on the rest of the source.
func (c *compiler) mixCode(sum uint64, code []bytecode.Instr, isIdentity bool) uint64 {
	for i := 0; i < len(code) && !c.stopped; i++ {
		in := &code[i]
		switch in.Op.Info().X {
		case bytecode.VariableIndex:
			sum = mixText(c, sum, c.tree.ModuleVariables[in.X])
		case bytecode.SignatureIndex:
			sum = mixText(c, sum, c.unit.Signatures[in.X])
		case bytecode.StringIndex:
			sum = mixText(c, sum, c.unit.Strings[in.X])
		case bytecode.FunctionIndex, bytecode.ClassIndex, bytecode.MethodIndex, bytecode.DeclarationIndex:
			if isIdentity {
				sum = c.mixReferent(sum, in)
			}
		case bytecode.FieldIndex, bytecode.StaticIndex:
			if isIdentity {
				sum = c.mixReferent(sum, in)
			} else {
				sum = mix(sum, uint64(in.X))
			}
		case bytecode.Nothing, bytecode.JumpOffset, bytecode.LoopLength, bytecode.Capacity, bytecode.CaptureIndex:
			sum = mix(sum, uint64(in.X))
		}
		sum = mix(mix(sum, in.K), uint64(in.A)<<48|uint64(in.B)<<32|uint64(in.C)<<16|uint64(in.D))
		if sum = mix(sum, uint64(in.Op)<<16|uint64(in.Top)); i%pollInterval == pollInterval-1 {
			c.poll(0)
		}
	}
	return sum
}

func mixText[Text string | []byte](c *compiler, sum uint64, text Text) uint64 {
	sum = mix(sum, uint64(len(text)))
	for words := 1; len(text) >= 8; text, words = text[8:], words+1 {
		sum = mix(sum, uint64(text[0])|uint64(text[1])<<8|uint64(text[2])<<16|uint64(text[3])<<24|
			uint64(text[4])<<32|uint64(text[5])<<40|uint64(text[6])<<48|uint64(text[7])<<56)
		if words%pollInterval == 0 {
			if c.poll(0); c.stopped {
				return sum
			}
		}
	}
	var word uint64
	for i := range len(text) {
		word = word<<8 | uint64(text[i])
	}
	return mix(sum, word)
}

func mix(sum, word uint64) uint64 {
	sum = (sum ^ word + 1) * 0x9E3779B97F4A7C15
	return sum ^ sum>>29
}
