package syntax

type signatureForm uint8

const (
	getterSignature          signatureForm = iota // name
	methodSignature                               // name(_,_)
	setterSignature                               // name=(_)
	subscriptSignature                            // [_,_]
	subscriptSetterSignature                      // [_,_]=(_)
	initializerSignature                          // init name(_,_)
)

type signature struct {
	name []byte
	form signatureForm
	// arity includes a setter's value.
	arity int
}

// methodName takes the token just consumed as the name of a method.
func (p *parser) methodName() []byte {
	if p.previous.kind == tokenInvalid {
		return nil
	}
	name := p.text[p.previous.start:p.previous.end]
	if len(name) > maxNameLength {
		p.error("Method names cannot be longer than 64 characters.")
		name = name[:maxNameLength]
	}
	return name
}

func (p *parser) internSignature(s signature) int {
	text := p.buffer[:0]
	if s.form == initializerSignature {
		text = append(text, InitializerPrefix...)
	}
	text = append(text, s.name...)
	switch s.form {
	case methodSignature, initializerSignature:
		text = appendParameters(text, '(', s.arity, ')')
	case subscriptSignature:
		text = appendParameters(text, '[', s.arity, ']')
	case subscriptSetterSignature:
		text = append(appendParameters(text, '[', s.arity-1, ']'), "=(_)"...)
	case setterSignature:
		text = append(text, "=(_)"...)
	}
	p.buffer = text
	return p.intern(text)
}

func appendParameters(text []byte, left byte, count int, right byte) []byte {
	text = append(text, left)
	for i := range min(count, maxParameters) {
		if i > 0 {
			text = append(text, ',')
		}
		text = append(text, '_')
	}
	return append(text, right)
}

func (p *parser) callNode(kind Kind, receiver *Node, s signature, arguments nodeList) *Node {
	n := p.node(kind, receiver, arguments.first)
	n.Value = uint64(p.internSignature(s))
	n.Assigns = n.Assigns || arguments.assigns
	return n
}

// namedCall parses the rest of a call whose name has just been consumed.
func (p *parser) namedCall(kind Kind, receiver *Node, canAssign bool) *Node {
	s := signature{name: p.methodName()}
	if canAssign && p.match(tokenAssign) {
		var value nodeList
		p.skipNewlines()
		value.add(p.expression())
		s.form = setterSignature
		return p.callNode(kind, receiver, s, value)
	}
	n := p.methodCall(kind, receiver, s)
	p.allowNewlineBeforeDot()
	return n
}

// methodCall parses any arguments and any block argument. Of named, only the
// name matters, and whether it is an initializer's.
func (p *parser) methodCall(kind Kind, receiver *Node, named signature) *Node {
	s := signature{name: named.name}
	var arguments nodeList
	if p.match(tokenLeftParen) {
		s.form = methodSignature
		p.skipNewlines()
		if p.current.kind != tokenRightParen {
			s.arity = p.arguments(&arguments)
		}
		p.expect(tokenRightParen, "Expect ')' after arguments.")
	}
	if p.match(tokenLeftBrace) {
		s.form = methodSignature
		s.arity++
		p.checkArity(s.arity)
		arguments.add(p.blockArgument(s))
	}
	if named.form == initializerSignature {
		if s.form != methodSignature {
			p.error("A superclass constructor must have an argument list.")
		}
		s.form = initializerSignature
	}
	return p.callNode(kind, receiver, s, arguments)
}

// arguments parses one or more, and returns how many.
func (p *parser) arguments(list *nodeList) (count int) {
	for more := true; more; more = p.match(tokenComma) {
		p.skipNewlines()
		count++
		p.checkArity(count)
		list.add(p.expression())
	}
	p.skipNewlines()
	return count
}

func (p *parser) blockArgument(callee signature) *Node {
	p.beginFunction(blockArgument)
	if p.match(tokenPipe) {
		p.parameters()
		p.expect(tokenPipe, "Expect '|' after function parameters.")
	}
	body := p.functionBody()
	name := p.internSignature(callee)
	function := p.endFunction(p.tree.Strings[name]+" block argument", body)
	p.tree.Functions = append(p.tree.Functions, function)
	return p.leaf(Closure, len(p.tree.Functions)-1)
}

// parameters parses one or more, and returns how many.
func (p *parser) parameters() (count int) {
	for more := true; more; more = p.match(tokenComma) {
		p.skipNewlines()
		count++
		p.checkArity(count)
		p.parameter()
	}
	return count
}

func (p *parser) parameter() {
	p.function.Parameters = append(p.function.Parameters, int(p.declareNext().Value))
}

// functionBody parses what follows a function's opening brace and parameters.
func (p *parser) functionBody() nodeList {
	p.nest()
	body, isExpression := p.blockBody()
	p.depth--
	if isExpression && p.function.kind != constructor {
		result := startingAt(body.first.FirstLine, p.node(Return, body.first, nil))
		return nodeList{first: result, last: result}
	}
	return body
}

func (p *parser) subscript(receiver *Node, canAssign bool) *Node {
	var arguments nodeList
	indexes := p.arguments(&arguments)
	p.expect(tokenRightBracket, "Expect ']' after arguments.")
	p.allowNewlineBeforeDot()

	s, operator := signature{form: subscriptSignature, arity: indexes}, Subscript
	if canAssign && p.match(tokenAssign) {
		s, operator = signature{form: subscriptSetterSignature, arity: indexes + 1}, SubscriptSetter
		p.checkArity(s.arity)
		arguments.add(p.expression())
	}
	n := p.callNode(Call, receiver, s, arguments)
	if indexes == 1 {
		n.Operator = operator
	}
	return n
}

func (p *parser) superCall(canAssign bool) *Node {
	if p.class == nil {
		p.error("Cannot use 'super' outside of a method.")
	}
	receiver := p.this()
	if p.match(tokenDot) {
		p.expect(tokenName, "Expect method name after 'super.'.")
		return p.namedCall(SuperCall, receiver, canAssign)
	}
	if p.class == nil {
		return receiver
	}
	if p.class.isComplete {
		p.error("Name the method after 'super' here.")
	}
	return p.methodCall(SuperCall, receiver, p.class.method)
}
