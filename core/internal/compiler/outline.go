package compiler

import (
	"cmp"
	"strings"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/syntax"
)

// reader returns a compiler that only sums up a finished unit.
func reader(unit *bytecode.Unit, mayContinue func(int) bool) *compiler {
	return &compiler{unit: unit, tree: &syntax.Tree{ModuleVariables: unit.Variables}, options: Options{Continue: mayContinue}}
}

// OutlineOf returns nil if mayContinue, which is as Options.Continue, says to stop.
// Of a source that debuggers skip, it knows only the names.
func OutlineOf(unit *bytecode.Unit, mayContinue func(int) bool) *bytecode.Outline {
	c, body := reader(unit, mayContinue), unit.Body
	outline := &bytecode.Outline{Parts: make([]bytecode.Part, 0, len(unit.Declarations)+len(unit.Methods))}
	for i := 0; i < len(unit.Declarations) && !c.stopped; i++ {
		d := &unit.Declarations[i]
		part := bytecode.Part{Line: d.Line, Declaration: int32(i)}
		if unit.ImportsVariables(i) {
			continue
		} else if d.Kind == bytecode.DeclaresValue || d.Kind == bytecode.DeclaresFunction {
			part.Line = d.FirstLine
		}
		if part.Name = strings.Clone(unit.NameOf(d)); d.Kind == bytecode.DeclaresClass {
			outline.Parts = c.appendClass(outline.Parts, part, d)
		} else {
			part.Sum = c.sumOf(d.Fingerprint, body.Code[d.Start:d.End])
			outline.Parts = append(outline.Parts, part)
		}
	}
	// The last statement is the one that the compiler adds.
	for i, start := 0, int32(0); i < len(unit.StatementEnds)-1 && !c.stopped; i++ {
		end := unit.StatementEnds[i]
		if start < end && body.Code[end-1].Op != bytecode.Declared {
			line := cmp.Or(unit.StatementLines[i], body.Lines[start])
			outline.Statements = append(outline.Statements, bytecode.Statement{Sum: c.sumOf(0, body.Code[start:end]), Line: line})
		}
		start = end
	}
	if c.stopped {
		return nil
	}
	return outline
}

func (c *compiler) appendClass(parts []bytecode.Part, class bytecode.Part, d *bytecode.Declaration) []bytecode.Part {
	body, first, attributes := c.unit.Body, len(parts), d.Start
	parts = append(parts, class)
	for at := d.Start; at < d.End && !c.stopped; at++ {
		switch in := &body.Code[at]; {
		case in.Op == bytecode.Class:
			attributes = at + 1
		case in.Op == bytecode.Method:
			method := &c.unit.Methods[in.X]
			part := bytecode.Part{Name: strings.Clone(method.Signature), IsStatic: method.IsStatic, Line: method.FirstLine}
			part.Sum = c.sumOf(0, body.Code[at:at+1])
			parts = append(parts, part)
			if strings.HasPrefix(method.Signature, syntax.InitializerPrefix) {
				// The constructor's static half follows.
				at++
			}
			attributes = at + 1
		}
	}
	parts[first].Sum, parts[first].Methods = c.sumOf(0, body.Code[attributes:d.End]), int32(len(parts)-first-1)
	return parts
}

// sumOf sums up some of the body, with all the functions in it.
func (c *compiler) sumOf(sum uint64, code []bytecode.Instr) uint64 {
	if sum = c.mixNested(c.mixCode(sum, code, true), code); len(c.unit.StatementEnds) == 0 {
		return 0
	}
	return sum | 1
}

// mixNested adds the methods of classes at any depth, which an identity leaves out.
func (c *compiler) mixNested(sum uint64, code []bytecode.Instr) uint64 {
	for i := 0; i < len(code) && !c.stopped; i++ {
		var nested *bytecode.Function
		if in := &code[i]; in.Op == bytecode.Closure {
			nested = c.unit.Functions[in.X]
		} else if in.Op == bytecode.Method {
			nested = c.unit.Methods[in.X].Function
		}
		if nested != nil {
			sum = c.mixNested(mix(sum, nested.Identity), nested.Code)
		}
		if c.emitted++; c.emitted%pollInterval == 0 {
			c.poll(0)
		}
	}
	return sum
}

// WordFingerprint is the Declaration.Fingerprint of a number, a boolean or null.
func WordFingerprint(value uint64) uint64 { return max(mix(0, value), 1) }

// TextFingerprint is that of a string. It is of no use if mayContinue has said to stop.
func TextFingerprint(text string, mayContinue func(int) bool) uint64 {
	return max(mixText(&compiler{tree: &syntax.Tree{}, options: Options{Continue: mayContinue}}, 1, text), 1)
}

// literalFingerprint returns zero for an expression that is no literal.
func (c *compiler) literalFingerprint(n *syntax.Node) uint64 {
	if value, isWord := constant(n); isWord {
		return WordFingerprint(value)
	} else if n.Kind == syntax.String {
		return max(mixText(c, 1, c.tree.Strings[n.Value]), 1)
	}
	return 0
}
