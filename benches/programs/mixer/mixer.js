const SAMPLES = 4096;
const TRACKS = 8;
const MIXES = 30000;
const LIMIT = 32767;

let seed = 42;

// `%` beyond 32 bits is a slow call in V8. The `| 0` keeps the results small integers.
function random(bound) {
  const product = seed * 48271;
  seed = (product - Math.floor(product / 2147483647) * 2147483647) | 0;
  return seed % bound;
}

const tracks = Array.from({ length: TRACKS }, () => new Int32Array(SAMPLES).map(() => random(2 * LIMIT) - LIMIT));
const mix = new Float32Array(SAMPLES);

// The product has at most 24 bits, so only the sum is rounded.
function addTrack(track, gain) {
  for (let i = 0; i < SAMPLES; i++) mix[i] += gain * track[i];
}

function loudness() {
  let total = 0;
  for (let i = 0; i < SAMPLES; i++) {
    const excess = (Math.abs(mix[i]) | 0) - LIMIT;
    total += LIMIT + (excess & (excess >> 31));
  }
  return total;
}

let total = 0;
for (let round = 0; round < MIXES; round++) {
  mix.fill(0);
  for (const track of tracks) addTrack(track, random(256) / 256);
  total += loudness();
}
console.log(total);
