package interp

import (
	"strconv"

	"wrenwasm/core/internal/heap"
)

// Frame is a line of a stack trace.
type Frame struct {
	Module string
	Line   int
	Name   string
}

const (
	// A trace is shortened if it has more frames than this...
	longestTrace, longestLimitTrace = 10_000, 32
	// ...to this many from each end.
	innermostKept, outermostKept = 16, 8

	// frameWork is the work of visiting a frame, or a fiber in a chain of callers.
	frameWork = 8
)

// eachFrame visits a saved fiber's frames, innermost first, while visit
// returns true.
func eachFrame(f *heap.Fiber, visit func(code, pc heap.Addr) bool) {
	for fp, pc := f.FP, f.PC; visit(fp.Link().Code, pc) && fp.Link().Return != 0; {
		fp, pc = fp.CallerFrame(), fp.Link().Return
	}
}

// site is where a frame has got to.
type site struct{ code, pc heap.Addr }

// trace returns a saved fiber's frames, shortened as suits the kind of failure.
// It often follows a limit, so it goes over the stack only once, and in haste.
func (vm *VM) trace(f *heap.Fiber, kind FailureKind) (frames []Frame) {
	longest := longestTrace
	if kind != Aborted {
		longest = longestLimitTrace
	}
	var (
		innermost []site
		outermost [outermostKept]site
		total     uint
		lastCode  heap.Addr
		isShown   bool
	)
	for fp, pc := f.FP, f.PC; ; fp, pc = fp.CallerFrame(), fp.Link().Return {
		if code := fp.Link().Code; code != lastCode {
			// The core's frames are left out, as are those of call handles and of the system modules.
			unit := vm.Function(code).unit
			lastCode, isShown = code, unit != nil && unit.module.core != nil && !unit.isUntraced
		}
		if isShown {
			if outermost[total%outermostKept] = (site{lastCode, pc}); len(innermost) < longest {
				innermost = append(innermost, site{lastCode, pc})
			}
			total++
		}
		if fp.Link().Return == 0 {
			break
		}
		vm.WorkRegardless(frameWork)
	}

	if int(total) > longest {
		innermost = innermost[:innermostKept+1]
		for i := range uint(outermostKept) {
			innermost = append(innermost, outermost[(total+i)%outermostKept])
		}
	}
	frames = make([]Frame, len(innermost))
	for i, at := range innermost {
		fn := vm.Function(at.code)
		frames[i] = Frame{fn.unit.module.name, int(fn.Lines[max(at.code.InstrIndex(at.pc), 0)]), fn.Name}
	}
	if int(total) > longest {
		frames[innermostKept].Name = "... " + strconv.Itoa(int(total)-innermostKept-outermostKept) + " more frames"
	}
	return frames
}
