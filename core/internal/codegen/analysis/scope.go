package analysis

import "wrenwasm/core/internal/bytecode"

// Scope is a part of one function's code: the part being compiled, or all of a
// function that is inlined into it.
type Scope struct {
	Code []bytecode.Instr
	// Base is the register that is the function's R[0].
	Base int
	// The instructions from First to before End are compiled.
	First, End int
	sites      []Site
}

// Site is what the passes keep on one instruction.
type Site struct {
	labels *Label
	// Hints is nil unless the instruction is a Loop that has been entered.
	Hints *Hints
	// IsTarget is true if a forward jump leads here.
	IsTarget bool
}

// NewScope returns a scope for a part of a function.
func NewScope(code []bytecode.Instr, first, end int) Scope {
	s := Scope{Code: code, First: first, End: end, sites: make([]Site, end-first)}
	mark := func(index, offset int) {
		if offset > 0 && index+offset < end {
			s.Site(index + offset).IsTarget = true
		}
	}
	for i := first; i < end; i++ {
		in := &s.Code[i]
		if in.Op.Info().X == bytecode.JumpOffset {
			mark(i, int(in.X))
		}
		if in.Op.Has(bytecode.JumpsByC) {
			mark(i, int(in.C))
		}
	}
	return s
}

// Site returns what the passes keep on an instruction.
func (s *Scope) Site(index int) *Site { return &s.sites[index-s.First] }

// Label returns a label of an instruction, which is made with top if it is new.
// Within an instruction that branches on its receiver, each variant has its own.
func (s *Scope) Label(index, kind, variant, top int) *Label {
	site := s.Site(index)
	if kind <= ResumeLabel {
		variant = 0
	}
	for l := site.labels; l != nil; l = l.next {
		if l.kind == kind && l.variant == variant {
			return l
		}
	}
	site.labels = &Label{Top: top, kind: kind, variant: variant, next: site.labels}
	return site.labels
}

// LiveAt returns the first register that is dead as an instruction starts.
func (s *Scope) LiveAt(index int) int { return s.Base + s.Code[index].LiveTop() }

// After returns the next instruction that is not inside the one at index.
func (s *Scope) After(index int) int {
	if s.Code[index].Op == bytecode.Loop {
		return min(index+int(s.Code[index].X)+1, s.End)
	}
	return index + 1
}

// Writes reports whether any instruction from first to before end may set r.
func (s *Scope) Writes(r, first, end int) bool {
	return r > s.Base && bytecode.AnyWrites(s.Code[first:end], r-s.Base)
}
