package compiler

import (
	"bytes"
	"math"
	"slices"

	"wrenwasm/core/internal/bytecode"
)

// skipMarker begins a source that debuggers are to skip.
const skipMarker = "/* debugger: skip */"

// sourceTables holds the stops and locals of the unfinished functions, innermost last.
type sourceTables struct {
	// stopLines is nil if the unit gets no tables.
	stopLines *bytecode.LineSet
	stops     []bytecode.Stop
	locals    []bytecode.Local
}

func (c *compiler) beginSourceTables(source []byte) {
	if !c.options.IsSkipped && !bytes.HasPrefix(source, []byte(skipMarker)) {
		c.stopLines = &bytecode.LineSet{}
	}
}

func (c *compiler) position() int32 { return int32(len(c.code) - c.start) }

// stop makes the next instruction one to pause at. Statements that share a line
// share the first one's stop.
func (c *compiler) stop(line int32) {
	if line != 0 && line != c.stopLine && c.stopLines != nil {
		c.dropUnusedStop()
		if last := len(c.stops) - 1; last >= 0 && c.stops[last].Line == line {
			c.stops[last].IsOuter = true
		}
		c.stops, c.stopLine = append(c.stops, bytecode.Stop{Index: c.position(), Line: line}), line
	}
}

// dropUnusedStop forgets the stop of a statement that has turned out to need no code.
func (c *compiler) dropUnusedStop() {
	if last := len(c.stops) - 1; last >= c.firstStop && c.stops[last].Index == c.position() {
		c.stops, c.stopLine = c.stops[:last], 0
	}
}

// openLocal notes that a variable is in scope from the next instruction on.
func (c *compiler) openLocal(variable int, r register) {
	if name := c.nameOf(variable); name != "" && c.stopLines != nil {
		c.locals = append(c.locals, bytecode.Local{Name: name, Register: r, From: c.position(), To: math.MaxInt32})
	}
}

func (c *compiler) nameOf(variable int) string {
	return c.tree.Strings[c.tree.Variables[variable].Name]
}

// closeLocals ends the scope of the locals from first on.
func (c *compiler) closeLocals(first int) {
	for i := first; i < len(c.locals); i++ {
		c.locals[i].To = min(c.locals[i].To, c.position())
	}
}

// placeBlock notes where a block is made.
func (c *compiler) placeBlock(block *bytecode.Function, position int) {
	if block.Stops == nil {
		return
	}
	if c.nest == nil {
		c.nest = &bytecode.Nest{}
	}
	if block.Place = (bytecode.Place{Nest: c.nest, Index: int32(position - c.start)}); block.Nest != nil {
		block.Nest.Place = block.Place
	}
}

// takeSource removes and returns the tables of the function being compiled.
func (c *compiler) takeSource() bytecode.Source {
	stops, locals := c.stops[c.firstStop:], c.locals[c.firstLocal:]
	c.stops, c.locals = c.stops[:c.firstStop], c.locals[:c.firstLocal]
	if len(stops) == 0 || c.stopped {
		return bytecode.Source{}
	}
	for _, stop := range stops {
		c.stopLines.Add(stop.Line)
	}
	source := bytecode.Source{FirstLine: 1, Stops: slices.Clone(stops), StopLines: c.stopLines}
	if len(locals) > 0 {
		source.Locals = slices.Clone(locals)
	}
	if source.Nest = c.nest; c.nest != nil {
		c.nest.Locals = source.Locals
	}
	if c.function != nil {
		source.FirstLine = c.function.FirstLine
	}
	c.tree.Size += source.Size()
	return source
}

// frameVariables returns how many parameters Options.Frame gives the body.
func (c *compiler) frameVariables() int {
	if c.options.Frame == nil {
		return 0
	}
	return len(c.options.Frame.Variables)
}
