// Package compiler turns source into register bytecode, by way of package
// syntax's tree. All errors are found by the parser. Each node is visited once,
// and may be changed in the process.
//
// Registers are allocated like a stack, and top is the first free one. A local
// keeps one register for its lifetime, and is used in place as an operand
// unless a later operand may assign it. An expression is compiled into a
// destination, which is either top or a local. Only its last instruction
// writes a local destination, since the ones before may still read it.
//
// A call's link register is left as it was while the arguments are evaluated,
// so a register below top can hold a stale value. The collector clears those,
// and bytecode.Instr.Reserved tells it where they start.
package compiler

import (
	"bytes"
	"slices"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/syntax"
)

// Options describes the module that source is compiled for.
type Options = syntax.Options

// pollInterval is how many instructions are emitted between calls to Options.Continue.
const pollInterval = 4096

// instructionSize is the memory that an instruction takes, with its line.
const instructionSize = bytecode.InstrSize + 4

// untracedMarker begins the package's own system modules, which stack traces skip as they do the core library.
const untracedMarker = skipMarker + " /* wren-wasm/system */"

type register = uint16

// compiler may be used again: a field that describes one source must be cleared in reset.
type compiler struct {
	parser  syntax.Parser
	receive func(*syntax.Tree, *syntax.Node) bool

	tree    *syntax.Tree
	unit    *bytecode.Unit
	options Options
	stopped bool
	emitted int

	// registers holds the register of each of the tree's variables.
	registers []register
	// For each of the tree's strings, 1 plus its index in a table of the unit, or 0.
	stringIndex, signatureIndex []int32
	// builtinIndex is the same for builtinSignatures.
	builtinIndex [len(builtinSignatures)]int32

	// afterSuperclass is for the last class at the top level.
	afterSuperclass extent
	scope           scope
	// twins counts the blocks that have had each sum.
	twins map[uint64]int32

	// code and lines hold the unfinished functions, innermost last.
	code  []bytecode.Instr
	lines []int32
	sourceTables
	frame
}

// frame is the state of the function being compiled.
type frame struct {
	function *syntax.Function
	// start is where its instructions begin in code.
	start int
	// firstStop and firstLocal are the same for sourceTables, and stopLine is the last stop's.
	firstStop, firstLocal int
	stopLine              int32
	nest                  *bytecode.Nest
	top                   register
	// highest is the greatest Top, or argument register, so far.
	highest register
	// reserved counts the registers below top that were claimed, with nothing in
	// them, since the last instruction.
	reserved register
	line     int32
	loop     *loop
	// isReachable is false straight after a Return or a Jump.
	isReachable bool
}

// Compile compiles a file, in any encoding that package source reads. It
// returns a unit or errors, or neither if Options.Continue said to stop.
func Compile(source []byte, options Options) (*bytecode.Unit, []syntax.Error) {
	if len(source) <= maxShortSource {
		return compileShort(source, options)
	}
	return newCompiler().compile(source, options)
}

func newCompiler() *compiler {
	c := &compiler{code: make([]bytecode.Instr, 0, 64), lines: make([]int32, 0, 64)}
	c.receive = c.topLevelStatement
	return c
}

func (c *compiler) compile(source []byte, options Options) (*bytecode.Unit, []syntax.Error) {
	// One allocation for the two.
	together := new(struct {
		unit bytecode.Unit
		body bytecode.Function
	})
	c.unit, c.options = &together.unit, options
	c.unit.IsUntraced = bytes.HasPrefix(source, []byte(untracedMarker))
	c.beginSourceTables(source)
	c.beginFunction(nil, c.frameVariables(), 1)
	for r := range c.top {
		c.registers = append(c.registers, r)
	}
	tree, errors := c.parser.Parse(source, options, c.receive)
	if tree == nil {
		return nil, errors
	}
	if len(c.unit.Declarations) > 0 {
		if c.unit.Fingerprint = mixText(c, 0, source); c.stopped {
			return nil, nil
		}
	}
	c.unit.Variables = tree.ModuleVariables
	body := &together.body
	body.Name, body.Registers, body.Code, body.Lines = "(script)", int(c.highest)+1, c.code, c.lines
	c.unit.Body, body.Arity, body.Source = body, c.frameVariables(), c.takeSource()
	return c.unit, nil
}

// topLevelStatement compiles one, and reports whether to go on.
func (c *compiler) topLevelStatement(tree *syntax.Tree, n *syntax.Node) bool {
	c.tree = tree
	c.registers = extend(c.registers, len(tree.Variables))
	c.stringIndex = extend(c.stringIndex, len(tree.Strings))
	c.signatureIndex = extend(c.signatureIndex, len(tree.Strings))
	if c.declaration(n); c.stopLines != nil && !c.options.Expression {
		c.unit.StatementEnds = append(c.unit.StatementEnds, int32(len(c.code)))
		c.unit.StatementLines = append(c.unit.StatementLines, n.FirstLine)
	}
	return !c.stopped
}

