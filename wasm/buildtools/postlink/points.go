package postlink

import (
	"slices"

	"wrenwasm/wasm/buildtools/gomirror"
)

// Go numbers a function's points with gaps, for the sake of line numbers. Only return addresses matter once those are
// gone, and numbering them 1, 2, 3 shortens the table that resumes and the tables that the runtime reads.

// renumber gives the function's return addresses new points, those to resume at first. It returns the old point of
// each new one. Points that are not resumed at become one where describe says the same of them.
func (p *parser) renumber(function int, describe func(point int) any) (oldPoints []int) {
	var addresses []*instruction
	for _, n := range p.nodes {
		for i := range n.code {
			// Opening a frame of one word, and storing a constant argument in it, looks the same as a push.
			if address, ok := pushAt(n.code[i:]); ok && address&^maxPoint == entryOf(function) && address&maxPoint != 0 {
				addresses = append(addresses, &n.code[i+pushedAddress])
			}
		}
	}
	oldPoints, segmentAt := []int{0}, []int{0}
	isResumed := func(point int) bool {
		return p.resumable[p.segmentIndex(point)] && p.segmentIndex(point) != p.segmentIndex(point-1)
	}
	for _, address := range addresses {
		if point := int(address.operand & maxPoint); isResumed(point) && !slices.Contains(oldPoints, point) {
			oldPoints, segmentAt = append(oldPoints, point), append(segmentAt, p.segmentIndex(point))
		}
	}
	for _, address := range addresses {
		old := int(address.operand & maxPoint)
		point := slices.IndexFunc(oldPoints, func(other int) bool {
			return other == old || other != 0 && !isResumed(old) && describe(other) == describe(old)
		})
		if point < 0 {
			point, oldPoints = len(oldPoints), append(oldPoints, old)
		}
		address.operand += int64(point - old)
	}
	p.segmentAt = segmentAt
	return oldPoints
}

// canRenumber reports whether a function's points are named by nothing but its own calls and its tables of values.
func (t *symbolTable) canRenumber(function int) bool {
	s := t.symbols[function]
	return !s.hasOtherEntries() && !t.keepsInlining(s)
}

// describer returns what the runtime looks up for each return address of a function.
func (t *symbolTable) describer(m memory, s symbol) func(point int) any {
	frames, stackMaps, bounds := t.table(m, s.FrameTable), t.table(m, s.tableOf(gomirror.StackMapTable)), t.table(m, s.tableOf(gomirror.PanicBoundsTable))
	return func(point int) any {
		return [...]int64{frames.at(point), stackMaps.at(point - 1), bounds.at(point - 1)}
	}
}

// renumberedFrames moves a table of frame sizes, which is read at a return address, and for its greatest value.
func (old valueTable) renumberedFrames(oldPoints []int) (renumbered valueTable) {
	for _, point := range oldPoints {
		renumbered = append(renumbered, old.at(point))
	}
	return append(renumbered, slices.Max(old))
}

// renumberedCalls moves a table that is read just before a return address.
func (old valueTable) renumberedCalls(oldPoints []int) (renumbered valueTable) {
	for _, point := range oldPoints[1:] {
		renumbered = append(renumbered, old.at(point-1))
	}
	return renumbered
}
