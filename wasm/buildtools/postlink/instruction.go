package postlink

import (
	"encoding/binary"

	"wrenwasm/wasm/buildtools/gomirror"
)

const (
	opUnreachable  = 0x00
	opNop          = 0x01
	opBlock        = 0x02
	opLoop         = 0x03
	opIf           = 0x04
	opElse         = 0x05
	opEnd          = 0x0b
	opBr           = 0x0c
	opBrIf         = 0x0d
	opBrTable      = 0x0e
	opReturn       = 0x0f
	opCall         = 0x10
	opCallIndirect = 0x11
	opDrop         = 0x1a
	opSelect       = 0x1b
	opLocalGet     = 0x20
	opLocalSet     = 0x21
	opLocalTee     = 0x22
	opGlobalGet    = 0x23
	opGlobalSet    = 0x24
	opI32Load      = 0x28
	opI64Load      = 0x29
	opI64Load8U    = 0x31
	opI64Load16U   = 0x33
	opI64Load32U   = 0x35
	opI32Store     = 0x36
	opI64Store     = 0x37
	opI64Store8    = 0x3c
	opI64Store16   = 0x3d
	opI64Store32   = 0x3e
	opMemorySize   = 0x3f
	opMemoryGrow   = 0x40
	opI32Const     = 0x41
	opI64Const     = 0x42
	opF32Const     = 0x43
	opF64Const     = 0x44
	opI32Eqz       = 0x45
	opI32GtU       = 0x4b
	opI64Eqz       = 0x50
	opI64Eq        = 0x51
	opI64Ne        = 0x52
	opI64LtS       = 0x53
	opI64LtU       = 0x54
	opI64GtS       = 0x55
	opI64GtU       = 0x56
	opI64LeS       = 0x57
	opI64LeU       = 0x58
	opI64GeS       = 0x59
	opI64GeU       = 0x5a
	opI32Add       = 0x6a
	opI32Sub       = 0x6b
	opI64Add       = 0x7c
	opI64Sub       = 0x7d
	opI64And       = 0x83
	opI64ShrU      = 0x88
	opWrap         = 0xa7 // i32.wrap_i64
	opExtend       = 0xad // i64.extend_i32_u
	opI64Extend8S  = 0xc2
	opI64Extend32S = 0xc4
	opPrefixed     = 0xfc

	// These follow opPrefixed.
	lastTruncation = 7
	memoryCopy     = 10
	memoryFill     = 11

	noResult = 0x40 // the type of a block

	// Go's registers.
	pcLocal  = 0
	spLocal  = 1 // a copy of spGlobal
	spGlobal = gomirror.SPGlobal

	// unwindLabel stands for the depth of $unwind while code is out of its place.
	unwindLabel = -1
)

// An instruction is comparable, so that code can be matched against patterns.
type instruction struct {
	op      byte
	operand int64  // the first immediate, if that is an integer
	rest    string // further immediates, encoded
}

func op(code byte) instruction                  { return instruction{op: code} }
func with(code byte, operand int64) instruction { return instruction{op: code, operand: operand} }

// depthChange is what the instruction does to the number of enclosing labels.
func (in instruction) depthChange() int64 {
	switch in.op {
	case opBlock, opLoop, opIf:
		return 1
	case opEnd:
		return -1
	}
	return 0
}

func hasUnsignedOperand(code byte) bool {
	return code >= opBlock && code <= opIf || code >= opBr && code <= opBrTable ||
		code == opCall || code == opCallIndirect || code >= opLocalGet && code <= opGlobalSet ||
		code >= opI32Load && code <= opMemoryGrow || code == opPrefixed
}

func hasNoImmediates(code byte) bool {
	switch code {
	case opUnreachable, opNop, opElse, opEnd, opReturn, opDrop, opSelect:
		return true
	}
	return code >= opI32Eqz && code <= opI64Extend32S
}

// decode reads instructions to the end of r, dropping nops. It fails on any that Go does not emit.
func decode(r *reader) ([]instruction, bool) {
	var code []instruction
	for len(r.rest) > 0 {
		in := op(r.byte())
		if hasUnsignedOperand(in.op) {
			in.operand = int64(r.unsigned())
		} else if in.op == opI32Const || in.op == opI64Const {
			in.operand = r.signed()
		} else if in.op != opF32Const && in.op != opF64Const && !hasNoImmediates(in.op) {
			return nil, false
		}
		rest := r.rest
		if !skipFurtherImmediates(r, in) {
			return nil, false
		}
		in.rest = string(rest[:len(rest)-len(r.rest)])
		if in.op != opNop {
			code = append(code, in)
		}
	}
	return code, !r.failed
}

func skipFurtherImmediates(r *reader, in instruction) bool {
	switch {
	case in.op == opBrTable:
		for i := int64(0); i <= in.operand && !r.failed; i++ {
			r.unsigned()
		}
	case in.op == opCallIndirect, in.op >= opI32Load && in.op <= opI64Store32:
		r.unsigned()
	case in.op == opF32Const:
		r.take(4)
	case in.op == opF64Const:
		r.take(8)
	case in.op == opPrefixed && in.operand == memoryCopy:
		r.take(2)
	case in.op == opPrefixed && in.operand == memoryFill:
		r.take(1)
	case in.op == opPrefixed:
		return in.operand <= lastTruncation
	}
	return true
}

func encode(out []byte, code []instruction) []byte {
	for _, in := range code {
		out = append(out, in.op)
		if hasUnsignedOperand(in.op) {
			out = binary.AppendUvarint(out, uint64(in.operand))
		} else if in.op == opI32Const || in.op == opI64Const {
			out = appendSigned(out, in.operand)
		}
		out = append(out, in.rest...)
	}
	return out
}
