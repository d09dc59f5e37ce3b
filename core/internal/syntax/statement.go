package syntax

// definition parses a statement or a declaration, which only a block can hold.
func (p *parser) definition() *Node {
	p.attributes()
	if p.match(tokenClass) {
		return p.classDefinition(false)
	}
	if p.match(tokenForeign) {
		p.expect(tokenClass, "Expect 'class' after 'foreign'.")
		return p.classDefinition(true)
	}
	p.rejectAttributes()
	if p.match(tokenImport) {
		return p.importStatement()
	}
	if p.match(tokenVar) {
		return p.variableDefinition()
	}
	return p.statement()
}

func (p *parser) statement() *Node {
	kind := p.current.kind
	switch kind {
	case tokenBreak:
		return p.loopExit(Break, "Cannot use 'break' outside of a loop.")
	case tokenContinue:
		return p.loopExit(Continue, "Cannot use 'continue' outside of a loop.")
	case tokenReturn:
		return p.returnStatement()
	case tokenIf, tokenWhile, tokenFor, tokenLeftBrace:
	default:
		p.function.referenceSize++ // To discard the value.
		return p.expression()
	}

	var n *Node
	p.nest()
	p.advance()
	switch kind {
	case tokenIf:
		n = p.ifStatement()
	case tokenWhile:
		n = p.whileStatement()
	case tokenFor:
		n = p.forStatement()
	default:
		n = p.block()
	}
	p.depth--
	return n
}

// body parses the statement that an if or a loop controls. Its braces do not
// count as a further level of nesting.
func (p *parser) body() *Node {
	if p.match(tokenLeftBrace) {
		return p.block()
	}
	return startingAt(p.nextLine(), p.statement())
}

func (p *parser) block() *Node {
	outer := p.beginScope()
	statements, _ := p.blockBody()
	p.endScope(outer)
	return p.listNode(Block, statements)
}

// blockBody parses up to and including a closing brace. A body that starts on
// the line of its opening brace is a single expression.
func (p *parser) blockBody() (body nodeList, isExpression bool) {
	hasNewline := p.matchNewlines()
	if p.match(tokenRightBrace) {
		return body, false
	}
	if hasNewline {
		for more := true; more; more = p.current.kind != tokenRightBrace && p.current.kind != tokenEOF {
			body.add(startingAt(p.nextLine(), p.definition()))
			p.expectNewlines("Expect newline after statement.")
		}
	} else {
		body.add(startingAt(p.nextLine(), p.expression()))
	}
	p.expect(tokenRightBrace, "Expect '}' at end of block.")
	return body, !hasNewline
}

func (p *parser) loopExit(kind Kind, outsideLoop string) *Node {
	p.advance()
	if p.function.loops == 0 {
		p.error(outsideLoop)
	}
	return p.leaf(kind, 0)
}

func (p *parser) returnStatement() *Node {
	p.advance()
	if p.current.kind == tokenNewline {
		return p.node(Return, p.defaultResult(), nil)
	}
	if p.function.kind == constructor {
		p.error("A constructor cannot return a value.")
	}
	return p.node(Return, p.expression(), nil)
}

// ifStatement parses an if and all those chained to it by `else if`. Each arm
// has the reference's size limit, but unlike there, the chain has none.
func (p *parser) ifStatement() *Node {
	var arms nodeList
	for {
		p.expect(tokenLeftParen, "Expect '(' after 'if'.")
		line := p.previous.line
		condition := p.expression()
		if arms.first != nil {
			condition.FirstLine = line
		}
		arms.add(condition)
		p.expect(tokenRightParen, "Expect ')' after if condition.")
		start := p.function.referenceSize
		arms.add(p.body())
		hasElse := p.match(tokenElse)
		p.checkJump(start)
		if !hasElse {
			break
		}
		if !p.match(tokenIf) {
			start = p.function.referenceSize
			arms.add(p.body())
			p.checkJump(start)
			break
		}
	}
	return p.listNode(If, arms)
}

func (p *parser) whileStatement() *Node {
	p.expect(tokenLeftParen, "Expect '(' after 'while'.")
	condition := p.expression()
	p.expect(tokenRightParen, "Expect ')' after while condition.")
	return p.node(While, condition, p.loopBody())
}

func (p *parser) forStatement() *Node {
	// The reference keeps the sequence and the iterator in locals.
	const stateLocals = 2

	p.expect(tokenLeftParen, "Expect '(' after 'for'.")
	p.expect(tokenName, "Expect for loop variable name.")
	name := p.symbolOf(p.previous)
	p.expect(tokenIn, "Expect 'in' after loop variable.")
	p.skipNewlines()
	sequence := p.expression()
	if p.localCount()+stateLocals > maxLocals {
		p.error(tooManyLocals + " (Not enough space for for-loops internal variables)")
		return sequence
	}
	p.expect(tokenRightParen, "Expect ')' after loop expression.")
	n := p.node(For, sequence, nil)

	outer := p.beginScope()
	p.function.unnamedLocals += stateLocals
	n.Value = uint64(p.addLocal(name))
	n.Right = p.loopBody()
	p.function.unnamedLocals -= stateLocals
	p.endScope(outer)
	return n
}

func (p *parser) loopBody() *Node {
	start := p.function.referenceSize
	p.function.loops++
	body := p.body()
	p.function.loops--
	p.checkJump(start)
	return body
}

// variableDefinition declares the name last: it is not in scope in its initializer.
func (p *parser) variableDefinition() *Node {
	p.expect(tokenName, "Expect variable name.")
	name := p.previous
	var value *Node
	if p.match(tokenAssign) {
		p.skipNewlines()
		value = p.expression()
	} else {
		value = p.leaf(Null, 0)
	}
	return p.node(Declare, p.declare(name), value)
}

func (p *parser) importStatement() *Node {
	p.skipNewlines()
	p.expect(tokenString, "Expect a string after 'import'.")
	n := p.leaf(Import, int(p.previous.value))

	var variables nodeList
	for more := p.match(tokenFor); more; more = p.match(tokenComma) {
		p.skipNewlines()
		p.expect(tokenName, "Expect variable name.")
		name := p.previous
		var variable *Node
		if p.match(tokenAs) {
			variable = p.declareNext()
		} else {
			variable = p.declare(name)
		}
		imported := p.node(Imported, variable, nil)
		imported.Value = name.value
		variables.add(imported)
	}
	n.Left = variables.first
	return n
}
