package heap

import (
	"unsafe"

	"wrenwasm/core/internal/bytecode"
)

// Code is a linked function or method. Its instructions follow it.
type Code struct {
	// References lists the objects that the instructions depend on.
	References Value
	// Index is the interpreter's number for this code.
	Index uint32
	Arity uint32
	// FrameSize is in bytes, from R[0] on.
	FrameSize Addr
	// Heat counts down with use. Generating code is considered below zero.
	Heat int32
	// Start stands for the call that a new fiber is suspended in, so that
	// starting a fiber is the same as resuming one. Its X is the fuel that a
	// call costs.
	Start bytecode.Instr
}

// Offsets within a Code.
const (
	StartOffset = Addr(unsafe.Offsetof(Code{}.Start))
	BodyOffset  = Addr(unsafe.Sizeof(Code{}))
)

// Code returns the code at a.
func (a Addr) Code() *Code { return (*Code)(a.Pointer()) }

// CodeValue returns the code at a as a value that can be kept alive.
func (a Addr) CodeValue() Value { return codeID.Of(a) }

// Instr returns the linked instruction at a.
func (a Addr) Instr() *bytecode.Instr { return (*bytecode.Instr)(a.Pointer()) }

// InstrAddr returns the address of instruction i of the code at a.
func (a Addr) InstrAddr(i int) Addr { return a + BodyOffset + Addr(i*bytecode.InstrSize) }

// InstrIndex is the inverse of InstrAddr. The index of Start is -1.
func (a Addr) InstrIndex(pc Addr) int { return int(int32(pc-a-BodyOffset)) / bytecode.InstrSize }

// Instrs returns the first n instructions of the code at a.
func (a Addr) Instrs(n int) []bytecode.Instr { return unsafe.Slice(a.InstrAddr(0).Instr(), n) }

// Cost returns the fuel for running n instructions.
func Cost(n int) int32 { return int32(1 + n/16) }

// NewCode copies a function's instructions into the heap, for the caller to
// link. It returns zero if there is no room, or if it is told to stop.
func (h *Heap) NewCode(fn *bytecode.Function) Addr {
	// Even a full heap runs the short script that empties it.
	a := h.allocateOwed(int(BodyOffset) + len(fn.Code)*bytecode.InstrSize)
	if a == 0 {
		return 0
	}
	*a.Code() = Code{
		References: Null,
		Arity:      uint32(fn.Arity),
		FrameSize:  Addr(fn.Registers+bytecode.OperatorWindow) * ValueSize,
		Start:      bytecode.Instr{Op: bytecode.Call, A: 1, Top: 1, X: Cost(len(fn.Code))},
	}
	const step = bulkStep / bytecode.InstrSize
	to, from := a.Instrs(len(fn.Code)), fn.Code
	for ; len(from) > step; to, from = to[step:], from[step:] {
		if copy(to, from[:step]); !h.Work(bulkStep / ValueSize) {
			return 0
		}
	}
	copy(to, from)
	return a
}
