package postlink

import (
	"encoding/binary"
	"slices"
)

// foldOffset moves a constant that is added to SP into the load or store that uses the sum, and reports whether it
// could. SP is far from the end of memory, so the sum cannot have wrapped around.
func foldOffset(code []instruction, access instruction) ([]instruction, bool) {
	end := len(code)
	if access.op >= opI32Store {
		if end = startOfValue(code); end < 0 {
			return code, false
		}
	}
	if end < 3 || code[end-2].operand < 0 ||
		!hasSuffix(code[:end], with(opLocalGet, spLocal), with(opI32Const, code[end-2].operand), op(opI32Add)) {
		return code, false
	}
	offset := (&reader{rest: []byte(access.rest)}).unsigned() + uint64(code[end-2].operand)
	access.rest = string(binary.AppendUvarint(nil, offset))
	return append(slices.Delete(code, end-2, end), access), true
}

// startOfValue returns where the plain expression at the end of code begins, or -1 if there is none.
func startOfValue(code []instruction) int {
	needed := 1
	for i, in := range slices.Backward(code) {
		operands, isPlain := operandCount(in.op)
		if !isPlain {
			break
		}
		if needed += operands - 1; needed == 0 {
			return i
		}
	}
	return -1
}

// operandCount knows the common instructions that push one value and change nothing.
func operandCount(code byte) (count int, isPlain bool) {
	within := func(from, to byte) bool { return code >= from && code <= to }
	switch {
	case code == opLocalGet, code == opGlobalGet, within(opI32Const, opF64Const):
		return 0, true
	case within(opI32Load, opI64Load32U), code == opI32Eqz, code == opI64Eqz, within(opWrap, opI64Extend32S):
		return 1, true
	case within(opI64Eq, opI64GeU), code == opI32Add, code == opI32Sub, within(opI64Add, opI64ShrU):
		return 2, true
	}
	return 0, false
}
