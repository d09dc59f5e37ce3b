package syntax

import "wrenwasm/core/internal/source"

// Options describes the module that source is parsed for.
type Options struct {
	// IsDefined reports whether the module already has a variable. It may be
	// nil if the module has none.
	IsDefined func(name string) bool
	// VariableCount is how many variables the module already has.
	VariableCount int
	// Expression asks for one expression, whose value the body returns.
	Expression bool
	// Continue, if not nil, is called now and then with an estimate of the
	// memory in use. Once it returns false, the work is abandoned.
	Continue func(bytes int) bool
}

// What Tree.Size charges, allowing for the slack in growing slices and maps.
const (
	nodeSize     = 40
	symbolSize   = 160
	functionSize = 400
)

type parser struct {
	lexer
	previous, current, next token

	options Options
	tree    Tree
	// spareNodes is the unused part of the latest block of nodes.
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
	depth          int

	errors    []Error
	lastError struct{ offset, units int }
	// rejectedUntil is the end of the last character that the lexer rejected.
	rejectedUntil int
	blamedLoneCR  bool
	// Once stopped, the input appears to end and nothing more is reported.
	stopped, abandoned bool
}

// Parse decodes and parses a file. It returns a tree or errors, or neither if
// Options.Continue said to stop.
func Parse(file []byte, options Options) (*Tree, []Error) {
	p := &parser{options: options, symbolByText: map[string]int{}}
	p.tree.Size, p.line = len(file), 1
	p.intern(nil)

	text, problem := source.Decode(file, p.poll)
	p.text = text
	p.tree.Size += len(text)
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
	p.current.kind = tokenInvalid
	p.advance()

	p.beginFunction(moduleBody)
	var body nodeList
	p.skipNewlines()
	if p.options.Expression {
		body.add(p.node(Return, p.expression(), nil))
		p.expect(tokenEOF, "Expect end of expression.")
	} else {
		for !p.match(tokenEOF) {
			body.add(p.definition())
			if !p.matchNewlines() {
				p.expect(tokenEOF, "Expect end of file.")
				break
			}
		}
	}
	p.tree.Body = p.endFunction("(script)", body)
	p.checkModuleVariables()
}

// poll reports whether to go on.
func (p *parser) poll() bool {
	if !p.stopped && p.options.Continue != nil && !p.options.Continue(p.tree.Size+cap(p.buffer)+8*cap(p.literals)) {
		p.abandoned = true
		p.stop()
	}
	return !p.stopped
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

// node makes a node that ends at the token just consumed.
func (p *parser) node(kind Kind, left, right *Node) *Node {
	if len(p.spareNodes) == 0 {
		// Expect a node for every few bytes left, within reason.
		count := min((len(p.text)-p.offset)/8+16, 800)
		p.spareNodes = make([]Node, count)
		p.tree.Size += count * nodeSize
	}
	n := &p.spareNodes[0]
	p.spareNodes = p.spareNodes[1:]
	n.Kind, n.Line, n.Left, n.Right = kind, p.previous.line, left, right
	n.Assigns = left != nil && left.Assigns || right != nil && right.Assigns
	p.function.referenceSize += int(referenceSize[kind])
	return n
}

func (p *parser) leaf(kind Kind, value int) *Node {
	n := p.node(kind, nil, nil)
	n.Value = uint64(value)
	return n
}

func (p *parser) listNode(kind Kind, list nodeList) *Node {
	n := p.node(kind, list.first, nil)
	n.Assigns = list.assigns
	return n
}
