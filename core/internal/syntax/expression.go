package syntax

type precedence uint8

// Precedences, loosest first.
const (
	precedenceNone precedence = iota
	precedenceLowest
	precedenceConditional
	// An operand of `?:` is the tightest expression that can be an assignment.
	precedenceBranch
	precedenceOr
	precedenceAnd
	precedenceEquality
	precedenceIs
	precedenceComparison
	precedenceBitOr
	precedenceBitXor
	precedenceBitAnd
	precedenceShift
	precedenceRange
	precedenceTerm
	precedenceFactor
	precedenceUnary
	precedenceCall
)

// infix describes each token that can follow an operand.
var infix = [tokenKindCount]struct {
	precedence precedence
	operator   Operator
}{
	tokenQuestion:     {precedenceConditional, NoOperator},
	tokenOr:           {precedenceOr, NoOperator},
	tokenAnd:          {precedenceAnd, NoOperator},
	tokenEqual:        {precedenceEquality, Equal},
	tokenNotEqual:     {precedenceEquality, NotEqual},
	tokenIs:           {precedenceIs, Is},
	tokenLess:         {precedenceComparison, Less},
	tokenLessEqual:    {precedenceComparison, LessEqual},
	tokenGreater:      {precedenceComparison, Greater},
	tokenGreaterEqual: {precedenceComparison, GreaterEqual},
	tokenPipe:         {precedenceBitOr, BitOr},
	tokenCaret:        {precedenceBitXor, BitXor},
	tokenAmpersand:    {precedenceBitAnd, BitAnd},
	tokenShiftLeft:    {precedenceShift, ShiftLeft},
	tokenShiftRight:   {precedenceShift, ShiftRight},
	tokenTwoDots:      {precedenceRange, InclusiveRange},
	tokenThreeDots:    {precedenceRange, ExclusiveRange},
	tokenPlus:         {precedenceTerm, Add},
	tokenMinus:        {precedenceTerm, Subtract},
	tokenStar:         {precedenceFactor, Multiply},
	tokenSlash:        {precedenceFactor, Divide},
	tokenPercent:      {precedenceFactor, Modulo},
	tokenDot:          {precedenceCall, NoOperator},
	tokenLeftBracket:  {precedenceCall, NoOperator},
}

func (p *parser) expression() *Node { return p.operand(precedenceLowest) }

// operand parses an expression whose operators bind at least as tightly as loosest.
func (p *parser) operand(loosest precedence) *Node {
	p.nest()
	canAssign := loosest <= precedenceBranch
	p.advance()
	var n *Node
	if p.previous.kind == tokenName && p.isCallOnThis(int(p.previous.value)) {
		n = p.namedCall(Call, p.this(), canAssign)
	} else if n = p.primary(canAssign); n == nil {
		p.error("Expected expression.")
		p.depth--
		return p.leaf(Null, 0)
	}
	for infix[p.current.kind].precedence >= loosest {
		p.advance()
		switch p.previous.kind {
		case tokenDot:
			p.skipNewlines()
			p.expect(tokenName, "Expect method name after '.'.")
			n = p.namedCall(Call, n, canAssign)
		case tokenLeftBracket:
			n = p.subscript(n, canAssign)
		case tokenAnd:
			n = p.logical(And, n)
		case tokenOr:
			n = p.logical(Or, n)
		case tokenQuestion:
			n = p.conditional(n)
		default:
			n = p.binary(n)
		}
	}
	p.depth--
	return n
}

// primary parses what starts with the token just consumed, or returns nil.
func (p *parser) primary(canAssign bool) *Node {
	switch p.previous.kind {
	case tokenName:
		return p.loadOrAssign(p.variable(), canAssign)
	case tokenField:
		n := p.loadOrAssign(p.field(), canAssign)
		p.allowNewlineBeforeDot()
		return n
	case tokenStaticField:
		return p.staticField(canAssign)
	case tokenNumber, tokenString:
		return p.literal()
	case tokenNull:
		return p.leaf(Null, 0)
	case tokenFalse:
		return p.leaf(False, 0)
	case tokenTrue:
		return p.leaf(True, 0)
	case tokenInterpolation:
		return p.interpolation()
	case tokenLeftParen:
		n := p.expression()
		p.expect(tokenRightParen, "Expect ')' after expression.")
		return n
	case tokenLeftBracket:
		return p.list()
	case tokenLeftBrace:
		return p.mapLiteral()
	case tokenMinus:
		return p.unary(Negate)
	case tokenBang:
		return p.unary(Not)
	case tokenTilde:
		return p.unary(Complement)
	case tokenThis:
		if p.class == nil {
			p.error("Cannot use 'this' outside of a method.")
		}
		return p.this()
	case tokenSuper:
		return p.superCall(canAssign)
	}
	return nil
}

// literal makes a node for the number or the piece of a string just consumed.
func (p *parser) literal() *Node {
	p.countConstant()
	n := p.leaf(String, 0)
	if p.previous.kind == tokenNumber {
		n.Kind = Number
	}
	n.Value = p.previous.value
	return n
}

// isCallOnThis reports whether a bare name is that of a method.
func (p *parser) isCallOnThis(name int) bool {
	return p.class != nil && int(p.symbols[name].local) <= p.function.firstVisible && isLowercase(p.tree.Strings[name])
}

