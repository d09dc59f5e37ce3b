package heap

import (
	"unsafe"
)

// Fiber is a stack of frames. Below each frame's R[0] lies its Link.
//
// The collector scans a stack up to what the top frame uses, and zeroes the
// rest and the holes (frames.go). So a register that has not been written yet
// may be stale, but never refers to a freed object, nor keeps one alive.
type Fiber struct {
	// Error is what the fiber was aborted with, or Null.
	Error           Value
	Stack, StackEnd Addr
	// FP is the top frame, and PC the instruction that it has stopped at.
	// A finished fiber has no PC.
	FP, PC Addr
	Caller Addr
	// Below is how many frames the fiber's callers had, Frames how many it has.
	Below, Frames int32
	Mode          FiberMode
	// IsHeld is true while only the host may resume the fiber.
	IsHeld bool
	// IsPaused is true if the instruction at PC has yet to run. Otherwise that
	// instruction is a call, which is waiting for its result.
	IsPaused bool
	// IsShared is true once a script may have a reference to the fiber.
	IsShared bool
}

// FiberMode says how a fiber was last started.
type FiberMode uint8

// The modes.
const (
	CalledFiber FiberMode = iota
	TriedFiber
	RootFiber
	// TriedImporter is a TriedFiber that has since begun a module's body. Generated code leaves its abort to Go.
	TriedImporter
)

// IsTried reports whether the fiber's caller catches its errors.
func (f *Fiber) IsTried() bool { return f.Mode == TriedFiber || f.Mode == TriedImporter }

// Link ties a frame to its caller's. To the collector it looks like a number.
type Link struct {
	// Return is the calling instruction, or zero in a fiber's first frame.
	Return Addr
	// Code is what this frame runs.
	Code Addr
}

// Link returns the link of the frame at fp.
func (fp Addr) Link() *Link { return (*Link)((fp - ValueSize).Pointer()) }

// CallerFrame returns the frame that called the one at fp.
func (fp Addr) CallerFrame() Addr { return fp.Plus(-1 - int(fp.Link().Return.Instr().Top)) }

// Fiber returns the fiber at a.
func (a Addr) Fiber() *Fiber { return (*Fiber)(a.Pointer()) }

// NewFiber returns a fiber that is ready to run code on a receiver.
// Twin: the support routine newFiber
func (h *Heap) NewFiber(code Addr, receiver Value) Value {
	size := stackSize(ValueSize + int(code.Code().FrameSize))
	stack := h.allocateOwed(size)
	if stack == 0 {
		return Fail
	}
	for slot := stack; slot < stack+Addr(size); slot += ValueSize {
		*slot.Slot() = 0
	}
	a := h.allocateFixed(int(unsafe.Sizeof(Fiber{})))
	f := a.Fiber()
	f.Error, f.Stack, f.StackEnd, f.Caller, f.Below = Null, stack, stack+Addr(size), 0, 0
	f.Mode, f.IsHeld, f.IsShared = CalledFiber, false, false
	f.Reset(code, receiver)
	return FiberID.Of(a)
}

// Reset readies a new or finished fiber, whose stack is large enough, to run code.
func (f *Fiber) Reset(code Addr, receiver Value) {
	fp := f.Stack + ValueSize
	f.FP, f.PC, f.Frames, f.IsPaused = fp, code+StartOffset, 1, false
	*fp.Link() = Link{Code: code}
	*fp.Slot() = receiver
}

// GrowStack moves a fiber to a stack of at least size bytes. It returns false
// if there is no room.
func (h *Heap) GrowStack(f *Fiber, size int) bool {
	old := int(f.StackEnd - f.Stack)
	size = stackSize(max(size, min(2*old, h.Room()), old+old/8) &^ (ValueSize - 1))
	stack := h.Allocate(size)
	if stack == 0 || !h.Copy(stack, f.Stack, old) || !h.Fill(stack+Addr(old), (size-old)/ValueSize, 0) {
		return false
	}
	h.moveStack(f, stack, size)
	return true
}

// stackSize lets a small stack have all of its cell.
func stackSize(size int) int {
	if size <= MaxSmall {
		return CellSize(SizeClass(size))
	}
	return size
}

func (h *Heap) moveStack(f *Fiber, stack Addr, size int) {
	h.Touch(FiberID.Of(AddrOf(unsafe.Pointer(f))))
	h.Discard(f.Stack)
	f.Stack, f.StackEnd, f.FP = stack, stack+Addr(size), f.FP-f.Stack+stack
}

// DropStack ends a fiber, and frees its frames.
func (h *Heap) DropStack(f *Fiber) {
	h.Touch(FiberID.Of(AddrOf(unsafe.Pointer(f))))
	h.Discard(f.Stack)
	f.Stack, f.StackEnd, f.FP, f.PC = 0, 0, 0, 0
}

// liveEnd returns the end of what an unfinished fiber uses of its stack.
func (f *Fiber) liveEnd() Addr {
	in := f.PC.Instr()
	// A new frame may not fit yet, beyond its arguments.
	end := min(f.FP.Plus(int(in.Top)), f.StackEnd)
	if f.IsPaused && in.Op.IsCall() {
		*end.Slot() = 0
		end = end.Plus(2 + int(in.B))
	}
	return end
}

func (h *Heap) traceFiber(f *Fiber) (next, end Addr) {
	h.push(f.Error)
	if f.Caller != 0 {
		h.push(FiberID.Of(f.Caller))
	}
	if f.Stack == 0 {
		return 0, 0
	}
	f.Stack.mark()
	h.dropSpanIn(f.Stack, f.StackEnd)
	end = f.Stack
	if f.PC != 0 {
		end = f.liveEnd()
		needed := h.clearHoles(f)
		h.trimStack(f, needed)
		h.noteIfRoomy(f, needed)
	}
	for next := end; next < f.StackEnd; next += bulkStep {
		// Each step is short enough for Fill to finish it even if it is told to stop.
		h.Fill(next, int(min(f.StackEnd-next, bulkStep))/ValueSize, 0)
	}
	return f.Stack, end
}
