const SAMPLES = 4000;
const TAPS = 32;
const FILTERS = 8000;

let seed = 42;

// `%` beyond 32 bits is a slow call in V8. The `| 0` keeps the results small integers.
function random(bound) {
  const product = seed * 48271;
  seed = (product - Math.floor(product / 2147483647) * 2147483647) | 0;
  return seed % bound;
}

const signal = new Float64Array(SAMPLES + TAPS).map(() => random(2001) / 1000 - 1);
const taps = new Float64Array(TAPS), output = new Float64Array(SAMPLES);

function convolve() {
  output.fill(0);
  for (let delay = 0; delay < TAPS; delay++) {
    const weight = taps[delay];
    for (let i = 0; i < SAMPLES; i++) output[i] += weight * signal[i + delay];
  }
  for (let i = 0; i < SAMPLES; i++) output[i] = Math.max(-1, Math.min(1, output[i]));
}

let total = 0;
for (let filter = 0; filter < FILTERS; filter++) {
  for (let delay = 0; delay < TAPS; delay++) taps[delay] = random(1000) / 2000;
  convolve();
  total += output[filter % SAMPLES];
}
console.log(total.toFixed(6));
