const WIDTH = 400;
const SEARCHES = 3;
const UNREACHED = 1000000000;

let seed = 42;

// `%` beyond 32 bits is a slow call in V8. The `| 0` keeps the results small integers.
function random(bound) {
  const product = seed * 48271;
  seed = (product - Math.floor(product / 2147483647) * 2147483647) | 0;
  return seed % bound;
}

class Town {
  constructor() {
    this.roads = [];
    this.distance = 0;
  }
}

class Road {
  constructor(to, length) {
    this.to = to;
    this.length = length;
  }
}

class Visit {
  constructor(town, distance) {
    this.town = town;
    this.distance = distance;
  }
}

class Queue {
  constructor() {
    this.visits = [];
  }

  add(visit) {
    const visits = this.visits;
    let at = visits.length;
    visits.push(visit);
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (visits[parent].distance <= visit.distance) break;
      visits[at] = visits[parent];
      at = parent;
    }
    visits[at] = visit;
  }

  take() {
    const visits = this.visits;
    const nearest = visits[0];
    const last = visits.pop();
    const count = visits.length;
    if (count === 0) return nearest;
    let at = 0;
    while (2 * at + 1 < count) {
      let child = 2 * at + 1;
      if (child + 1 < count && visits[child + 1].distance < visits[child].distance) child++;
      if (last.distance <= visits[child].distance) break;
      visits[at] = visits[child];
      at = child;
    }
    visits[at] = last;
    return nearest;
  }
}

function connect(a, b) {
  const length = 1 + random(100);
  a.roads.push(new Road(b, length));
  b.roads.push(new Road(a, length));
}

function roadMap() {
  const towns = [];
  for (let i = 0; i < WIDTH * WIDTH; i++) {
    const town = new Town();
    towns.push(town);
    if (i % WIDTH > 0) connect(town, towns[i - 1]);
    if (i >= WIDTH) connect(town, towns[i - WIDTH]);
  }
  return towns;
}

function totalDistance(towns, start) {
  for (const town of towns) town.distance = UNREACHED;
  start.distance = 0;
  const queue = new Queue();
  queue.add(new Visit(start, 0));
  let total = 0;
  while (queue.visits.length > 0) {
    const visit = queue.take();
    if (visit.distance > visit.town.distance) continue;
    total += visit.distance;
    for (const road of visit.town.roads) {
      const distance = visit.distance + road.length;
      if (distance < road.to.distance) {
        road.to.distance = distance;
        queue.add(new Visit(road.to, distance));
      }
    }
  }
  return total;
}

const towns = roadMap();
for (let search = 0; search < SEARCHES; search++) console.log(totalDistance(towns, towns[random(towns.length)]));
