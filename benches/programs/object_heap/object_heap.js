const TIMERS = 20000;
const FIRINGS = 2000000;

let seed = 42;

// `%` beyond 32 bits is a slow call in V8. The `| 0` keeps the results small integers.
function random(bound) {
  const product = seed * 48271;
  seed = (product - Math.floor(product / 2147483647) * 2147483647) | 0;
  return seed % bound;
}

class Timer {
  constructor(due, owner) {
    this.due = due;
    this.owner = owner;
  }

  precedes(other) { return this.due < other.due || (this.due === other.due && this.owner < other.owner); }
}

class Heap {
  timers = [];

  add(timer) {
    const timers = this.timers;
    let at = timers.length;
    timers.push(timer);
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (!timer.precedes(timers[parent])) break;
      timers[at] = timers[parent];
      at = parent;
    }
    timers[at] = timer;
  }

  take() {
    const timers = this.timers;
    const first = timers[0], last = timers.pop(), count = timers.length;
    if (count === 0) return first;
    let at = 0;
    while (2 * at + 1 < count) {
      let child = 2 * at + 1;
      if (child + 1 < count && timers[child + 1].precedes(timers[child])) child++;
      if (!timers[child].precedes(last)) break;
      timers[at] = timers[child];
      at = child;
    }
    timers[at] = last;
    return first;
  }
}

function main() {
  const heap = new Heap();
  for (let owner = 0; owner < TIMERS; owner++) heap.add(new Timer(random(100000), owner));
  let checksum = 0;
  for (let firing = 0; firing < FIRINGS; firing++) {
    const timer = heap.take();
    checksum += timer.owner * (firing & 15);
    heap.add(new Timer(timer.due + 1 + random(100000), timer.owner));
  }
  console.log(checksum);
}

main();
