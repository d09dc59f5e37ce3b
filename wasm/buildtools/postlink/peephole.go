package postlink

import "math"

var (
	opposites = map[byte]byte{
		opI64Eq: opI64Ne, opI64LtS: opI64GeS, opI64LtU: opI64GeU, opI64GtS: opI64LeS, opI64GtU: opI64LeU,
		opI64Ne: opI64Eq, opI64GeS: opI64LtS, opI64GeU: opI64LtU, opI64LeS: opI64GtS, opI64LeU: opI64GtU,
	}
	// loadMasks has the bits that each narrow load can set.
	loadMasks = map[byte]int64{opI64Load8U: math.MaxUint8, opI64Load16U: math.MaxUint16, opI64Load32U: math.MaxUint32}
)

// shorten replaces runs of instructions with fewer. Many are conversions that cancel out: Go computes addresses and
// conditions in 64 bits, and WebAssembly wants them in 32.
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

	if in.op >= opI32Load && in.op <= opI64Store32 {
		if folded, ok := foldOffset(code, in); ok {
			return folded
		}
	}
	// Go reads a pointer from the stack once to check it, and again to use it.
	if in.op == opI64Load && back(2).op == opBrIf &&
		hasSuffix(code, with(opLocalGet, spLocal), in, op(opI64Eqz), back(2), with(opLocalGet, spLocal)) {
		return append(without(3), with(opLocalTee, checkedLocal), op(opI64Eqz), back(2), with(opLocalGet, checkedLocal))
	}
	switch in.op {
	case opLocalGet:
		if in.operand != spLocal && back(1) == with(opLocalSet, in.operand) {
			return append(without(1), with(opLocalTee, in.operand))
		}
	case opGlobalSet:
		// A return gives back the frame, and then the return address.
		if frame, address := back(8), back(3); in.operand == spGlobal && frame.op == opI32Const && address.op == opI32Const &&
			hasSuffix(code, frame, op(opI32Add), with(opLocalTee, spLocal), in, with(opLocalGet, spLocal), address, op(opI32Add), with(opLocalTee, spLocal)) {
			return append(without(8), with(opI32Const, frame.operand+address.operand), op(opI32Add), with(opLocalTee, spLocal), in)
		}
	case opReturn:
		if back(1).op == opI32Const && hasSuffix(without(1), with(opLocalTee, spLocal), with(opGlobalSet, spGlobal)) {
			result := back(1)
			return append(without(3), with(opGlobalSet, spGlobal), result, in)
		}
	case opI32Eqz:
		if opposite, ok := opposites[back(1).op]; ok {
			return append(without(1), op(opposite))
		}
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
		if mask, ok := loadMasks[back(2).op]; ok && back(1) == with(opI64Const, mask) {
			return without(1)
		}
		if back(1) == with(opI64Const, math.MaxUint32) {
			return append(push(without(1), op(opWrap)), op(opExtend))
		}
	case opBrIf, opIf:
		if hasSuffix(code, op(opI32Eqz), op(opI32Eqz)) {
			return push(without(2), in)
		}
	}
	return append(code, in)
}
