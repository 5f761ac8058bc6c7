const ROUNDS = 160;
const STRIDE = 10000;

function countPrimes(isPrime, limit) {
  isPrime.fill(1, 2, limit + 1);
  for (let n = 2; n * n <= limit; n++) {
    if (isPrime[n]) {
      for (let multiple = n * n; multiple <= limit; multiple += n) isPrime[multiple] = 0;
    }
  }
  let count = 0;
  for (let candidate = 2; candidate <= limit; candidate++) count += isPrime[candidate];
  return count;
}

const flags = new Uint8Array(ROUNDS * STRIDE + 1);
let total = 0;
for (let round = 1; round <= ROUNDS; round++) total += countPrimes(flags, round * STRIDE);
console.log(total);