// extend pads a table with zeros to at least the given length.
func extend[T any](table []T, length int) []T {
	if length <= len(table) {
		return table
	}
	return append(table, make([]T, length-len(table))...)
}

func (c *compiler) compileFunction(f *syntax.Function) *bytecode.Function {
	arity := len(f.Parameters) - 1
	outer := c.beginFunction(f, arity, f.Body.Line)
	for i, parameter := range f.Parameters {
		c.bind(parameter, register(i))
	}
	c.statements(f.Body)
	compiled := c.endFunction(f.Name, arity, outer)

	compiled.Captures = make([]bytecode.Capture, len(f.Captures))
	for i, capture := range f.Captures {
		if capture.Outer >= 0 {
			compiled.Captures[i] = bytecode.Capture{FromCapture: true, Index: uint16(capture.Outer)}
		} else {
			compiled.Captures[i].Index = c.registers[capture.Variable]
		}
		compiled.Captures[i].Name = c.nameOf(capture.Variable)
	}
	return compiled
}

func (c *compiler) beginFunction(f *syntax.Function, arity int, line int32) (outer frame) {
	outer = c.frame
	c.frame = frame{function: f, start: len(c.code), top: register(arity + 1), line: line, isReachable: true}
	c.firstStop, c.firstLocal = len(c.stops), len(c.locals)
	return outer
}

func (c *compiler) endFunction(name string, arity int, outer frame) *bytecode.Function {
	compiled := &bytecode.Function{Name: name, Arity: arity, Registers: int(c.highest) + 1, Source: c.takeSource()}
	if !c.stopped {
		compiled.Code, compiled.Lines = slices.Clone(c.code[c.start:]), slices.Clone(c.lines[c.start:])
		c.tree.Size += len(compiled.Code) * instructionSize
	}
	c.code, c.lines = c.code[:c.start], c.lines[:c.start]
	c.frame = outer
	return compiled
}

// emit adds an instruction, and returns its position.
func (c *compiler) emit(in bytecode.Instr) int {
	in.Top = c.top
	if in.CanReserve() {
		in.D = c.reserved
	} else if c.reserved > 0 {
		// Only a subscript setter on locals gets here. A move that does nothing has room for the count.
		c.emit(bytecode.Instr{Op: bytecode.Move, A: in.B, B: in.B})
	}
	c.reserved = 0
	c.highest = max(c.highest, c.top)
	c.isReachable = !in.Op.Has(bytecode.EndsPath)
	if len(c.code) == cap(c.code) {
		c.growCode()
	}
	c.code = append(c.code, in)
	c.lines = append(c.lines, c.line)
	if c.emitted++; c.emitted%pollInterval == 0 {
		c.poll(0)
	}
	return len(c.code) - 1
}

// growCode doubles the buffers, where append would leave far more garbage.
func (c *compiler) growCode() {
	length := len(c.code)
	if length >= pollInterval {
		c.poll(2 * length * instructionSize)
	}
	if c.stopped {
		return
	}
	c.code = append(make([]bytecode.Instr, 0, 2*length), c.code...)
	c.lines = append(make([]int32, 0, 2*length), c.lines...)
	c.tree.Size += length * instructionSize
}

// poll asks whether to go on, and to allocate some more bytes.
func (c *compiler) poll(bytes int) {
	if c.options.Continue != nil && !c.stopped {
		c.stopped = !c.options.Continue(c.tree.Size + bytes)
	}
}

// push claims the register at top.
func (c *compiler) push() register {
	c.top++
	return c.top - 1
}

func (c *compiler) move(to, from register) {
	if to != from {
		c.emit(bytecode.Instr{Op: bytecode.Move, A: to, B: from})
	}
}

// jumps is a list of forward jumps to one target that is not yet known: 1 plus
// the position of the latest, whose X holds the rest of the list, or 0.
type jumps int32

func (c *compiler) emitJump(in bytecode.Instr, list *jumps) {
	in.X = int32(*list)
	*list = jumps(c.emit(in) + 1)
}

// land points the jumps at the next instruction.
func (c *compiler) land(list jumps) {
	for list != 0 {
		c.dropUnusedStop()
		c.isReachable = true
		position := int(list) - 1
		list = jumps(c.code[position].X)
		c.code[position].X = int32(len(c.code) - position)
	}
}

// stringConstant returns the index in Unit.Strings of one of the tree's strings.
func (c *compiler) stringConstant(index uint64) int32 {
	if c.stringIndex[index] == 0 {
		c.unit.Strings = append(c.unit.Strings, c.tree.Strings[index])
		c.stringIndex[index] = int32(len(c.unit.Strings))
	}
	return c.stringIndex[index] - 1
}

// signature returns the index in Unit.Signatures of one of the tree's strings.
func (c *compiler) signature(index uint64) int32 {
	if c.signatureIndex[index] == 0 {
		c.unit.Signatures = append(c.unit.Signatures, c.tree.Strings[index])
		c.signatureIndex[index] = int32(len(c.unit.Signatures))
	}
	return c.signatureIndex[index] - 1
}
