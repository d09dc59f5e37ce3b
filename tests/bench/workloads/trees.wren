// Allocation: many short-lived binary trees beside a long-lived one.

class Tree {
  construct new(depth) {
    if (depth > 0) {
      _left = Tree.new(depth - 1)
      _right = Tree.new(depth - 1)
    }
  }

  count { _left == null ? 1 : 1 + _left.count + _right.count }
}

var maxDepth = 14
System.print(Tree.new(maxDepth + 1).count) // expect: 65535

var longLived = Tree.new(maxDepth)
var nodes = 0
var depth = 4
while (depth <= maxDepth) {
  for (i in 0...(1 << (maxDepth - depth + 4))) {
    nodes = nodes + Tree.new(depth).count
  }
  depth = depth + 2
}
System.print(nodes) // expect: 3123888
System.print(longLived.count) // expect: 32767
