package codegen

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/interp"
)

// scope is the function being compiled, or one inlined into it.
type scope struct {
	fn     *interp.Function
	code   []bytecode.Instr
	sites  []site
	parent *scope
	// base is the register that is the function's R[0], and depth the number of
	// inlined frames up to its own.
	base, depth int
	// isWithinSizeable is true of a sizeable inlined function, and of those in it.
	isWithinSizeable bool
	// The instructions from first to before end are compiled.
	first, end int
	// An inlined function returns to done, with its result in destination.
	done        *label
	destination int

	// variant tells it from the other scopes inlined at the same call.
	variant int
	next    *scope
}

// site is what the passes keep on one instruction.
type site struct {
	labels  *label
	inlined *scope
	hints   *hints
	// isTarget is true if a forward jump leads here.
	isTarget bool
}

// hints holds what was true at the end of a loop: in this pass, and in the last
// of the passes that gather hints.
type hints struct {
	latest, settled []fact
	// work is what the last pass counted in the loop.
	work int
}

// newScope returns a scope for a part of a function.
func newScope(fn *interp.Function, first, end int) *scope {
	s := &scope{fn: fn, code: fn.Instrs(), first: first, end: end, sites: make([]site, end-first)}
	mark := func(index, offset int) {
		if offset > 0 && index+offset < end {
			s.site(index + offset).isTarget = true
		}
	}
	for i := first; i < end; i++ {
		in := &s.code[i]
		if in.Op.Info().X == bytecode.JumpOffset {
			mark(i, int(in.X))
		}
		if in.Op.Has(bytecode.JumpsByC) {
			mark(i, int(in.C))
		}
	}
	return s
}

func (s *scope) site(index int) *site { return &s.sites[index-s.first] }

// liveAt returns the first register that is dead as an instruction starts.
func (s *scope) liveAt(index int) int { return s.base + s.code[index].LiveTop() }

// after returns the next instruction that is not inside the one at index.
func (s *scope) after(index int) int {
	if s.code[index].Op == bytecode.Loop {
		return min(index+int(s.code[index].X)+1, s.end)
	}
	return index + 1
}
