package postlink

import "math"

// shorten removes conversions that cancel out. Go computes addresses and conditions in 64 bits, and
// WebAssembly wants them in 32.
func shorten(code []instruction) []instruction {
	out := make([]instruction, 0, len(code))
	for _, in := range code {
		out = push(out, in)
	}
	return out
}

// push appends in to code, or something shorter with the same effect.
func push(code []instruction, in instruction) []instruction {
	// back returns the instruction that many from the end.
	back := func(n int) instruction {
		if n > len(code) {
			return op(opNop)
		}
		return code[len(code)-n]
	}
	without := func(n int) []instruction { return code[:len(code)-n] }

	switch in.op {
	case opWrap:
		switch {
		case back(1).op == opExtend:
			return without(1)
		case back(1).op == opI64Const:
			return append(without(1), with(opI32Const, int64(int32(back(1).operand))))
		case back(1).op == opI64Add && back(2).op == opI64Const && back(3).op == opExtend:
			return append(without(3), with(opI32Const, int64(int32(back(2).operand))), op(opI32Add))
		}
	case opI64Eqz:
		if back(1).op == opExtend {
			return append(without(1), op(opI32Eqz))
		}
	case opI64And:
		if back(1) == with(opI64Const, math.MaxUint32) {
			return append(push(without(1), op(opWrap)), op(opExtend))
		}
	case opBrIf:
		if hasSuffix(code, op(opI32Eqz), op(opI32Eqz)) {
			return push(without(2), in)
		}
	}
	return append(code, in)
}
