package postlink

import (
	"encoding/binary"
	"slices"
)

// Every function gets the same two locals more, so that the code that uses them is the same everywhere.
const (
	entryLocal   = 2 // the function's own program counter at point 0
	checkedLocal = 3 // the pointer that was last compared with nil
	addedLocals  = 2

	i32Type, i64Type = 0x7f, 0x7e
)

// addLocals returns the declarations with the added ones after SP, and renumbers the others in code.
func addLocals(locals []byte, code []instruction) []byte {
	r := reader{rest: locals}
	groups := r.unsigned()
	expect(r.unsigned() == 1 && r.byte() == i32Type, "SP is not the first local")
	for i, in := range code {
		if in.op >= opLocalGet && in.op <= opLocalTee && in.operand > spLocal {
			code[i].operand += addedLocals
		}
	}
	return slices.Concat(binary.AppendUvarint(nil, groups+1), []byte{2, i32Type, 1, i64Type}, r.rest)
}

// minAddressesToShare is how many return addresses it takes to pay for setting entryLocal.
const minAddressesToShare = 3

// shareEntry writes a function's return addresses as sums, whose large term then stands only once. That compresses
// far better, and an optimising compiler adds them up again.
func shareEntry(code []instruction, function int) []instruction {
	entry := entryOf(function)
	out := append(slices.Clone(reloadSP), with(opI32Const, entry), with(opLocalSet, entryLocal))
	addresses := 0
	for _, in := range code[len(reloadSP):] {
		if in.op != opI32Const && in.op != opI64Const || in.operand&^maxPoint != entry {
			out = append(out, in)
			continue
		}
		addresses++
		out = append(out, with(opLocalGet, entryLocal))
		if in.operand != entry {
			out = append(out, with(opI32Const, in.operand-entry), op(opI32Add))
		}
		if in.op == opI64Const {
			out = append(out, op(opExtend))
		}
	}
	if addresses < minAddressesToShare {
		return code
	}
	return out
}
