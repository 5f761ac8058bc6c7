const ROUNDS = 90000;
const LENGTH = 200;

const adder = (amount) => (n) => n + amount;
const scaler = (factor) => (n) => n * factor % 10007;
const compose = (first, second) => (n) => second(first(n));

function accumulator() {
  let total = 0;
  return (n) => (total += n);
}

function main() {
  const numbers = Array.from({ length: LENGTH }, (_, i) => i + 1);
  let checksum = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const scramble = compose(adder(round % 1000), scaler(round % 89 + 2));
    const divisor = round % 3 + 2;
    const kept = numbers.map(scramble).filter((n) => n % divisor !== 0);
    const running = kept.map(accumulator());
    checksum += running.reduce((total, n) => total + n, 0) % 1000003;
  }
  console.log(checksum);
}

main();
