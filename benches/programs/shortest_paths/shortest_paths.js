const TOWNS = 250;
const MAPS = 16;

let seed = 42;

// `%` beyond 32 bits is a slow call in V8. The `| 0` keeps the results small integers.
function random(bound) {
  const product = seed * 48271;
  seed = (product - Math.floor(product / 2147483647) * 2147483647) | 0;
  return seed % bound;
}

function shorten(distance) {
  for (let via = 0; via < TOWNS; via++) {
    for (let start = 0; start < TOWNS; start++) {
      const row = distance[start], onward = distance[via], firstLeg = row[via];
      for (let end = 0; end < TOWNS; end++) {
        const detour = firstLeg + onward[end];
        if (detour < row[end]) row[end] = detour;
      }
    }
  }
}

function main() {
  const distance = Array.from({ length: TOWNS }, () => new Int32Array(TOWNS));
  let total = 0;
  for (let map = 0; map < MAPS; map++) {
    for (const row of distance) for (let end = 0; end < TOWNS; end++) row[end] = 1 + random(1000);
    shorten(distance);
    for (const row of distance) for (let end = 0; end < TOWNS; end++) total += row[end];
  }
  console.log(total);
}

main();
