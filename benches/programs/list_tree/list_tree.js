const DEPTH = 7;
const TREES = 250;

let seed = 42;

// `%` beyond 32 bits is a slow call in V8. The `| 0` keeps the results small integers.
function random(bound) {
  const product = seed * 48271;
  seed = (product - Math.floor(product / 2147483647) * 2147483647) | 0;
  return seed % bound;
}

class Node {
  constructor(children, counts) {
    this.children = children;
    this.counts = counts;
  }
}

// Plain arrays and a loop: at these lengths, typed arrays and `fill` cost more than they save.
function grow(depth) {
  if (depth === 0) {
    const length = 1 + random(10);
    const counts = new Array(length);
    for (let i = 0; i < length; i++) counts[i] = length;
    return new Node(null, counts);
  }
  const children = new Array(4);
  for (let i = 0; i < 4; i++) children[i] = grow(depth - 1);
  return new Node(children, null);
}

function weigh({ children, counts }) {
  let total = 0;
  if (children !== null) for (let i = 0; i < children.length; i++) total += weigh(children[i]);
  if (counts !== null) for (let i = 0; i < counts.length; i++) total += counts[i];
  return total;
}

let total = 0;
for (let tree = 0; tree < TREES; tree++) total += weigh(grow(DEPTH));
console.log(total);
