const ROWS = 8000;
const QUERIES = 30000;

let seed = 42;

// `%` beyond 32 bits is a slow call in V8. The `| 0` keeps the results small integers.
function random(bound) {
  const product = seed * 48271;
  seed = (product - Math.floor(product / 2147483647) * 2147483647) | 0;
  return seed % bound;
}

const ages = new Int32Array(ROWS), incomes = new Int32Array(ROWS), chosen = new Uint8Array(ROWS);

// Arithmetic on sign bits, in place of branches that cannot be predicted.
function select(low, high) {
  for (let i = 0; i < ROWS; i++) chosen[i] = (~(ages[i] - low) & (ages[i] - high)) >>> 31;
}

function summarise() {
  let count = 0, total = 0, highest = 0;
  for (let i = 0; i < ROWS; i++) {
    const income = incomes[i] & -chosen[i];
    count += chosen[i];
    total += income;
    if (income > highest) highest = income;
  }
  return count + total + highest;
}

for (let i = 0; i < ROWS; i++) {
  ages[i] = random(100);
  incomes[i] = random(100000);
}
let checksum = 0;
for (let query = 0; query < QUERIES; query++) {
  const low = random(90);
  select(low, low + 10);
  checksum += summarise();
}
console.log(checksum);
