package syntax

import "unsafe"

// node makes a node that ends at the token just consumed.
func (p *parser) node(kind Kind, left, right *Node) *Node {
	if len(p.spareNodes) == 0 {
		p.takeBlock()
	}
	n := &p.spareNodes[0]
	p.spareNodes = p.spareNodes[1:]
	*n = Node{Kind: kind, Line: p.previous.line, Left: left, Right: right}
	n.Assigns = left != nil && left.Assigns || right != nil && right.Assigns
	p.function.referenceSize += int(referenceSize[kind])
	return n
}

// takeBlock refills spareNodes. Go's collector is told that a block holds no
// pointers: tracing a huge statement would stall it for up to a second, past
// any time limit. That is safe because nodes point only at nodes, and the
// parser keeps every block alive.
func (p *parser) takeBlock() {
	const nodeSize = int(unsafe.Sizeof(Node{}))
	if p.usedBlocks == len(p.blocks) {
		count := 16 << min(p.usedBlocks, 5)
		words := make([]uint64, (count*nodeSize+7)/8)
		p.blocks = append(p.blocks, unsafe.Slice((*Node)(unsafe.Pointer(&words[0])), count))
		p.tree.Size += count * nodeSize
	}
	p.spareNodes = p.blocks[p.usedBlocks]
	p.usedBlocks++
}

func (p *parser) leaf(kind Kind, value int) *Node {
	n := p.node(kind, nil, nil)
	n.Value = uint64(value)
	return n
}

func (p *parser) listNode(kind Kind, list nodeList) *Node {
	n := p.node(kind, list.first, nil)
	n.Assigns = list.assigns
	return n
}

// nodeList builds a list of nodes.
type nodeList struct {
	first, last *Node
	assigns     bool
}

func (l *nodeList) add(n *Node) {
	if l.last == nil {
		l.first = n
	} else {
		l.last.Next = n
	}
	l.last = n
	l.assigns = l.assigns || n.Assigns
}
