package syntax

import "strconv"

// Limits of this implementation.
const (
	// MaxNesting is how deep code may nest. Each block, if, loop, class and
	// function body is a level, as is each operand, argument or parenthesised
	// expression.
	MaxNesting = 256
	// MaxCaptures is how many outer variables one function may use.
	MaxCaptures = 1024
	// MaxErrors is how many errors are reported before parsing stops.
	MaxErrors = 100
)

// Limits of the reference, kept so that scripts written here run there.
const (
	maxNameLength      = 64
	maxParameters      = 16
	maxLocals          = 256
	maxFields          = 255
	maxInterpolations  = 8
	maxModuleVariables = 65536
	maxConstants       = 65536
	maxJump            = 65535
)

// referenceSize is the least number of bytes that the reference's bytecode
// spends on a node of each kind, so whatever it accepts is accepted here.
var referenceSize = [256]uint8{
	Null: 1, False: 1, True: 1, Number: 3, String: 3,
	Local: 1, Captured: 2, ModuleVariable: 3, Field: 1, StaticField: 2,
	Call: 3, SuperCall: 5, And: 3, Or: 3, Conditional: 6,
	List: 6, Map: 6, Entry: 3, Interpolation: 9, Closure: 3,
	If: 3, While: 6, For: 12, Break: 3, Continue: 3, Return: 1, Import: 3, Imported: 2,
}

// checkJump reports a branch or a loop body, begun when the function's
// referenceSize was start, that is too long for the reference.
func (p *parser) checkJump(start int) {
	if p.function.referenceSize-start > maxJump {
		p.error("Too much code to jump over.")
	}
}

// countConstant counts the literal just read against maxConstants. Duplicates
// are only looked for once a function has that many literals.
func (p *parser) countConstant() {
	if len(p.errors) > 0 {
		return
	}
	key, f := p.previous.value, p.function
	if p.previous.kind != tokenNumber {
		key = ^key // A NaN, which no number literal is.
	}
	if f.constants == nil {
		if len(p.literals)-f.firstLiteral < maxConstants {
			p.literals = append(p.literals, key)
			return
		}
		f.constants = map[uint64]struct{}{}
		for _, earlier := range p.literals[f.firstLiteral:] {
			f.constants[earlier] = struct{}{}
		}
	}
	f.constants[key] = struct{}{}
	if len(f.constants) > maxConstants {
		p.error("A function may only contain 65536 unique constants.")
	}
}

// checkArity reports the first parameter or argument too many.
func (p *parser) checkArity(arity int) {
	if arity == maxParameters+1 {
		p.error("Methods cannot have more than 16 parameters.")
	}
}

// nest enters a level of nesting, which the caller leaves with p.depth--.
// Past the limit the input appears to end, so the recursion unwinds.
func (p *parser) nest() {
	if p.depth++; p.depth > MaxNesting {
		p.errorAt(p.current, "Code cannot nest more than "+strconv.Itoa(MaxNesting)+" levels deep.")
		p.stop()
	}
	p.requireStackToNest()
}
