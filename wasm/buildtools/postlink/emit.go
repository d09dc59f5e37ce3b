package postlink

import (
	"encoding/binary"
	"slices"
)

// An emitter writes regions as structured code. Each list of regions opens with a block for every one that is
// branched to, and that block ends just before it.
type emitter struct {
	code       []instruction
	labels     []*node // where a branch to each enclosing label leads, outermost first
	branchedTo map[*node]bool
}

func emit(regions []region) []instruction {
	// The first pass only finds which blocks are needed.
	e := emitter{branchedTo: map[*node]bool{}}
	e.regions(regions, nil)
	e.code = slices.Clone(reloadSP)
	e.regions(regions, nil)
	return append(e.code, op(opUnreachable), op(opEnd))
}

// regions writes a list, after which control falls into after.
func (e *emitter) regions(list []region, after *node) {
	outer := len(e.labels)
	for _, r := range slices.Backward(list[1:]) {
		if e.branchedTo[r.head] {
			e.open(opBlock, r.head)
		}
	}
	for i, r := range list {
		if len(e.labels) > outer && e.labels[len(e.labels)-1] == r.head {
			e.close()
		}
		following := after
		if i+1 < len(list) {
			following = list[i+1].head
		}
		if r.body == nil {
			e.node(r.head, following)
			continue
		}
		e.open(opLoop, r.head)
		e.regions(r.body, following)
		e.close()
	}
}

func (e *emitter) open(kind byte, target *node) {
	e.code = append(e.code, with(kind, noResult))
	e.labels = append(e.labels, target)
}

func (e *emitter) close() {
	e.code = append(e.code, op(opEnd))
	e.labels = e.labels[:len(e.labels)-1]
}

// label returns the depth of the innermost label that leads to target.
func (e *emitter) label(target *node) int64 {
	for i, label := range slices.Backward(e.labels) {
		if label == target {
			return int64(len(e.labels) - 1 - i)
		}
	}
	e.branchedTo[target] = true
	return 0
}

func (e *emitter) node(n, following *node) {
	for _, in := range n.code {
		if in == unwindIfAsked {
			// Unlike a branch, whose depth varies, this compresses to nothing.
			e.code = append(e.code, with(opIf, noResult), with(opI32Const, 1), op(opReturn), op(opEnd))
		} else {
			e.code = append(e.code, in)
		}
	}
	switch n.exit {
	case jump:
		e.jump(n.next[0], following)
	case branch:
		taken, otherwise := n.next[0], n.next[1]
		if taken == following {
			e.code = append(e.code, op(opI32Eqz))
			taken, otherwise = otherwise, taken
		}
		e.code = append(e.code, with(opBrIf, e.label(taken)))
		e.jump(otherwise, following)
	case table:
		e.table(n.next)
	case resume:
		if targets := n.successors(); len(targets) == 1 {
			e.jump(targets[0], following)
			return
		}
		e.code = append(e.code, with(opLocalGet, pcLocal), with(opI32Const, int64(n.firstPC)), op(opI32Sub))
		e.table(n.next)
	}
}

func (e *emitter) jump(target, following *node) {
	if target != following {
		e.code = append(e.code, with(opBr, e.label(target)))
	}
}

// table writes a br_table. An unused entry repeats the one before, which compresses best.
func (e *emitter) table(targets []*node) {
	var labels []byte
	var label int64
	for _, target := range targets {
		if target != nil {
			label = e.label(target)
		}
		labels = binary.AppendUvarint(labels, uint64(label))
	}
	e.code = append(e.code, instruction{op: opBrTable, operand: int64(len(targets) - 1), rest: string(labels)})
}
