package emit

import "wrenwasm/core/internal/heap"

// The generator is bounded in the time that it spends and in the code that it
// makes. Whatever is beyond a bound, the interpreter runs.
const (
	// MaxEffort bounds the steps of all passes over a unit. A step is about one
	// look at one register.
	MaxEffort    = 4 << 20
	MaxUnitBytes = 256 << 10
)

// Span returns how many of the unit's own instructions the generator has taken on.
func (g *Generator) Span() int { return g.root.End - g.root.First }

// Footprint returns the bytes that the unit takes so far.
func (g *Generator) Footprint() int {
	return g.Size() - g.checkBytes + g.tableBytes + len(g.Dependencies)*dependencySize
}

// effortPerRequest is the steps in which the generator allocates less than HasGoRoom asks for.
const effortPerRequest = 1 << 16

// HasGoRoom reports whether Go's own heap can take the buffers of the largest batch.
func HasGoRoom() bool { return heap.GoHasRoom(8 * MaxUnitBytes) }

// Abandonment is why the generator gives up on a unit, as the value of a panic.
type Abandonment int

// The reasons.
const (
	// NotNow is a limit of the run's, or a lack of memory.
	NotNow Abandonment = iota
	UnitIsTooLarge
	UnitIsEmpty
)

// spend accounts for steps of the generator's own, and may abandon the unit.
func (g *Generator) spend(steps int) {
	asksForRoom := g.Effort/effortPerRequest != (g.Effort+steps)/effortPerRequest
	if !g.vm.Work(steps) || asksForRoom && !HasGoRoom() {
		panic(NotNow)
	}
	if g.Effort += steps; g.Effort > MaxEffort || g.Footprint() > g.allowance {
		panic(UnitIsTooLarge)
	}
}
