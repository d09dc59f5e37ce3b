package analysis

// Hints holds what was true at the end of a loop, and so is worth checking
// before it.
type Hints struct {
	// latest is of this pass, and settled of the last pass before StartOver.
	latest, settled []Fact
	// Work is what the emitter's last pass counted in the loop.
	Work int
}

// EnterLoop returns a loop's hints. They change only with StartOver, or the
// facts might never settle.
func (s *State) EnterLoop(site *Site) []Fact {
	if site.Hints == nil {
		site.Hints = &Hints{}
	}
	h := site.Hints
	if s.pass == s.firstPass {
		h.settled, h.latest = h.latest, h.settled
	}
	h.latest = h.latest[:0]
	return h.settled
}

// RepeatLoop adds to a loop's hints the current path, which leads back to its header.
func (s *State) RepeatLoop(h *Hints, header *Label) {
	if s.Fact(header.Top); len(h.latest) == 0 {
		h.latest = append(h.latest, s.Facts[:header.Top]...)
		return
	}
	for r := range h.latest {
		h.latest[r] = meet(h.latest[r], s.Facts[r], header)
	}
}
