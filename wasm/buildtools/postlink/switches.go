package postlink

import (
	"math"
	"slices"
)

const (
	// Below this many distinct targets, comparisons are as quick as an indirect branch.
	minSwitchTargets = 6
	// A table may have this many entries for each constant that the comparisons name.
	maxEntriesPerConstant = 8
)

// A subject is the value that a switch tests: a local, with the zero extension that its Go type needs.
type subject struct {
	local int64
	mask  int64 // -1 for none
}

func (s subject) code() []instruction {
	if s.mask == -1 {
		return []instruction{with(opLocalGet, s.local)}
	}
	return []instruction{with(opLocalGet, s.local), with(opI64Const, s.mask), op(opI64And)}
}

// A comparison is the condition "subject relation constant" at the end of a node.
type comparison struct {
	subject  subject
	relation byte
	constant int64
	swapped  bool // the constant is the left operand
	negated  bool
	before   []instruction // the rest of the node
}

// holds evaluates the comparison for a value of its subject.
func (c comparison) holds(value int64) bool {
	a, b := value, c.constant
	if c.swapped {
		a, b = b, a
	}
	x, y := uint64(a), uint64(b)
	results := [...]bool{a == b, a != b, a < b, x < y, a > b, x > y, a <= b, x <= y, a >= b, x >= y}
	return results[c.relation-opI64Eq] != c.negated
}

func finalComparison(n *node) (c comparison, ok bool) {
	code := n.code
	// pop removes the last instruction if its opcode is in the given range.
	pop := func(from, to byte) (instruction, bool) {
		if len(code) == 0 || code[len(code)-1].op < from || code[len(code)-1].op > to {
			return instruction{}, false
		}
		last := code[len(code)-1]
		code = code[:len(code)-1]
		return last, true
	}
	popConstant := func(into *int64) bool {
		constant, found := pop(opI64Const, opI64Const)
		*into = constant.operand
		return found
	}
	_, c.negated = pop(opI32Eqz, opI32Eqz)
	relation, found := pop(opI64Eqz, opI64GeU)
	if n.exit != branch || !found {
		return c, false
	}
	c.relation = max(relation.op, opI64Eq)
	c.swapped = relation.op != opI64Eqz && !popConstant(&c.constant)
	c.subject.mask = -1
	if _, masked := pop(opI64And, opI64And); masked && (!popConstant(&c.subject.mask) || c.subject.mask < 0) {
		return c, false
	}
	if get, found := pop(opLocalGet, opLocalGet); found {
		c.subject.local = get.operand
		ok = !c.swapped || popConstant(&c.constant)
		c.before = slices.Clip(code)
		return c, ok
	}
	tee, found := pop(opLocalTee, opLocalTee)
	c.subject.local = tee.operand
	c.before = append(slices.Clip(code), with(opLocalSet, tee.operand))
	return c, found && !c.swapped
}

// A comparisonTree is a node and the nodes below it that do nothing but compare the same subject.
type comparisonTree map[*node]comparison

func (t comparisonTree) grow(n *node) {
	for _, next := range n.next {
		_, known := t[next]
		// Edges that lead back are not followed, so the tree has no cycles.
		if c, ok := finalComparison(next); ok && !known && next.place > n.place &&
			len(c.before) == 0 && c.subject == t[n].subject {
			t[next] = c
			t.grow(next)
		}
	}
}

// target follows the comparisons from n for one value of the subject.
func (t comparisonTree) target(n *node, value int64) *node {
	for {
		next := n.next[1]
		if t[n].holds(value) {
			next = n.next[0]
		}
		if _, inTree := t[next]; !inTree || next.place <= n.place {
			return next
		}
		n = next
	}
}

// recoverSwitches replaces dense trees of comparisons by tables, and returns how many.
func (g *graph) recoverSwitches() int {
	count := 0
	replaced := map[*node]bool{}
	for _, n := range g.reachable() {
		if c, ok := finalComparison(n); ok && !replaced[n] {
			tree := comparisonTree{n: c}
			if tree.grow(n); tree.replace(n) {
				count++
				for member := range tree {
					replaced[member] = true
				}
			}
		}
	}
	return count
}

func (t comparisonTree) replace(root *node) bool {
	low, high := int64(math.MaxInt64), int64(math.MinInt64)
	for _, c := range t {
		low, high = min(low, c.constant), max(high, c.constant)
	}
	if low < 0 || high >= math.MaxInt32 || high-low > maxEntriesPerConstant*int64(len(t)) {
		return false
	}
	if low <= maxEntriesPerConstant {
		low = 0 // saves a subtraction
	}
	lookup := &node{exit: table, place: root.place}
	for value := low; value <= high; value++ {
		lookup.next = append(lookup.next, t.target(root, value))
	}
	// No constant tells apart the values above high, those below low, or the negative ones.
	test, otherwise := t[root], t.target(root, high+1)
	canBeLarge := test.subject.mask < 0 || test.subject.mask > math.MaxUint32
	if hasSuffix(test.before, with(opLocalSet, test.subject.local)) && len(test.before) > 1 {
		canBeLarge = canBeLarge && test.before[len(test.before)-2].op != opI64Load8U
	}
	if len(lookup.successors()) < minSwitchTargets ||
		low > 0 && t.target(root, 0) != otherwise || canBeLarge && t.target(root, -1) != otherwise {
		return false
	}
	lookup.next = append(lookup.next, otherwise)

	index := test.subject.code()
	if low > 0 {
		index = append(index, with(opI64Const, low), op(opI64Sub))
	}
	lookup.code = append(slices.Clip(index), op(opWrap))
	if canBeLarge {
		root.code = slices.Concat(test.before, index, []instruction{with(opI64Const, high-low), op(opI64LeU)})
		root.next = []*node{lookup, otherwise}
	} else {
		root.code, root.exit, root.next = append(test.before, lookup.code...), table, lookup.next
	}
	return true
}
