const CAPACITY = 10000;
const PARCELS = 200;
const LOADS = 140;

let seed = 42;

// `%` beyond 32 bits is a slow call in V8. The `| 0` keeps the results small integers.
function random(bound) {
  const product = seed * 48271;
  seed = (product - Math.floor(product / 2147483647) * 2147483647) | 0;
  return seed % bound;
}

const best = new Int32Array(CAPACITY + 1);

function offer(weight, value) {
  for (let room = CAPACITY; room >= weight; room--) best[room] = Math.max(best[room], best[room - weight] + value);
}

let total = 0;
for (let load = 0; load < LOADS; load++) {
  best.fill(0);
  for (let parcel = 0; parcel < PARCELS; parcel++) offer(20 + random(400), 1 + random(1000));
  total += best[CAPACITY];
}
console.log(total);
