package syntax

import "strconv"

// symbol is what a piece of text currently means as a name. Symbols and
// Tree.Strings have the same indexes.
type symbol struct {
	// local is 1 plus the index of its innermost entry in parser.locals, or 0.
	local int32
	// moduleVariable is 1 plus its index in parser.moduleVariables, or 0.
	moduleVariable int32
}

// emptySymbol is the symbol for "", which is interned first.
const emptySymbol = 0

// local is a variable in scope.
type local struct {
	symbol, variable int
	// shadowed is what symbol.local was before.
	shadowed int32
}

type moduleVariable struct {
	isDefined bool
	firstUse  token
}

type functionKind uint8

const (
	moduleBody functionKind = iota
	blockArgument
	method
	constructor
)

// topLevel is the scope in which declarations make module variables.
const topLevel = -1

// functionState describes a function that is being parsed.
type functionState struct {
	Function
	kind  functionKind
	outer *functionState
	// Indexes into parser.locals: where this function's locals start, where
	// the innermost scope's do, and where the visible ones do. A method sees
	// no locals from outside its class.
	firstLocal, scope, firstVisible int
	// unnamedLocals counts those that the reference keeps for itself.
	unnamedLocals int
	loops         int
	attributes    pendingAttributes

	referenceSize int
	firstLiteral  int
	constants     map[uint64]struct{}
}

// intern returns the symbol for some text.
func (p *parser) intern(text []byte) int {
	index, found := p.symbolByText[string(text)]
	if !found {
		index = len(p.symbols)
		owned := string(text)
		p.symbolByText[owned] = index
		p.symbols = append(p.symbols, symbol{})
		p.tree.Strings = append(p.tree.Strings, owned)
		p.tree.Size += symbolSize + len(text)
	}
	return index
}

func (p *parser) internString(text string) int {
	p.buffer = append(p.buffer[:0], text...)
	return p.intern(p.buffer)
}

// symbolOf returns the symbol for a token's text. After an error, any token
// may stand in for a name.
func (p *parser) symbolOf(t token) int {
	switch t.kind {
	case tokenName, tokenField, tokenStaticField:
		return int(t.value)
	case tokenInvalid:
		return emptySymbol
	}
	return p.intern(p.text[t.start:t.end])
}

func (p *parser) beginFunction(kind functionKind) {
	f := &functionState{kind: kind, outer: p.function, firstLocal: len(p.locals), firstLiteral: len(p.literals)}
	p.function, f.FirstLine = f, p.previous.line
	p.tree.Size += functionSize

	var receiver int
	if kind == method || kind == constructor {
		f.firstVisible = f.firstLocal
		receiver = p.addLocal(p.internString("this"))
	} else {
		f.unnamedLocals++
		receiver = p.addVariable()
	}
	f.Parameters = append(make([]int, 0, 4), receiver)
	f.scope = len(p.locals)
	switch kind {
	case moduleBody:
		f.scope = topLevel
	case blockArgument:
		f.firstVisible = f.outer.firstVisible
	}
}

func (p *parser) endFunction(name string, body nodeList) *Function {
	if body.last == nil || body.last.Kind != Return {
		body.add(p.node(Return, p.defaultResult(), nil))
	}
	f := p.function
	f.Name, f.Body = name, body.first
	p.dropLocals(f.firstLocal)
	p.literals = p.literals[:f.firstLiteral]
	p.function = f.outer
	return &f.Function
}

// defaultResult is what the current function returns unless it says otherwise.
func (p *parser) defaultResult() *Node {
	if p.function.kind == constructor {
		return p.this()
	}
	return p.leaf(Null, 0)
}

// beginScope returns what endScope needs.
func (p *parser) beginScope() (outer int) {
	outer, p.function.scope = p.function.scope, len(p.locals)
	return outer
}

func (p *parser) endScope(outer int) {
	p.dropLocals(p.function.scope)
	p.function.scope = outer
}

func (p *parser) dropLocals(first int) {
	for i := len(p.locals) - 1; i >= first; i-- {
		p.symbols[p.locals[i].symbol].local = p.locals[i].shadowed
	}
	p.locals = p.locals[:first]
}

func (p *parser) localCount() int {
	return len(p.locals) - p.function.firstLocal + p.function.unnamedLocals
}

func (p *parser) addVariable() int {
	p.tree.Variables = append(p.tree.Variables, Variable{})
	return len(p.tree.Variables) - 1
}

func (p *parser) addLocal(name int) (variable int) {
	variable = p.addVariable()
	p.tree.Variables[variable].Name = int32(name)
	p.locals = append(p.locals, local{name, variable, p.symbols[name].local})
	p.symbols[name].local = int32(len(p.locals))
	return variable
}

// declareNext reads a name and declares it.
func (p *parser) declareNext() *Node {
	p.expect(tokenName, "Expect variable name.")
	return p.declare(p.previous)
}

