package syntax

// pendingAttributes holds those that await a class or a method. The ones kept
// at run time become a literal: {group: {key: [value, ...]}}.
type pendingAttributes struct {
	any    bool
	groups nodeList
	// lists finds the entries of a group, or the values of one of its keys.
	lists map[attributePath]*attributeList
}

// attributePath holds symbols. An empty group is the null group, and an empty
// key stands for the group itself.
type attributePath struct{ group, key int }

// attributeList is a Map or List node that is still growing.
type attributeList struct {
	node  *Node
	items nodeList
}

func (l *attributeList) add(item *Node) {
	l.items.add(item)
	l.node.Left = l.items.first
}

// attributes parses any lines of attributes.
func (p *parser) attributes() {
	for p.match(tokenHash) {
		p.function.attributes.any = true
		isKept := p.match(tokenBang)
		if !p.match(tokenName) {
			p.error("Expect an attribute definition after #.")
		} else if name := int(p.previous.value); p.current.kind == tokenAssign || p.current.kind == tokenNewline {
			p.attribute(attributePath{key: name}, isKept)
		} else if p.match(tokenLeftParen) {
			p.attributeGroup(name, isKept)
		} else {
			p.error("Expect an equal, newline or grouping after an attribute key.")
		}
		p.expectNewlines("Expect newline after attribute.")
	}
}

func (p *parser) attributeGroup(group int, isKept bool) {
	p.skipNewlines()
	if p.match(tokenRightParen) {
		p.error("Expected attributes in group, group cannot be empty.")
		return
	}
	for p.current.kind != tokenRightParen {
		p.expect(tokenName, "Expect name for attribute key.")
		p.attribute(attributePath{group, p.symbolOf(p.previous)}, isKept)
		p.skipNewlines()
		if !p.match(tokenComma) {
			break
		}
		p.skipNewlines()
	}
	p.expect(tokenRightParen, "Expected ')' after grouped attributes.")
}

// attribute parses any value that follows a key.
func (p *parser) attribute(path attributePath, isKept bool) {
	value := Node{Kind: Null}
	if p.match(tokenAssign) {
		value.Value = p.current.value
		switch p.current.kind {
		case tokenFalse:
			value.Kind = False
		case tokenTrue:
			value.Kind = True
		case tokenNumber:
			value.Kind = Number
		case tokenString, tokenName:
			value.Kind = String
		default:
			p.error("Expect a Bool, Num, String or Identifier literal for an attribute value.")
		}
		p.advance()
	}
	if isKept {
		n := p.leaf(value.Kind, 0)
		n.Value = value.Value
		p.attributeList(path).add(n)
	}
}

// attributeList finds or makes the list for a path.
func (p *parser) attributeList(path attributePath) *attributeList {
	pending := &p.function.attributes
	if list := pending.lists[path]; list != nil {
		return list
	}
	if pending.lists == nil {
		pending.lists = map[attributePath]*attributeList{}
	}
	list := &attributeList{}
	pending.lists[path] = list
	p.tree.Size += symbolSize

	if path.key != emptySymbol {
		list.node = p.leaf(List, 0)
		p.attributeList(attributePath{group: path.group}).add(p.node(Entry, p.leaf(String, path.key), list.node))
		return list
	}
	list.node = p.leaf(Map, 0)
	group := p.leaf(String, path.group)
	if path.group == emptySymbol {
		group.Kind = Null
	}
	pending.groups.add(p.node(Entry, group, list.node))
	return list
}

// takeAttributes returns a literal for the pending attributes, or nil.
func (p *parser) takeAttributes() *Node {
	groups := p.function.attributes.groups
	p.function.attributes = pendingAttributes{}
	if groups.first == nil {
		return nil
	}
	return p.listNode(Map, groups)
}

func (p *parser) rejectAttributes() {
	if p.function.attributes.any {
		p.error("Attributes can only specified before a class or a method")
		p.takeAttributes()
	}
}

// classAttributes returns ClassAttributes.new(own, methods), or nil if both are empty.
func (p *parser) classAttributes(own *Node, methods nodeList) *Node {
	if own == nil && methods.first == nil {
		return nil
	}
	if own == nil {
		own = p.leaf(Null, 0)
	}
	own.Next = p.leaf(Null, 0)
	if methods.first != nil {
		own.Next = p.listNode(Map, methods)
	}
	n := p.node(Call, p.coreClass("ClassAttributes"), own)
	n.Value = uint64(p.internString("new(_,_)"))
	return n
}
