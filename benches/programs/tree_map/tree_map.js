const KEYS = 30000;
const ROUNDS = 20;

let seed = 42;

// `%` beyond 32 bits is a slow call in V8. The `| 0` keeps the results small integers.
function random(bound) {
  const product = seed * 48271;
  seed = (product - Math.floor(product / 2147483647) * 2147483647) | 0;
  return seed % bound;
}

class Node {
  constructor(key) {
    this.key = key;
    this.count = 1;
    this.left = null;
    this.right = null;
  }
}

function add(node, key) {
  if (node === null) return new Node(key);
  if (key < node.key) node.left = add(node.left, key);
  else if (key > node.key) node.right = add(node.right, key);
  else node.count++;
  return node;
}

function countOf(node, key) {
  while (node !== null) {
    if (key === node.key) return node.count;
    node = key < node.key ? node.left : node.right;
  }
  return 0;
}

function height(node) {
  return node === null ? 0 : 1 + Math.max(height(node.left), height(node.right));
}

function main() {
  let found = 0, heights = 0;
  for (let round = 0; round < ROUNDS; round++) {
    let root = null;
    for (let i = 0; i < KEYS; i++) root = add(root, random(4 * KEYS));
    for (let i = 0; i < 2 * KEYS; i++) found += countOf(root, random(4 * KEYS));
    heights += height(root);
  }
  console.log(found);
  console.log(heights);
}

main();
