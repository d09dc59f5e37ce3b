package emit

import (
	"wrenwasm/core/internal/codegen/analysis"
	"wrenwasm/core/internal/interp"
)

// scope is the function being compiled, or one inlined into it.
type scope struct {
	analysis.Scope
	fn     *interp.Function
	parent *scope
	// depth is the number of inlined frames up to its own.
	depth int
	// isWithinSizeable is true of a sizeable inlined function, and of those in it.
	isWithinSizeable bool
	// An inlined function returns to done, with its result in destination.
	done        *analysis.Label
	destination int

	// inlined holds, by instruction from First on, the first scope inlined there.
	inlined []*scope
	// variant tells it from the other scopes inlined at the same call.
	variant int
	next    *scope
}

func newScope(fn *interp.Function, first, end int) *scope {
	return &scope{Scope: analysis.NewScope(fn.Instrs(), first, end), fn: fn}
}

// inlinedAt returns the head of the list of the scopes inlined at an instruction.
func (s *scope) inlinedAt(index int) **scope {
	if s.inlined == nil {
		s.inlined = make([]*scope, s.End-s.First)
	}
	return &s.inlined[index-s.First]
}
