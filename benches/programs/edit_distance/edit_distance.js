const LENGTH = 1500;
const PAIRS = 45;

let seed = 42;

// `%` beyond 32 bits is a slow call in V8. The `| 0` keeps the results small integers.
function random(bound) {
  const product = seed * 48271;
  seed = (product - Math.floor(product / 2147483647) * 2147483647) | 0;
  return seed % bound;
}

const strand = () => new Int32Array(LENGTH).map(() => random(4));

// `Math.min` on integers becomes a branch, which cannot be predicted here.
const min = (a, b) => b + ((a - b) & ((a - b) >> 31));

function distance(a, b) {
  let above = new Int32Array(LENGTH + 1).map((_, j) => j), row = new Int32Array(LENGTH + 1);
  for (let i = 0; i < LENGTH; i++) {
    const base = a[i];
    row[0] = i + 1;
    for (let j = 0; j < LENGTH; j++) row[j + 1] = min(above[j + 1] + 1, above[j] + (-(base ^ b[j]) >>> 31));
    for (let j = 1, left = row[0]; j <= LENGTH; j++) row[j] = left = min(row[j], left + 1);
    [above, row] = [row, above];
  }
  return above[LENGTH];
}

let total = 0;
for (let pair = 0; pair < PAIRS; pair++) total += distance(strand(), strand());
console.log(total);
