const SIZE = 200;
const PRODUCTS = 26;

let seed = 42;

// `%` beyond 32 bits is a slow call in V8. The `| 0` keeps the results small integers.
function random(bound) {
  const product = seed * 48271;
  seed = (product - Math.floor(product / 2147483647) * 2147483647) | 0;
  return seed % bound;
}

function randomMatrix(size) {
  const matrix = [];
  for (let i = 0; i < size; i++) {
    const row = new Float64Array(size);
    for (let j = 0; j < size; j++) row[j] = random(2001) / (1000 * size);
    matrix.push(row);
  }
  return matrix;
}

function multiply(a, b) {
  const size = a.length;
  const product = [];
  for (let i = 0; i < size; i++) {
    const row = new Float64Array(size), left = a[i];
    for (let j = 0; j < size; j++) {
      let total = 0;
      for (let k = 0; k < size; k++) total += left[k] * b[k][j];
      row[j] = total;
    }
    product.push(row);
  }
  return product;
}

const base = randomMatrix(SIZE);
let power = base;
for (let round = 0; round < PRODUCTS; round++) power = multiply(power, base);
let trace = 0;
for (let i = 0; i < SIZE; i++) trace += power[i][i];
console.log((1000 * trace).toFixed(6));
