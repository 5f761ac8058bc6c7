const ROUNDS = 160;
const STRIDE = 10000;

function countPrimes(isPrime, limit) {
  for (let i = 2; i <= limit; i++) isPrime[i] = true;
  for (let n = 2; n * n <= limit; n++) {
    if (isPrime[n]) {
      for (let multiple = n * n; multiple <= limit; multiple += n) isPrime[multiple] = false;
    }
  }
  let count = 0;
  for (let candidate = 2; candidate <= limit; candidate++) {
    if (isPrime[candidate]) count++;
  }
  return count;
}

const flags = new Array(ROUNDS * STRIDE + 1).fill(false);
let total = 0;
for (let round = 1; round <= ROUNDS; round++) total += countPrimes(flags, round * STRIDE);
console.log(total);
