package analysis

// Label is a place where paths join. It lasts from one pass to the next, and
// its facts only ever get weaker, so the passes end.
type Label struct {
	// Facts hold on every path here. Each value is in its best form, or in none.
	Facts []Fact
	// Top is the first dead register.
	Top int
	// Block is the emitter's: the WebAssembly block that ends here.
	Block int
	// pass is the last pass that reached the label.
	pass int

	// kind and variant tell it from the other labels of its instruction.
	kind, variant int
	next          *Label
}

// The labels that one instruction can have.
const (
	TargetLabel = iota
	HeaderLabel
	ResumeLabel
	DoneLabel
	SlowLabel
	NextCaseLabel
)

// Join adds the current path to a label. It does not change what is known on
// that path. It returns how many registers are not in the form that the label expects.
func (s *State) Join(l *Label) (moves int) {
	if l.Top > 0 {
		s.Fact(l.Top - 1)
	}
	isFirst := l.pass < s.firstPass
	if isFirst {
		if l.Facts == nil {
			l.Facts = labelFacts.take(l.Top)
		}
		copy(l.Facts, s.Facts)
	}
	l.pass = s.pass
	for r := range l.Facts {
		have, want := &s.Facts[r], &l.Facts[r]
		// Most registers are as they were at the label before.
		if have.isSame(want) && have.Forms == 0 && have.Width == 0 && int(have.Original) <= l.Top && (have.IsConstant || !have.IsDirty) {
			continue
		}
		if merged := meet(*want, *have, l); !merged.isSame(want) {
			*want = merged
			s.HasChanged = s.HasChanged || !isFirst
			s.IsUnsettled = s.IsUnsettled || !isFirst && l.kind == HeaderLabel
		}
		if want.Forms&^have.Forms != 0 {
			moves++
		}
	}
	return moves
}

// Adopt goes on from a label, with what holds on every path to it.
func (s *State) Adopt(l *Label) {
	s.Facts, s.highestOriginal = append(s.Facts[:0], l.Facts...), l.Top
	s.IsReachable, s.Newest = l.pass == s.pass, 0
}

// meet returns what holds of a register on two paths to a label.
func meet(a, b Fact, l *Label) Fact {
	m := Fact{IsDirty: a.IsDirty || b.IsDirty}
	if a.IsConstant && b.IsConstant && a.Value == b.Value {
		a.IsDirty = m.IsDirty
		return a
	}
	if a.Class == b.Class {
		m.Class = a.Class
	}
	if a.Callee == b.Callee {
		m.Callee = a.Callee
	}
	if a.Original == b.Original && int(a.Original) <= l.Top {
		m.Original = a.Original
	}
	// Round a loop a number could widen a bit at a time, so go straight to the end.
	const loopWidth = 32
	if l.kind != HeaderLabel && a.IsIndex(MaxWidth) && b.IsIndex(MaxWidth) {
		m.Width = max(a.Width, b.Width)
	} else if a.IsIndex(loopWidth) && b.IsIndex(loopWidth) {
		m.Width = loopWidth
	}
	if m.IsDirty || (a.Forms != 0 || a.IsConstant) && (b.Forms != 0 || b.IsConstant) {
		m.Forms = m.BestForm()
	}
	return m
}

// factArena hands out the labels' facts from memory that each batch uses again.
// They are most of what the generator allocates.
type factArena struct {
	chunk []Fact
	used  int
}

var labelFacts factArena

func (a *factArena) take(n int) []Fact {
	const chunkFacts = 16 << 10
	if a.used+n > len(a.chunk) {
		*a = factArena{chunk: make([]Fact, chunkFacts)}
	}
	a.used += n
	return a.chunk[a.used-n : a.used : a.used]
}

// DropLabels lets new labels take the memory of all earlier ones.
func DropLabels() { labelFacts.used = 0 }