// variable resolves the name just consumed.
func (p *parser) variable() *Node {
	name := int(p.previous.value)
	if local := p.resolveLocal(name); local != nil {
		return local
	}
	return p.leaf(ModuleVariable, p.moduleVariable(name, p.previous))
}

func (p *parser) field() *Node {
	index := 0
	switch class := p.class; {
	case class == nil:
		p.error("Cannot reference a field outside of a class definition.")
	case class.IsForeign:
		p.error("Cannot define fields in a foreign class.")
	case class.inStaticMethod:
		p.error("Cannot use an instance field in a static method.")
	default:
		if index = p.member(int(p.previous.value), &class.FieldNames); index >= maxFields {
			p.error("A class can only have 255 fields.")
		}
	}
	n := p.node(Field, p.this(), nil)
	n.Value = uint64(index)
	return n
}

func (p *parser) staticField(canAssign bool) *Node {
	class, name := p.class, int(p.previous.value)
	if class == nil {
		p.error("Cannot use a static field outside of a class definition.")
		return p.leaf(Null, 0)
	}
	known := len(class.StaticNames)
	index := p.member(name, &class.StaticNames)
	if index == known {
		p.checkVariableName(name)
	}
	return p.loadOrAssign(p.leaf(StaticField, index), canAssign)
}

func (p *parser) loadOrAssign(variable *Node, canAssign bool) *Node {
	if !canAssign || !p.match(tokenAssign) {
		if variable.Kind != Field {
			p.allowNewlineBeforeDot()
		}
		return variable
	}
	n := p.node(Assign, variable, p.expression())
	switch variable.Kind {
	case Local:
		n.Assigns = true
		p.tree.Variables[variable.Value].IsAssigned = true
	case Captured:
		p.tree.Variables[p.function.Captures[variable.Value].Variable].IsAssigned = true
	}
	return n
}

func (p *parser) unary(operator Operator) *Node {
	signature := p.operatorSignature(operator, getterSignature)
	p.skipNewlines()
	operand := p.operand(precedenceCall)
	if operator == Negate && operand.Kind == Number {
		const signBit = 1 << 63
		operand.Value ^= signBit
		return operand
	}
	n := p.node(Call, operand, nil)
	n.Operator, n.Value = operator, uint64(signature)
	return n
}

func (p *parser) binary(left *Node) *Node {
	rule := infix[p.previous.kind]
	signature := p.operatorSignature(rule.operator, methodSignature)
	p.skipNewlines()
	n := p.node(Call, left, p.operand(rule.precedence+1))
	n.Operator, n.Value = rule.operator, uint64(signature)
	return n
}

// operatorSignature returns the signature of the operator just consumed.
func (p *parser) operatorSignature(operator Operator, form signatureForm) int {
	if p.operatorSignatures[operator] == 0 {
		p.operatorSignatures[operator] = p.internSignature(signature{name: p.methodName(), form: form, arity: 1})
	}
	return p.operatorSignatures[operator]
}

// logical parses all the operands of a run of && or of ||.
func (p *parser) logical(kind Kind, first *Node) *Node {
	operator := p.previous.kind
	var operands nodeList
	operands.add(first)
	for more := true; more; more = p.match(operator) {
		p.skipNewlines()
		operands.add(p.operand(infix[operator].precedence + 1))
	}
	return p.listNode(kind, operands)
}

// conditional parses a ?: and all those chained in its last operand.
func (p *parser) conditional(condition *Node) *Node {
	var arms nodeList
	arms.add(condition)
	for more := true; more; more = p.match(tokenQuestion) {
		p.skipNewlines()
		arms.add(p.operand(precedenceBranch))
		p.expect(tokenColon, "Expect ':' after then branch of conditional operator.")
		p.skipNewlines()
		arms.add(p.operand(precedenceBranch))
	}
	return p.listNode(Conditional, arms)
}

func (p *parser) list() *Node {
	var elements nodeList
	for more := true; more; more = p.match(tokenComma) {
		p.skipNewlines()
		if p.current.kind == tokenRightBracket {
			break
		}
		elements.add(p.expression())
	}
	p.skipNewlines()
	p.expect(tokenRightBracket, "Expect ']' after list elements.")
	return p.listNode(List, elements)
}

func (p *parser) mapLiteral() *Node {
	var entries nodeList
	for more := true; more; more = p.match(tokenComma) {
		p.skipNewlines()
		if p.current.kind == tokenRightBrace {
			break
		}
		key := p.operand(precedenceUnary)
		p.expect(tokenColon, "Expect ':' after map key.")
		p.skipNewlines()
		entries.add(p.node(Entry, key, p.expression()))
	}
	p.skipNewlines()
	p.expect(tokenRightBrace, "Expect '}' after map entries.")
	return p.listNode(Map, entries)
}

func (p *parser) interpolation() *Node {
	var parts nodeList
	for more := true; more; more = p.match(tokenInterpolation) {
		p.addText(&parts)
		p.skipNewlines()
		parts.add(p.expression())
		p.skipNewlines()
	}
	p.expect(tokenString, "Expect end of string interpolation.")
	p.addText(&parts)
	return p.listNode(Interpolation, parts)
}

// addText adds the piece of a string just consumed, unless it is empty.
func (p *parser) addText(parts *nodeList) {
	if p.previous.value != emptySymbol {
		parts.add(p.literal())
	}
}
