package postlink

import (
	"cmp"
	"slices"
)

// A region is a single node, or a loop that is entered only at its first node.
// In a list of regions every edge leads forward, or back to the head of an enclosing loop.
type region struct {
	head *node
	body []region // of a loop
}

// nest orders nodes into regions. Edges to header, the head of the enclosing loop, do not count.
func (g *graph) nest(nodes []*node, header *node) []region {
	components := stronglyConnected(nodes, header)
	// Giving a loop a single entry adds nodes, and may split it into several.
	for _, component := range components {
		if isCycle(component, header) {
			if added := g.giveSingleEntry(component, nodes); added != nil {
				return g.nest(append(nodes, added...), header)
			}
		}
	}
	var regions []region
	for _, component := range inOrder(components, header) {
		if isCycle(component, header) {
			usual, resumed := entries(component, nodes)
			head := append(usual, resumed...)[0]
			regions = append(regions, region{head: head, body: g.nest(component, head)})
		} else {
			regions = append(regions, region{head: component[0]})
		}
	}
	return regions
}

func isCycle(component []*node, header *node) bool {
	first := component[0]
	return len(component) > 1 || first != header && slices.Contains(first.next, first)
}

func setOf(nodes []*node) map[*node]bool {
	set := make(map[*node]bool, len(nodes))
	for _, n := range nodes {
		set[n] = true
	}
	return set
}

// entries lists the nodes of loop that the other nodes jump to, and the rest that they resume at.
func entries(loop, nodes []*node) (usual, resumed []*node) {
	inside := setOf(loop)
	jumpedTo, resumedAt := map[*node]bool{}, map[*node]bool{}
	for _, n := range nodes {
		if inside[n] {
			continue
		}
		for _, next := range n.next {
			if n.exit == resume {
				resumedAt[next] = true
			} else {
				jumpedTo[next] = true
			}
		}
	}
	for _, n := range loop {
		if jumpedTo[n] {
			usual = append(usual, n)
		} else if resumedAt[n] {
			resumed = append(resumed, n)
		}
	}
	return usual, resumed
}

// giveSingleEntry puts a dispatcher in front of a loop that has several entries, and returns the nodes it added.
func (g *graph) giveSingleEntry(loop, nodes []*node) []*node {
	usual, resumed := entries(loop, nodes)
	all := append(usual, resumed...)
	if len(all) == 1 {
		return nil
	}
	head, inside := all[0], setOf(loop)

	// A goto into the middle of the loop enters as if it were resuming, with a pc of its own.
	targets := make([]*node, g.unusedPC)
	pcs := map[*node]int{head: 0}
	for _, entry := range usual[min(1, len(usual)):] {
		pcs[entry] = g.unusedPC
		targets = append(targets, entry)
		g.unusedPC++
	}
	front := &node{}
	added := []*node{front}
	enterThroughFront := func(from, entry *node) {
		setPC := []instruction{with(opI32Const, int64(pcs[entry])), with(opLocalSet, pcLocal)}
		if from.exit == jump {
			from.code, from.next[0] = append(from.code, setPC...), front
			return
		}
		stub := &node{code: setPC, exit: jump, next: []*node{front}, place: from.place}
		from.redirect(entry, stub)
		added = append(added, stub)
	}

	for _, n := range nodes {
		if inside[n] {
			continue
		}
		for i, next := range n.next {
			if inside[next] && n.exit == resume {
				targets[n.firstPC+i], n.next[i] = next, front
			} else if inside[next] {
				enterThroughFront(n, next)
			}
		}
	}
	// What is left of the loop once the paths from the other entries go through the front is entered only at head.
	for _, n := range reachedBefore(head, all[1:], inside) {
		if slices.Contains(n.next, head) {
			enterThroughFront(n, head)
		}
	}
	*front = *dispatcher(head, targets)
	return append(added, front.next[0])
}

// reachedBefore lists the nodes inside that can be reached from starts without passing head.
func reachedBefore(head *node, starts []*node, inside map[*node]bool) []*node {
	reached, seen := slices.Clone(starts), setOf(starts)
	for i := 0; i < len(reached); i++ {
		for _, next := range reached[i].next {
			if inside[next] && next != head && !seen[next] {
				seen[next] = true
				reached = append(reached, next)
			}
		}
	}
	return reached
}

// stronglyConnected is Tarjan's algorithm, over the edges among nodes that do not lead to header.
// Each component is sorted by place.
func stronglyConnected(nodes []*node, header *node) [][]*node {
	var (
		components [][]*node
		stack      []*node
		visit      func(n *node) int
	)
	unassigned, stackIndex := setOf(nodes), map[*node]int{}
	visit = func(n *node) int {
		index, visited := stackIndex[n]
		if visited {
			return index
		}
		index = len(stack)
		stackIndex[n], stack = index, append(stack, n)
		lowest := index
		for _, next := range n.next {
			if unassigned[next] && next != header {
				lowest = min(lowest, visit(next))
			}
		}
		if lowest == index {
			component := slices.Clone(stack[index:])
			stack = stack[:index]
			for _, member := range component {
				delete(unassigned, member)
			}
			slices.SortStableFunc(component, func(a, b *node) int { return cmp.Compare(a.place, b.place) })
			components = append(components, component)
		}
		return lowest
	}
	for _, n := range nodes {
		visit(n)
	}
	return components
}

// inOrder sorts components topologically, and otherwise by place.
func inOrder(components [][]*node, header *node) [][]*node {
	owner := map[*node]int{}
	for i, component := range components {
		for _, n := range component {
			owner[n] = i
		}
	}
	following, waitsFor := make([][]int, len(components)), make([]int, len(components))
	for i, component := range components {
		for _, n := range component {
			for _, next := range n.next {
				if j, ok := owner[next]; ok && j != i && next != header {
					following[i] = append(following[i], j)
					waitsFor[j]++
				}
			}
		}
	}
	var ordered [][]*node
	for ready := []int{slices.Index(waitsFor, 0)}; len(ready) > 0; {
		i := slices.MinFunc(ready, func(a, b int) int { return cmp.Compare(components[a][0].place, components[b][0].place) })
		ready = slices.DeleteFunc(ready, func(j int) bool { return j == i })
		ordered = append(ordered, components[i])
		for _, j := range following[i] {
			if waitsFor[j]--; waitsFor[j] == 0 {
				ready = append(ready, j)
			}
		}
	}
	return ordered
}
