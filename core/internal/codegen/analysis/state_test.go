package analysis

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"wrenwasm/core/internal/heap"
)

func started() *State {
	s := NewState()
	s.StartPass(true)
	return &s
}

func copyOf(r uint16) Fact { return Fact{Original: r + 1, Forms: Boxed} }

func TestWhatIsLearnedOfARegisterHoldsOfItsCopies(t *testing.T) {
	s := started()
	s.Set(2, copyOf(1))
	s.Set(3, copyOf(1))
	s.Learn(2, heap.ListID, 0)
	for r, want := range []bool{false, true, true, true} {
		assert.Equal(t, want, s.Fact(r).Is(heap.ListID), r)
	}
}

func TestACopyEndsWhenItsOriginalIsSetOrDies(t *testing.T) {
	s := started()
	s.Set(2, copyOf(1))
	s.Set(1, Fact{Forms: Boxed})
	assert.Zero(t, s.Fact(2).Original)

	s.Set(1, copyOf(2))
	s.Keep(2)
	assert.Zero(t, s.Fact(1).Original)
	assert.Zero(t, *s.Fact(2))
}

func TestAnObjectIsNewestOnlyUntilItsRegisterChangesOrPathsJoin(t *testing.T) {
	for name, end := range map[string]func(*State){
		"set":   func(s *State) { s.Set(1, Fact{}) },
		"dead":  func(s *State) { s.Keep(1) },
		"label": func(s *State) { s.Adopt(&Label{}) },
	} {
		s := started()
		s.Newest = 2
		s.Set(0, Fact{})
		s.Keep(2)
		assert.Equal(t, 2, s.Newest, name)
		end(s)
		assert.Zero(t, s.Newest, name)
	}
}

func TestALabelIsReachableOnlyInAPassThatJoinsIt(t *testing.T) {
	s, l := started(), &Label{Top: 1}
	s.Set(0, Constant(heap.True))
	assert.Zero(t, s.Join(l))
	s.Forget()
	s.Adopt(l)
	assert.True(t, s.IsReachable)
	assert.Equal(t, Constant(heap.True), *s.Fact(0))
	s.StartPass(true)
	s.Adopt(l)
	assert.False(t, s.IsReachable)
}

func TestJoiningCountsTheValuesThatMustMoveToALocal(t *testing.T) {
	s, l := started(), &Label{Top: 3}
	for moves, v := range []heap.Value{heap.True, heap.False} {
		s.Set(0, Constant(heap.Null))
		s.Set(1, Constant(v))
		s.Set(2, Fact{Forms: Boxed})
		assert.Equal(t, moves, s.Join(l))
	}
	assert.Equal(t, AsTruth, l.Facts[1].Forms)
}

// countUp is a pass over a loop that starts a register at zero, and widens it on each turn.
func countUp(s *State, site *Site, header *Label) (hints []Fact) {
	s.StartPass(true)
	s.Set(0, Constant(heap.Int(0)))
	hints = append(hints, s.EnterLoop(site)...)
	s.Join(header)
	s.Adopt(header)
	if f := *s.Fact(0); f.Width > 0 {
		s.Set(0, Fact{Class: f.Class, Width: f.Width + 1, Forms: AsWhole})
	}
	s.RepeatLoop(site.Hints, header)
	s.Join(header)
	return hints
}

func TestAWideningLoopSettlesInFewPasses(t *testing.T) {
	s, site, header := NewState(), &Site{}, &Label{Top: 1, kind: HeaderLabel}
	var unsettled []bool
	for range 3 {
		countUp(&s, site, header)
		unsettled = append(unsettled, s.IsUnsettled)
	}
	assert.Equal(t, []bool{true, true, false}, unsettled)
	assert.Equal(t, Fact{Class: uint32(heap.NumID) + 1, IsDirty: true, Forms: AsFloat}, header.Facts[0])
}

func TestHintsChangeOnlyOnStartingOver(t *testing.T) {
	s, site, header := NewState(), &Site{}, &Label{Top: 1, kind: HeaderLabel}
	assert.Empty(t, countUp(&s, site, header))
	s.StartOver()
	hints := countUp(&s, site, header)
	assert.Equal(t, []Fact{{Class: uint32(heap.NumID) + 1, Width: 2, IsDirty: true, Forms: AsWhole}}, hints)
	assert.Equal(t, hints, countUp(&s, site, header))
	assert.Equal(t, hints, countUp(&s, site, header))
}
