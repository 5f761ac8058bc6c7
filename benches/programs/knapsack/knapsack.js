const ITEMS = 50;
const CAPACITY = 6000;
const PUZZLES = 11;

let seed = 42;

// `%` beyond 32 bits is a slow call in V8. The `| 0` keeps the results small integers.
function random(bound) {
  const product = seed * 48271;
  seed = (product - Math.floor(product / 2147483647) * 2147483647) | 0;
  return seed % bound;
}

class Puzzle {
  items = [];
  known = new Map();

  best(first, room) {
    if (first === this.items.length) return 0;
    const key = room * 1000 + first;
    let value = this.known.get(key);
    if (value !== undefined) return value;
    const item = this.items[first];
    value = this.best(first + 1, room);
    if (item.weight <= room) value = Math.max(value, item.value + this.best(first + 1, room - item.weight));
    this.known.set(key, value);
    return value;
  }
}

for (let round = 0; round < PUZZLES; round++) {
  const puzzle = new Puzzle();
  for (let i = 0; i < ITEMS; i++) puzzle.items.push({ weight: 50 + random(500), value: 1 + random(1000) });
  const value = puzzle.best(0, CAPACITY);
  console.log(`${value} from ${puzzle.known.size} states`);
}
