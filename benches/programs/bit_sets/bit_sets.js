const WORDS = 2048;
const WEIGHTS = 200;
const PILES = 1500;

// JavaScript's bit operators work on 32 bits.
const HALVES = 2 * WORDS;

let seed = 42;

// `%` beyond 32 bits is a slow call in V8. The `| 0` keeps the results small integers.
function random(bound) {
  const product = seed * 48271;
  seed = (product - Math.floor(product / 2147483647) * 2147483647) | 0;
  return seed % bound;
}

function popcount(word) {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

function addWeight(next, totals, weight) {
  const halves = weight >> 5, bits = weight & 31;
  for (let i = 0; i < halves; i++) next[i] = totals[i];
  next[halves] = totals[halves] | totals[0] << bits;
  for (let i = halves + 1; i < HALVES; i++) {
    next[i] = totals[i] | totals[i - halves] << bits | totals[i - halves - 1] >>> (32 - bits);
  }
}

function main() {
  const totals = new Int32Array(HALVES), spare = new Int32Array(HALVES);
  let count = 0;
  for (let pile = 0; pile < PILES; pile++) {
    totals.fill(0);
    totals[0] = 1;
    for (let pair = 0; pair < WEIGHTS / 2; pair++) {
      addWeight(spare, totals, 2 * random(600) + 1);
      addWeight(totals, spare, 2 * random(600) + 1);
    }
    for (let i = 0; i < HALVES; i++) count += popcount(totals[i]);
  }
  console.log(count);
}

main();
