const ORDERS = 50000;
const ROUNDS = 25;

let seed = 42;

// `%` beyond 32 bits is a slow call in V8. The `| 0` keeps the results small integers.
function random(bound) {
  const product = seed * 48271;
  seed = (product - Math.floor(product / 2147483647) * 2147483647) | 0;
  return seed % bound;
}

class Order {
  constructor(day, price, id) {
    this.day = day;
    this.price = price;
    this.id = id;
  }
}

const precedes = (a, b) => (a.day !== b.day ? a.day < b.day : a.price < b.price);

function sorted(orders) {
  if (orders.length < 2) return orders;
  const middle = orders.length >> 1;
  const left = sorted(orders.slice(0, middle)), right = sorted(orders.slice(middle));
  const merged = new Array(orders.length);
  for (let at = 0, i = 0, j = 0; at < merged.length; at++) {
    if (i === left.length || (j < right.length && precedes(right[j], left[i]))) merged[at] = right[j++];
    else merged[at] = left[i++];
  }
  return merged;
}

function main() {
  let checksum = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const orders = new Array(ORDERS);
    for (let id = 0; id < ORDERS; id++) orders[id] = new Order(random(365), random(10000), id);
    const ranked = sorted(orders);
    for (let rank = 0; rank < ORDERS; rank++) checksum += ranked[rank].id * (rank % 100);
  }
  console.log(checksum);
}

main();
