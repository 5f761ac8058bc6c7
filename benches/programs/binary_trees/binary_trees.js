const KEPT_DEPTH = 17;
const NODES_PER_DEPTH = 4000000;

class Tree {
  constructor(left, right) {
    this.left = left;
    this.right = right;
  }

  size() {
    if (this.left === null) return 1;
    return 1 + this.left.size() + this.right.size();
  }
}

function grow(depth) {
  if (depth === 0) return new Tree(null, null);
  return new Tree(grow(depth - 1), grow(depth - 1));
}

const kept = grow(KEPT_DEPTH);
for (const depth of [4, 8, 12, 16]) {
  let trees = 0, nodes = 0;
  while (nodes < NODES_PER_DEPTH) {
    nodes += grow(depth).size();
    trees++;
  }
  console.log(`${trees} trees, ${nodes} nodes`);
}
console.log(kept.size());