// declare adds a variable to the innermost scope, and returns a node for it.
func (p *parser) declare(t token) *Node {
	name := p.symbolOf(t)
	p.checkVariableName(name)
	switch {
	case p.function.scope == topLevel:
		return p.leaf(ModuleVariable, p.defineModuleVariable(name, t))
	case int(p.symbols[name].local) > p.function.scope:
		p.error("Variable is already declared in this scope.")
	case p.localCount() >= maxLocals:
		p.error(tooManyLocals)
	default:
		return p.leaf(Local, p.addLocal(name))
	}
	return p.leaf(Local, p.addVariable())
}

const tooManyLocals = "Cannot declare more than 256 variables in one scope."

func (p *parser) checkVariableName(name int) {
	if len(p.tree.Strings[name]) > maxNameLength {
		p.error("Variable name cannot be longer than 64 characters.")
	}
}

// resolveLocal returns a Local or Captured node, or nil if the name is neither.
func (p *parser) resolveLocal(name int) *Node {
	index := int(p.symbols[name].local) - 1
	if frame := p.options.Frame; frame != nil {
		p.checkFrameLocal(frame, index)
	}
	switch {
	case index < p.function.firstVisible:
		return nil
	case index >= p.function.firstLocal:
		return p.leaf(Local, p.locals[index].variable)
	}
	return p.leaf(Captured, p.capture(p.function, index))
}

// capture makes f, and each function between it and the owner, capture a
// local. It returns the index of f's capture.
func (p *parser) capture(f *functionState, localIndex int) int {
	variable := p.locals[localIndex].variable
	// The search is charged as so many bytes read, which brings the next poll nearer.
	p.pause = max(p.offset, p.pause-len(f.Captures)/32)
	for i := range f.Captures {
		if f.Captures[i].Variable == variable {
			return i
		}
	}
	if len(f.Captures) == MaxCaptures {
		p.error("A function may only use " + strconv.Itoa(MaxCaptures) + " variables of enclosing functions.")
		p.stop()
		return 0
	}
	outer := -1
	if localIndex < f.outer.firstLocal {
		outer = p.capture(f.outer, localIndex)
	}
	p.tree.Variables[variable].IsCaptured = true
	p.tree.Size += 32
	f.Captures = append(f.Captures, Capture{variable, outer})
	return len(f.Captures) - 1
}

// this returns the receiver of the enclosing method. Outside one, the caller
// has reported an error.
func (p *parser) this() *Node {
	if p.function.kind == method || p.function.kind == constructor {
		return p.leaf(Local, p.function.Parameters[0])
	}
	if n := p.resolveLocal(p.internString("this")); n != nil {
		return n
	}
	if p.class != nil && p.class.isComplete {
		p.error("This function does not use 'this', and so does not have it.")
	}
	return p.leaf(Null, 0)
}

// moduleVariable returns the index of a module variable that t refers to,
// which need not be defined yet.
func (p *parser) moduleVariable(name int, t token) int {
	if p.symbols[name].moduleVariable == 0 {
		text := p.tree.Strings[name]
		isDefined := p.options.IsDefined != nil && p.options.IsDefined(text)
		if !isDefined {
			if p.addedVariables++; p.options.VariableCount+p.addedVariables > maxModuleVariables {
				p.error("Too many module variables defined.")
			}
		}
		p.moduleVariables = append(p.moduleVariables, moduleVariable{isDefined, t})
		p.tree.ModuleVariables = append(p.tree.ModuleVariables, text)
		p.symbols[name].moduleVariable = int32(len(p.moduleVariables))
		p.tree.Size += symbolSize
	}
	return int(p.symbols[name].moduleVariable) - 1
}

// coreClass refers to a class that every module has.
func (p *parser) coreClass(name string) *Node {
	return p.leaf(ModuleVariable, p.moduleVariable(p.internString(name), p.previous))
}

func (p *parser) defineModuleVariable(name int, t token) int {
	isUsed := p.symbols[name].moduleVariable != 0
	index := p.moduleVariable(name, t)
	variable := &p.moduleVariables[index]
	if text := p.tree.Strings[name]; variable.isDefined {
		if p.options.MayRedefine == nil || !p.options.MayRedefine(text) {
			p.error("Module variable is already defined.")
		}
	} else if isUsed && isLowercase(text) {
		p.error("Variable '" + text + "' referenced before this definition (first use at line " + strconv.Itoa(int(variable.firstUse.line)) + ").")
	}
	variable.isDefined = true
	return index
}

func (p *parser) checkModuleVariables() {
	for i := 0; i < len(p.moduleVariables) && !p.stopped; i++ {
		if variable := &p.moduleVariables[i]; !variable.isDefined {
			p.errorAt(variable.firstUse, "Variable is used but not defined.")
		}
	}
}

// isLowercase reports whether a name can mean a call on `this`, and so cannot
// refer ahead to a module variable.
func isLowercase(name string) bool { return name != "" && name[0]-'a' < 26 }
