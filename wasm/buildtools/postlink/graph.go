package postlink

import "slices"

// An exit is the way control leaves a node.
type exit int

const (
	leave  exit = iota // the code returns or traps
	jump               // to next[0]
	branch             // pops a condition: to next[0] if it is set, else to next[1]
	table              // pops an index into next, whose last entry is the default
	resume             // to the entry of next at pc - firstPC; no other pc arrives, and nil entries are unused
)

// A node is a basic block. Its code may hold whole blocks of its own, and branches to unwindLabel.
type node struct {
	code    []instruction
	exit    exit
	next    []*node
	firstPC int
	place   int // in the original function; nodes keep this order where they can
}

func (n *node) redirect(from, to *node) {
	for i := range n.next {
		if n.next[i] == from {
			n.next[i] = to
		}
	}
}

// successors lists the distinct nodes that can follow n.
func (n *node) successors() []*node {
	var distinct []*node
	for _, next := range n.next {
		if next != nil && !slices.Contains(distinct, next) {
			distinct = append(distinct, next)
		}
	}
	return distinct
}

type graph struct {
	start    *node
	unusedPC int // no resume point has this pc or a higher one
}

// reachable lists the nodes, start first.
func (g *graph) reachable() []*node {
	nodes := []*node{g.start}
	seen := map[*node]bool{g.start: true, nil: true}
	for i := 0; i < len(nodes); i++ {
		for _, next := range nodes[i].next {
			if !seen[next] {
				seen[next] = true
				nodes = append(nodes, next)
			}
		}
	}
	return nodes
}

// threadJumps makes every edge skip the empty nodes that only jump on.
func (g *graph) threadJumps() {
	nodes := g.reachable()
	for _, n := range nodes {
		for i, next := range n.next {
			// The count ends an empty endless loop.
			for hops := 0; next != nil && len(next.code) == 0 && next.exit == jump && hops < len(nodes); hops++ {
				next = next.next[0]
			}
			n.next[i] = next
		}
	}
}

// dispatcher returns a node that goes to usual if pc is zero, and otherwise to targets[pc].
func dispatcher(usual *node, targets []*node) *node {
	first := slices.IndexFunc(targets, func(n *node) bool { return n != nil })
	if first < 0 {
		return &node{exit: jump, next: []*node{usual}, place: usual.place}
	}
	for targets[len(targets)-1] == nil {
		targets = targets[:len(targets)-1]
	}
	resumer := &node{exit: resume, next: targets[first:], firstPC: first, place: -1}
	return &node{
		code:  []instruction{with(opLocalGet, pcLocal)},
		exit:  branch,
		next:  []*node{resumer, usual},
		place: usual.place,
	}
}
