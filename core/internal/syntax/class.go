package syntax

// classState describes a class whose body is being parsed.
type classState struct {
	Class
	// members gives the index of each field and static field, by symbol.
	members map[int]int
	defined map[methodKey]bool
	// methodAttributes lists an Entry for each method with run-time attributes.
	methodAttributes nodeList

	// The method being parsed.
	method         signature
	inStaticMethod bool
	// isComplete is true of the class of a Frame.
	isComplete bool
}

type methodKey struct {
	signature int
	isStatic  bool
}

// member returns the index of a field. A new one is added to names.
func (p *parser) member(name int, names *[]string) int {
	index, found := p.class.members[name]
	if !found && p.class.isComplete {
		p.error("The class has no such field.")
	} else if !found {
		index = len(*names)
		p.class.members[name] = index
		*names = append(*names, p.tree.Strings[name])
	}
	return index
}

func (p *parser) classDefinition(isForeign bool) *Node {
	p.nest()
	variable := p.declareNext()
	name := p.symbolOf(p.previous)
	class := &classState{members: map[int]int{}, defined: map[methodKey]bool{}}
	class.Name, class.IsForeign = p.tree.Strings[name], isForeign
	p.tree.Size += 2 * functionSize

	var superclass *Node
	if p.match(tokenIs) {
		superclass = p.operand(precedenceCall)
	} else {
		superclass = p.coreClass("Object")
	}
	// The variable is in scope in that expression, before it holds the class.
	if variable.Kind == Local && p.tree.Variables[variable.Value].IsCaptured {
		p.tree.Variables[variable.Value].IsAssigned = true
	}
	n := p.node(ClassDefinition, variable, superclass)
	n.Value = uint64(len(p.tree.Classes))
	p.tree.Classes = append(p.tree.Classes, &class.Class)
	attributes := p.takeAttributes()

	outer := p.class
	p.class = class
	p.expect(tokenLeftBrace, "Expect '{' after class declaration.")
	p.skipNewlines()
	for !p.match(tokenRightBrace) && p.methodDefinition() && !p.match(tokenRightBrace) {
		p.expectNewlines("Expect newline after definition in class.")
	}
	p.class = outer

	class.Attributes = p.classAttributes(attributes, class.methodAttributes)
	p.depth--
	return n
}

// methodDefinition reports whether there was one to parse.
func (p *parser) methodDefinition() bool {
	class := p.class
	p.attributes()
	isForeign := p.match(tokenForeign)
	isStatic := p.match(tokenStatic)
	p.advance()
	first := p.previous.kind
	if !startsMethod(first) {
		p.error("Expect method definition.")
		return false
	}

	attributes := p.takeAttributes()
	isConstructor := first == tokenConstruct
	if isConstructor {
		p.beginFunction(constructor)
	} else {
		p.beginFunction(method)
	}
	class.method, class.inStaticMethod = p.methodSignature(), isStatic
	if isStatic && isConstructor {
		p.error("A constructor cannot be static.")
	}
	m := Method{
		Signature: p.internSignature(class.method), Arity: class.method.arity,
		IsStatic: isStatic, IsConstructor: isConstructor,
	}
	name := p.tree.Strings[m.Signature]
	p.declareMethod(m)

	var body nodeList
	if !isForeign {
		p.expect(tokenLeftBrace, "Expect '{' to begin method body.")
		body = p.functionBody()
	}
	if function := p.endFunction(name, body); !isForeign {
		m.Function = function
	}
	m.Line = p.previous.line
	class.Methods = append(class.Methods, m)

	if attributes != nil {
		if isStatic {
			name = "static " + name
		}
		if isForeign {
			name = "foreign " + name
		}
		class.methodAttributes.add(p.node(Entry, p.leaf(String, p.internString(name)), attributes))
	}
	return true
}

func startsMethod(kind tokenKind) bool {
	switch kind {
	case tokenName, tokenConstruct, tokenLeftBracket, tokenBang, tokenTilde:
		return true
	}
	return infix[kind].operator != NoOperator
}

func (p *parser) declareMethod(m Method) {
	key := methodKey{m.Signature, m.IsStatic}
	if p.class.defined[key] {
		kind := "method"
		if m.IsStatic {
			kind = "static method"
		}
		// A longer name is an error already, and could make each message huge.
		name := p.class.Name[:min(len(p.class.Name), maxNameLength)]
		p.error("Class " + name + " already defines a " + kind + " '" + p.tree.Strings[m.Signature] + "'.")
	}
	p.class.defined[key] = true
}

// methodSignature parses the rest of a signature whose first token has just
// been consumed, and declares its parameters.
func (p *parser) methodSignature() signature {
	s := signature{name: p.methodName()}
	switch p.previous.kind {
	case tokenConstruct:
		return p.constructorSignature()
	case tokenName:
		if p.setterParameter() {
			s.form, s.arity = setterSignature, 1
		} else if p.match(tokenLeftParen) {
			p.skipNewlines()
			s.form, s.arity = methodSignature, p.parameterList()
		}
	case tokenLeftBracket:
		s = signature{form: subscriptSignature, arity: p.parameters()}
		p.expect(tokenRightBracket, "Expect ']' after parameters.")
		if p.setterParameter() {
			s.form = subscriptSetterSignature
			s.arity++
		}
	case tokenBang, tokenTilde:
	case tokenMinus:
		if p.match(tokenLeftParen) {
			p.onlyParameter()
			s.form, s.arity = methodSignature, 1
		}
	default:
		p.expect(tokenLeftParen, "Expect '(' after operator name.")
		p.onlyParameter()
		s.form, s.arity = methodSignature, 1
	}
	return s
}

func (p *parser) constructorSignature() signature {
	p.expect(tokenName, "Expect constructor name after 'construct'.")
	s := signature{name: p.methodName(), form: initializerSignature}
	if p.match(tokenAssign) {
		p.error("A constructor cannot be a setter.")
	}
	if p.match(tokenLeftParen) {
		s.arity = p.parameterList()
	} else {
		p.error("A constructor cannot be a getter.")
	}
	return s
}

// parameterList parses up to a closing parenthesis, and returns the arity.
func (p *parser) parameterList() (arity int) {
	if !p.match(tokenRightParen) {
		arity = p.parameters()
		p.expect(tokenRightParen, "Expect ')' after parameters.")
	}
	return arity
}

// setterParameter parses `=(value)`, and reports whether it was there.
func (p *parser) setterParameter() bool {
	if !p.match(tokenAssign) {
		return false
	}
	p.expect(tokenLeftParen, "Expect '(' after '='.")
	p.onlyParameter()
	return true
}

func (p *parser) onlyParameter() {
	p.parameter()
	p.expect(tokenRightParen, "Expect ')' after parameter name.")
}
