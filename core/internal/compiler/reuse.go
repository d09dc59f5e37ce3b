package compiler

import (
	"slices"
	"sync/atomic"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/syntax"
)

// To make a compiler's buffers takes longer than to compile a line, so short
// sources share one compiler. These bound what it keeps, which no VM is charged for.
const (
	maxShortSource = 512
	maxKeptStrings = 128
)

// spare is nil while it is in use.
var spare atomic.Pointer[compiler]

func compileShort(source []byte, options Options) (*bytecode.Unit, []syntax.Error) {
	c := spare.Swap(nil)
	if c == nil {
		c = newCompiler()
	}
	unit, errors := c.compile(source, options)
	if unit == nil {
		return nil, errors
	}
	unit.Body.Code, unit.Body.Lines = slices.Clone(c.code), slices.Clone(c.lines)
	if len(c.tree.Strings) <= maxKeptStrings {
		c.reset()
		spare.Store(c)
	}
	return unit, nil
}

// reset follows a compilation that gave a unit.
func (c *compiler) reset() {
	c.parser.Reset()
	c.unit, c.options, c.stopLines, c.emitted = nil, Options{}, nil, 0
	c.registers, c.stringIndex, c.signatureIndex = c.registers[:0], c.stringIndex[:0], c.signatureIndex[:0]
	c.code, c.lines = c.code[:0], c.lines[:0]
	clear(c.builtinIndex[:])
	clear(c.twins)
}
