package syntax

import "wrenwasm/core/internal/source"

// Options describes the module that source is parsed for.
type Options struct {
	// IsDefined reports whether the module already has a variable. It may be
	// nil if the module has none.
	IsDefined func(name string) bool
	// MayRedefine, unless nil, reports whether the source may declare again a
	// variable that the module already has.
	MayRedefine func(name string) bool
	// VariableCount is how many variables the module already has.
	VariableCount int
	// Expression asks for one expression, whose value the body returns.
	Expression bool
	// Frame, unless nil, gives that expression the names of a paused function.
	Frame *Frame
	// IsSkipped is true of source that debuggers are to skip.
	IsSkipped bool
	// Continue, if not nil, is called now and then with an estimate of the
	// memory in use. Once it returns false, the work is abandoned.
	Continue func(bytes int) bool
	// HasStack, if not nil, reports whether the stack has room for so many more
	// levels of nesting. If it returns false, the work is abandoned.
	HasStack func(levels int) bool
}

// What Tree.Size charges, allowing for the slack in growing slices and maps.
const (
	symbolSize   = 160
	functionSize = 400
)

type parser struct {
	lexer
	previous, current, next token

	options Options
	tree    Tree
	receive func(*Tree, *Node) bool
	// Nodes come from blocks, of which the first usedBlocks are in use, apart
	// from spareNodes.
	blocks     [][]Node
	usedBlocks int
	spareNodes []Node
	// buffer is scratch space for a string or a signature.
	buffer []byte

	symbols            []symbol
	symbolByText       map[string]int
	operatorSignatures [OperatorCount]int
	locals             []local
	moduleVariables    []moduleVariable
	// addedVariables counts the module variables that the module lacks.
	addedVariables int
	literals       []uint64
	function       *functionState
	class          *classState
	depth, deepest int

	errors    []Error
	lastError struct{ offset, units int }
	// rejectedUntil is the end of the last character that the lexer rejected.
	rejectedUntil int
	blamedLoneCR  bool
	// Once stopped, the input appears to end and nothing more is reported.
	stopped, abandoned bool
}

// Parser parses one file, or another after Reset. The zero value is ready.
type Parser struct{ state parser }

// Reset follows a Parse that returned a tree. It lets go of that file and its
// options, and keeps the buffers, and Tree.Strings with their indexes.
func (reused *Parser) Reset() {
	p := &reused.state
	clear(p.symbols)
	p.lexer, p.options, p.receive, p.function, p.class = lexer{}, Options{}, nil, nil, nil
	p.previous, p.current, p.next = token{}, token{}, token{}
	p.tree.ModuleVariables, p.moduleVariables, p.addedVariables = nil, p.moduleVariables[:0], 0
	p.locals, p.literals = p.locals[:0], p.literals[:0]
}

// Parse decodes and parses a file, and calls receive with each top-level
// statement, the last of which is a Return. The statement is valid only during
// the call. It returns the final tables or errors, or neither if receive or
// Options.Continue returned false.
func (reused *Parser) Parse(file []byte, options Options, receive func(*Tree, *Node) bool) (*Tree, []Error) {
	p := &reused.state
	p.options, p.receive, p.tree.Size, p.line = options, receive, len(file), 1
	if p.symbolByText == nil {
		p.symbolByText = map[string]int{}
		p.intern(nil)
	}

	text, problem := source.Decode(file, p.poll)
	p.text = text
	if len(text) != len(file) {
		p.tree.Size += len(text)
	}
	if problem != "" {
		p.report(countLines(text)+1, len(text), len(text), "Error: "+problem)
	} else if !p.stopped {
		p.parseModule()
	}
	switch {
	case p.abandoned:
		return nil, nil
	case len(p.errors) > 0:
		return nil, p.errors
	}
	return &p.tree, nil
}

func (p *parser) parseModule() {
	p.pause = min(pollInterval, len(p.text))
	p.scan()
	p.advance()

	p.requireStack(levelsPerRequest)
	p.beginFunction(moduleBody)
	if p.options.Frame != nil {
		p.enterFrame(p.options.Frame)
	}
	p.skipNewlines()
	if p.options.Expression {
		p.deliver(p.node(Return, p.expression(), nil))
		p.expect(tokenEOF, "Expect end of expression.")
	} else {
		for !p.match(tokenEOF) {
			p.deliver(startingAt(p.nextLine(), p.definition()))
			if !p.matchNewlines() {
				p.expect(tokenEOF, "Expect end of file.")
				break
			}
		}
		p.deliver(p.node(Return, p.defaultResult(), nil))
	}
	p.checkModuleVariables()
}

// deliver hands over a top-level statement, and takes back its memory.
func (p *parser) deliver(statement *Node) {
	tree := &p.tree
	p.requireStackToWalk()
	if len(p.errors) == 0 && !p.stopped && !p.receive(tree, statement) {
		p.abandon()
	}
	tree.Variables, tree.Functions, tree.Classes = tree.Variables[:0], tree.Functions[:0], tree.Classes[:0]
	p.usedBlocks, p.spareNodes = 0, nil
}

// poll reports whether to go on.
func (p *parser) poll() bool {
	if !p.stopped && p.options.Continue != nil && !p.options.Continue(p.tree.Size+cap(p.buffer)+8*cap(p.literals)) {
		p.abandon()
	}
	return !p.stopped
}

func (p *parser) abandon() {
	p.abandoned = true
	p.stop()
}

func (p *parser) stop() {
	p.stopped = true
	p.pause = 0
	p.current.kind = tokenEOF
}

func (p *parser) advance() {
	p.previous = p.current
	if p.stopped {
		p.current.kind = tokenEOF
		return
	}
	p.current = p.next
	if p.next.kind != tokenEOF {
		p.scan()
	}
}

func (p *parser) match(kind tokenKind) bool {
	if p.current.kind != kind {
		return false
	}
	p.advance()
	return true
}

// expect consumes a token. If it is the wrong one and the right one follows,
// it consumes that too.
func (p *parser) expect(kind tokenKind, message string) {
	p.advance()
	if p.previous.kind != kind {
		p.error(message)
		p.match(kind)
	}
}

func (p *parser) skipNewlines() {
	for p.current.kind == tokenNewline {
		p.advance()
	}
}

func (p *parser) matchNewlines() bool {
	found := p.current.kind == tokenNewline
	p.skipNewlines()
	return found
}

func (p *parser) expectNewlines(message string) {
	p.expect(tokenNewline, message)
	p.skipNewlines()
}

// allowNewlineBeforeDot lets a chain of calls go on on the next line.
func (p *parser) allowNewlineBeforeDot() {
	if p.current.kind == tokenNewline && p.next.kind == tokenDot {
		p.advance()
	}
}
