package heap

import (
	"unsafe"

	"wrenwasm/core/internal/bytecode"
)

// A hole is a register below Top that holds nothing yet, such as the link of a
// call whose arguments are still being evaluated. What it held before must not
// stay alive, and clearing it as code runs would slow every call. So the
// collector finds the holes of each frame, and clears them.
type holeFinder struct {
	// known holds the holes at the instructions that this collection has met.
	known     map[Addr][]uint16
	lastPC    Addr
	lastHoles []uint16
	// searched counts the instructions that this collection has read.
	searched int
}

const (
	maxKnownSites = 4096
	// Once a collection has read maxSearched instructions, it looks back over no
	// more than maxLookBack for each frame. An older hole counts as in use.
	maxSearched, maxLookBack = 1 << 24, 4096
	// frameCost is the work of visiting a frame.
	frameCost = 8
)

// clearHoles clears the holes of a fiber's frames, and returns how much of the
// stack those frames may use. If it is told to stop, it still keeps every frame's
// code alive, but looks for no more holes.
func (h *Heap) clearHoles(f *Fiber) (needed int) {
	end := f.Stack
	for fp, pc := f.FP, f.PC; ; fp, pc = fp.CallerFrame(), fp.Link().Return {
		code := fp.Link().Code
		if mayGoOn := h.Work(frameCost); pc != h.holes.lastPC {
			if h.holes.lastPC, h.holes.lastHoles = pc, nil; mayGoOn {
				h.holes.lastHoles = h.holesAt(code, pc)
			}
			// Nothing else may lead to a call handle's code, or to a method that was reloaded.
			h.push(code.CodeValue())
		}
		for _, r := range h.holes.lastHoles {
			if hole := fp.Plus(int(r)); hole < f.StackEnd {
				*hole.Slot() = 0
			}
		}
		if end = max(end, fp+code.Code().FrameSize); fp.Link().Return == 0 {
			return int(end - f.Stack)
		}
	}
}

func (h *Heap) holesAt(code, pc Addr) []uint16 {
	if uint32(pc.Instr().Top) <= code.Code().Arity+1 {
		return nil
	}
	holes, isKnown := h.holes.known[pc]
	if !isKnown {
		if h.holes.known == nil || len(h.holes.known) == maxKnownSites {
			h.holes.known = map[Addr][]uint16{}
		}
		holes = h.findHoles(code, pc)
		h.holes.known[pc] = holes
	}
	h.Work(2*frameCost + len(holes))
	return holes
}

// findHoles reads the code backwards from pc. A register is a hole if it is met
// out of use, or reserved, before it is met as a destination. Jumps do not
// matter, since the last instruction of an expression always sets its result.
func (h *Heap) findHoles(code, pc Addr) (holes []uint16) {
	top, firstLocal := int(pc.Instr().Top), int(code.Code().Arity)+1
	isWritten := make([]bool, top)
	write := func(first uint16, count int) {
		for r := int(first); r < min(int(first)+count, top); r++ {
			isWritten[r] = true
		}
	}
	lowerTop := func(to int) {
		for ; top > max(to, firstLocal); top-- {
			if !isWritten[top-1] {
				holes = append(holes, uint16(top-1))
			}
		}
	}

	lowerTop(top - int(pc.Instr().Reserved()))
	index := code.InstrIndex(pc)
	first := max(index-maxLookBack, 0)
	if h.holes.searched < maxSearched && !h.stress {
		first = 0
	}
	for i := index - 1; i >= first && top > firstLocal && h.Work(4); i-- {
		in := code.InstrAddr(i).Instr()
		// Whatever else an instruction writes had a value already.
		if writes := in.Op.Info().Writes; writes&bytecode.RegA != 0 {
			write(in.A, 1)
		} else if writes == bytecode.LoopState {
			write(in.B, 3)
		}
		lowerTop(int(in.Top - in.Reserved()))
		h.holes.searched++
	}
	return holes
}

// stackSlack is what a stack keeps beyond its frames' needs, for generated code
// that is running on it.
const stackSlack = 32 << 10

// trimStack gives back the pages that a stack has outgrown its need of. It does
// not move, so it may be in use.
func (h *Heap) trimStack(f *Fiber, needed int) {
	size := int(f.StackEnd - f.Stack)
	if kept := 2*needed + stackSlack; size > 2*kept {
		h.shorten(f.Stack, kept)
		if f.StackEnd = f.Stack + Addr(kept); AddrOf(unsafe.Pointer(f)) == h.Fiber {
			h.StackEnd = f.StackEnd
		}
	}
}

// roomyStack is a suspended fiber whose stack is far larger than it needs.
type roomyStack struct {
	fiber  Addr
	needed int32
}

// maxRoomyStacks bounds how many a collection takes note of.
const maxRoomyStacks = 1 << 14

func (h *Heap) noteIfRoomy(f *Fiber, needed int) {
	fiber := AddrOf(unsafe.Pointer(f))
	if !h.IsMarking && int(f.StackEnd-f.Stack) > 2*needed+64 && !f.IsHeld && fiber != h.Fiber && len(h.roomy) < maxRoomyStacks {
		h.roomy = append(h.roomy, roomyStack{fiber, int32(needed)})
	}
}

// CompactStacks moves suspended fibers to stacks of the size that they need. It
// must come straight after a collection, and reports whether another would now
// free something.
func (h *Heap) CompactStacks() (hasMoved bool) {
	for _, roomy := range h.roomy {
		f, size := roomy.fiber.Fiber(), int(roomy.needed)
		if h.IsOverdrawn() || !h.Work(64) {
			break
		}
		if stack := h.allocateOwed(size); stack != 0 && h.Copy(stack, f.Stack, size) {
			h.moveStack(f, stack, size)
			hasMoved = true
		}
	}
	h.roomy = nil
	return hasMoved
}
