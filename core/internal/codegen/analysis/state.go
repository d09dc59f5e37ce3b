// Package analysis holds what the code generator knows of a function's registers,
// and the shape of its control flow.
//
// A [Fact] is what is known of one register at one point, and a [State] holds the
// facts at the current point. The emitter walks a [Scope] in passes, and tells
// the State what each instruction sets or proves. Where paths join, a [Label]
// keeps what holds on all of them. A label's facts only ever get weaker, so the
// passes end: they are over when one leaves the State settled.
//
// The package reads bytecode, and knows a value's class by its number. It must
// not emit code or look into a VM, so it imports neither assembler nor interp.
package analysis

import "wrenwasm/core/internal/heap"

// State is what is known at the current point of a pass. All States share their
// memory, so only one may be in the middle of a pass.
type State struct {
	// Facts is by register. Nothing is known of those beyond its end.
	Facts       []Fact
	IsReachable bool
	// Newest is one more than a register whose object was made after the last
	// call and the last label, and so has not been scanned, or zero.
	Newest int
	// highestOriginal is at least each fact's Original.
	highestOriginal int

	// HasChanged is true if this pass has weakened a label's facts, and
	// IsUnsettled if it had already gone on from that label.
	HasChanged, IsUnsettled bool
	// Labels that have not been reached since firstPass know nothing yet.
	pass, firstPass int
}

// sharedFacts serves each walk in turn. It is large enough never to move, so a
// pointer to a fact stays good while others are added.
var sharedFacts [2 * MaxRegisters]Fact

// NewState returns the state before the first pass.
func NewState() State { return State{Facts: sharedFacts[:0], firstPass: 1} }

// StartPass begins a walk over the code, with nothing known.
func (s *State) StartPass(isReachable bool) {
	s.pass++
	s.Facts, s.IsReachable, s.Newest = s.Facts[:0], isReachable, 0
	s.HasChanged, s.IsUnsettled = false, false
}

// StartOver makes the next pass forget what the labels know, and take up the
// Hints that this pass has gathered.
func (s *State) StartOver() { s.firstPass = s.pass + 1 }

// Forget drops what is known of every register.
func (s *State) Forget() { s.Facts = s.Facts[:0] }

// Fact returns what is known of a register. It is kept out of line:
// the generator runs mostly cold, when its size is what costs time.
//
//go:noinline
func (s *State) Fact(r int) *Fact {
	if r >= len(s.Facts) {
		s.extendFacts(r)
	}
	return &sharedFacts[r]
}

//go:noinline
func (s *State) extendFacts(last int) {
	for r := len(s.Facts); r <= last; r++ {
		sharedFacts[r] = Fact{}
	}
	s.Facts = s.Facts[:last+1]
}

// Keep forgets the registers from top on, which are dead.
func (s *State) Keep(top int) {
	if s.Newest > top {
		s.Newest = 0
	}
	if top >= len(s.Facts) {
		return
	}
	if s.Facts = s.Facts[:top]; s.highestOriginal <= top {
		return
	}
	s.highestOriginal = top
	for r := range s.Facts {
		if int(s.Facts[r].Original) > top {
			s.Facts[r].Original = 0
		}
	}
}

// Set gives a register a new value, which the frame does not have. Its copies
// are copies no more.
func (s *State) Set(r int, f Fact) {
	if f.IsDirty = true; s.Newest == r+1 {
		s.Newest = 0
	}
	*s.Fact(r) = f
	s.highestOriginal = max(s.highestOriginal, int(f.Original))
	for other := 0; r < s.highestOriginal && other < len(s.Facts); other++ {
		if int(s.Facts[other].Original) == r+1 {
			s.Facts[other].Original = 0
		}
	}
}

// Learn records something about a register, and about its copies.
func (s *State) Learn(r int, id heap.ClassID, callee heap.Addr) {
	original := s.Fact(r).Original
	if original == 0 {
		original = uint16(r + 1)
	}
	for other := range s.Facts {
		if f := &s.Facts[other]; f.Original == original || other+1 == int(original) {
			f.Class, f.Callee = uint32(id)+1, max(f.Callee, callee)
		}
	}
}
