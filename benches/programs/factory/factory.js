const STATIONS = 12;
const MACHINES_PER_STATION = 3;
const ORDERS = 60000;

const ORDER = 0, DELIVERY = 1, FINISH = 2, BREAKDOWN = 3, REPAIR = 4, CANCELLED = 5;

let seed = 42;

// `%` beyond 32 bits is a slow call in V8. The `| 0` keeps the results small integers.
function random(bound) {
  const product = seed * 48271;
  seed = (product - Math.floor(product / 2147483647) * 2147483647) | 0;
  return seed % bound;
}

class Tally {
  count = 0;
  total = 0;
  worst = 0;

  add(value) {
    this.count++;
    this.total += value;
    this.worst = Math.max(this.worst, value);
  }

  show(label) { console.log(`${label} ${this.count} ${this.total} ${this.worst}`); }
}

class Station {
  machines = [];
  queue = null;
  waits = new Tally();

  enqueue(job) {
    if (this.queue === null || job.order.due < this.queue.order.due) {
      job.behind = this.queue;
      this.queue = job;
      return;
    }
    let ahead = this.queue;
    while (ahead.behind !== null && ahead.behind.order.due <= job.order.due) ahead = ahead.behind;
    job.behind = ahead.behind;
    ahead.behind = job;
  }

  idleMachine() {
    for (let i = 0; i < this.machines.length; i++) {
      const machine = this.machines[i];
      if (machine.job === null && !machine.isBroken) return machine;
    }
    return null;
  }
}

const precedes = (a, b) => a.time < b.time || (a.time === b.time && a.serial < b.serial);

function adopt(parent, child) {
  child.sibling = parent.child;
  parent.child = child;
  return parent;
}

function meld(a, b) {
  if (a === null) return b;
  if (b === null) return a;
  return precedes(b, a) ? adopt(b, a) : adopt(a, b);
}

function meldSiblings(first) {
  if (first === null || first.sibling === null) return first;
  const second = first.sibling, rest = second.sibling;
  first.sibling = second.sibling = null;
  return meld(meld(first, second), meldSiblings(rest));
}

class Factory {
  now = 0;
  events = 0;
  calendar = null;
  placed = 0;
  stations = [];
  leadTimes = new Tally();
  delays = new Tally();
  repairs = new Tally();

  schedule(delay, kind, job, machine) {
    const event = { time: this.now + delay, serial: ++this.events, kind, job, machine, child: null, sibling: null };
    this.calendar = meld(this.calendar, event);
    return event;
  }

  route(length) {
    let steps = null;
    for (let i = 0; i < length; i++) {
      steps = { station: this.stations[random(STATIONS)], work: 5 + random(40), next: steps };
    }
    return steps;
  }

  send(job) { this.schedule(1 + random(30), DELIVERY, job, null); }

  placeOrder() {
    const jobs = 1 + random(4);
    const order = { placed: this.now, due: this.now + 300 + random(400), unfinished: jobs, visits: null };
    for (let i = 0; i < jobs; i++) this.send({ order, steps: this.route(2 + random(6)), queuedAt: 0, behind: null });
    if (++this.placed < ORDERS) this.schedule(1 + random(18), ORDER, null, null);
  }

  startNext(machine) {
    const station = machine.station, job = station.queue;
    if (job === null) return;
    station.queue = job.behind;
    job.behind = null;
    job.order.visits = { station, waited: this.now - job.queuedAt, next: job.order.visits };
    machine.job = job;
    machine.finish = this.schedule(job.steps.work, FINISH, null, machine);
  }

  deliver(job) {
    const station = job.steps.station;
    job.queuedAt = this.now;
    station.enqueue(job);
    const machine = station.idleMachine();
    if (machine !== null) this.startNext(machine);
  }

  ship(order) {
    this.leadTimes.add(this.now - order.placed);
    if (this.now > order.due) this.delays.add(this.now - order.due);
    for (let visit = order.visits; visit !== null; visit = visit.next) visit.station.waits.add(visit.waited);
  }

  finish(machine) {
    const job = machine.job;
    machine.job = machine.finish = null;
    job.steps = job.steps.next;
    if (job.steps === null && random(10) === 0) job.steps = this.route(2);
    if (job.steps !== null) this.send(job);
    else if (--job.order.unfinished === 0) this.ship(job.order);
    this.startNext(machine);
  }

  breakDown(machine) {
    machine.isBroken = true;
    const job = machine.job;
    if (job !== null) {
      job.steps.work = machine.finish.time - this.now;
      machine.finish.kind = CANCELLED;
      machine.job = machine.finish = null;
      this.deliver(job);
    }
    const outage = 20 + random(100);
    this.repairs.add(outage);
    this.schedule(outage, REPAIR, null, machine);
  }

  planBreakdown(machine) { this.schedule(500 + random(3000), BREAKDOWN, null, machine); }

  repair(machine) {
    machine.isBroken = false;
    this.planBreakdown(machine);
    this.startNext(machine);
  }

  addStation() {
    const station = new Station();
    for (let i = 0; i < MACHINES_PER_STATION; i++) {
      station.machines.push({ station, job: null, finish: null, isBroken: false });
      this.planBreakdown(station.machines[i]);
    }
    this.stations.push(station);
  }

  run() {
    this.placeOrder();
    while (this.leadTimes.count < ORDERS) {
      const event = this.calendar;
      this.calendar = meldSiblings(event.child);
      event.child = null;
      this.now = event.time;
      switch (event.kind) {
        case ORDER: this.placeOrder(); break;
        case DELIVERY: this.deliver(event.job); break;
        case FINISH: this.finish(event.machine); break;
        case BREAKDOWN: this.breakDown(event.machine); break;
        case REPAIR: this.repair(event.machine); break;
      }
    }
  }
}

const factory = new Factory();
for (let i = 0; i < STATIONS; i++) factory.addStation();
factory.run();
console.log(factory.events);
factory.leadTimes.show("lead times");
factory.delays.show("delays");
factory.repairs.show("repairs");
for (const station of factory.stations) station.waits.show("waits");
