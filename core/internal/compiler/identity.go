package compiler

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/syntax"
)

// An identity tells a piece of code again in an edited source, wherever it has moved.
// It sums up the code, without its lines, the method or variable that it is written in,
// and how many pieces with the same of both come before it.

// scope is what the code being compiled is written in.
type scope struct {
	sum   uint64
	class *syntax.Class
}

// identifyMethod gives one to a method that has just been compiled, unless debuggers skip it.
func (c *compiler) identifyMethod(fn *bytecode.Function) {
	if c.stopLines != nil {
		fn.Identity = c.mixCode(c.scope.sum, fn.Code, true)
	}
}

// identifyBlock is the same for a block, which may have twins.
func (c *compiler) identifyBlock(fn *bytecode.Function) {
	if c.stopLines == nil {
		return
	}
	sum := mixText(c, mix(c.scope.sum, uint64(fn.Arity)), fn.Name)
	for _, capture := range fn.Captures {
		sum = mixText(c, sum, capture.Name)
	}
	fn.Identity = c.identityOf(sum, fn.Code)
}

func (c *compiler) identityOf(sum uint64, code []bytecode.Instr) uint64 {
	if sum = c.mixCode(sum, code, true); c.twins == nil {
		c.twins = map[uint64]int32{}
	}
	before := c.twins[sum]
	c.twins[sum] = before + 1
	return mix(sum, uint64(before))
}

// mixReferent adds what an instruction means by an index that other code decides.
func (c *compiler) mixReferent(sum uint64, in *bytecode.Instr) uint64 {
	switch in.Op.Info().X {
	case bytecode.FunctionIndex:
		return mix(sum, c.unit.Functions[in.X].Identity)
	case bytecode.ClassIndex:
		return mixText(c, sum, c.unit.Classes[in.X].Name)
	case bytecode.MethodIndex:
		return mixText(c, sum, c.unit.Methods[in.X].Signature)
	case bytecode.FieldIndex:
		return mixText(c, sum, c.scope.class.FieldNames[in.X])
	case bytecode.StaticIndex:
		return mixText(c, sum, c.scope.class.StaticNames[in.X])
	case bytecode.DeclarationIndex:
	case bytecode.Nothing, bytecode.JumpOffset, bytecode.LoopLength, bytecode.Capacity, bytecode.CaptureIndex,
		bytecode.VariableIndex, bytecode.StringIndex, bytecode.SignatureIndex:
		// These are mixCode's.
	}
	return sum
}

// StatementIdentities returns one for each of Unit.StatementEnds, or nil if mayContinue,
// which is as Options.Continue, says to stop.
func StatementIdentities(unit *bytecode.Unit, mayContinue func(int) bool) []uint64 {
	c := reader(unit, mayContinue)
	identities, start := make([]uint64, len(unit.StatementEnds)), int32(0)
	for i, end := range unit.StatementEnds {
		if identities[i], start = c.identityOf(0, unit.Body.Code[start:end]), end; i%256 == 255 {
			c.poll(0)
		}
		if c.stopped {
			return nil
		}
	}
	return identities
}
