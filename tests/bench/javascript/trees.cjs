// workloads/trees.wren, in JavaScript.

class Tree {
  constructor(depth) {
    this.left = depth > 0 ? new Tree(depth - 1) : null;
    this.right = depth > 0 ? new Tree(depth - 1) : null;
  }
  get count() {
    return this.left === null ? 1 : 1 + this.left.count + this.right.count;
  }
}

const maxDepth = 14;
console.log(new Tree(maxDepth + 1).count);

const longLived = new Tree(maxDepth);
let nodes = 0;
for (let depth = 4; depth <= maxDepth; depth += 2) {
  for (let i = 0; i < 1 << (maxDepth - depth + 4); i++) nodes += new Tree(depth).count;
}
console.log(nodes);
console.log(longLived.count);
