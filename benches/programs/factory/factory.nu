// A discrete-event simulation of a factory. Orders split into jobs, which travel between stations and wait for machines
// that sometimes break down. Nearly everything is a small object in a linked structure, and lives for a while.

STATIONS := 12
MACHINES_PER_STATION := 3
ORDERS := 60_000

// Kinds of event.
ORDER := 0
DELIVERY := 1
FINISH := 2
BREAKDOWN := 3
REPAIR := 4
CANCELLED := 5

seed := 42

fun random(bound: int): int {
    seed = seed * 48_271 % 2_147_483_647
    return seed % bound
}

class Tally {
    count: int
    total: int
    worst: int

    fun add(value: int) {
        self.count += 1
        self.total += value
        self.worst = max(self.worst, value)
    }

    fun show(label: string) {
        print label + " " + self.count as string + " " + self.total as string + " " + self.worst as string
    }
}

class Order {
    placed: int
    due: int
    unfinished: int
    visits: Visit
}

// What is still to be done to a job.
class Step {
    station: Station
    work: int
    next: Step
}

// What has been done for an order. It is counted when the order ships.
class Visit {
    station: Station
    waited: int
    next: Visit
}

class Job {
    order: Order
    steps: Step
    queued_at: int
    behind: Job
}

class Machine {
    station: Station
    job: Job
    finish: Event
    is_broken: bool
}

class Station {
    machines: [Machine]
    queue: Job
    waits: Tally

    // The job that is due first goes first.
    fun enqueue(job: Job) {
        if self.queue == none or job.order.due < self.queue.order.due {
            job.behind = self.queue
            self.queue = job
            return
        }
        ahead := self.queue
        while ahead.behind != none and ahead.behind.order.due <= job.order.due => ahead = ahead.behind
        job.behind = ahead.behind
        ahead.behind = job
    }

    fun idle_machine(): Machine {
        for machine in self.machines {
            if machine.job == none and !machine.is_broken => return machine
        }
        return none
    }
}

// Also a node of the calendar, which is a pairing heap.
class Event {
    time: int
    serial: int
    kind: int
    job: Job
    machine: Machine
    child: Event
    sibling: Event

    fun precedes(other: Event): bool {
        return self.time < other.time or (self.time == other.time and self.serial < other.serial)
    }
}

fun meld(a: Event, b: Event): Event {
    if a == none => return b
    if b == none => return a
    if b.precedes(a) {
        a.sibling = b.child
        b.child = a
        return b
    }
    b.sibling = a.child
    a.child = b
    return a
}

fun meld_siblings(first: Event): Event {
    if first == none or first.sibling == none => return first
    second := first.sibling
    rest := second.sibling
    first.sibling = none
    second.sibling = none
    return meld(meld(first, second), meld_siblings(rest))
}

class Factory {
    now: int
    events: int
    calendar: Event
    placed: int
    stations: [Station]
    lead_times: Tally
    delays: Tally
    repairs: Tally

    fun schedule(delay: int, kind: int, job: Job, machine: Machine): Event {
        self.events += 1
        event := Event{time: self.now + delay, serial: self.events, kind: kind, job: job, machine: machine}
        self.calendar = meld(self.calendar, event)
        return event
    }

    fun route(length: int): Step {
        steps: Step
        for i in 0..length {
            station := self.stations[random(STATIONS)]
            steps = Step{station: station, work: 5 + random(40), next: steps}
        }
        return steps
    }

    fun send(job: Job) => self.schedule(1 + random(30), DELIVERY, job, none)

    fun place_order() {
        jobs := 1 + random(4)
        order := Order{placed: self.now, due: self.now + 300 + random(400), unfinished: jobs}
        for i in 0..jobs => self.send(Job{order: order, steps: self.route(2 + random(6))})
        self.placed += 1
        if self.placed < ORDERS => self.schedule(1 + random(18), ORDER, none, none)
    }

    fun start_next(machine: Machine) {
        station := machine.station
        job := station.queue
        if job == none => return
        station.queue = job.behind
        job.behind = none
        job.order.visits = Visit{station: station, waited: self.now - job.queued_at, next: job.order.visits}
        machine.job = job
        machine.finish = self.schedule(job.steps.work, FINISH, none, machine)
    }

    fun deliver(job: Job) {
        station := job.steps.station
        job.queued_at = self.now
        station.enqueue(job)
        machine := station.idle_machine()
        if machine != none => self.start_next(machine)
    }

    fun ship(order: Order) {
        self.lead_times.add(self.now - order.placed)
        if self.now > order.due => self.delays.add(self.now - order.due)
        visit := order.visits
        while visit != none {
            visit.station.waits.add(visit.waited)
            visit = visit.next
        }
    }

    // One job in ten fails its last inspection, and needs two more steps.
    fun finish(machine: Machine) {
        job := machine.job
        machine.job = none
        machine.finish = none
        job.steps = job.steps.next
        if job.steps == none and random(10) == 0 => job.steps = self.route(2)
        if job.steps != none {
            self.send(job)
        } else {
            job.order.unfinished -= 1
            if job.order.unfinished == 0 => self.ship(job.order)
        }
        self.start_next(machine)
    }

    // An interrupted job goes back to its station's queue with the work that is left.
    fun break_down(machine: Machine) {
        machine.is_broken = true
        job := machine.job
        if job != none {
            job.steps.work = machine.finish.time - self.now
            machine.finish.kind = CANCELLED
            machine.job = none
            machine.finish = none
            self.deliver(job)
        }
        outage := 20 + random(100)
        self.repairs.add(outage)
        self.schedule(outage, REPAIR, none, machine)
    }

    fun plan_breakdown(machine: Machine) => self.schedule(500 + random(3000), BREAKDOWN, none, machine)

    fun repair(machine: Machine) {
        machine.is_broken = false
        self.plan_breakdown(machine)
        self.start_next(machine)
    }

    fun add_station() {
        station := Station{waits: Tally{}}
        for i in 0..MACHINES_PER_STATION {
            machine := Machine{station: station}
            push(station.machines, machine)
            self.plan_breakdown(machine)
        }
        push(self.stations, station)
    }

    fun run() {
        self.place_order()
        while self.lead_times.count < ORDERS {
            event := self.calendar
            self.calendar = meld_siblings(event.child)
            event.child = none
            self.now = event.time
            if event.kind == ORDER => self.place_order()
            elif event.kind == DELIVERY => self.deliver(event.job)
            elif event.kind == FINISH => self.finish(event.machine)
            elif event.kind == BREAKDOWN => self.break_down(event.machine)
            elif event.kind == REPAIR => self.repair(event.machine)
        }
    }
}

fun main() {
    factory := Factory{lead_times: Tally{}, delays: Tally{}, repairs: Tally{}}
    for i in 0..STATIONS => factory.add_station()
    factory.run()
    print factory.events
    factory.lead_times.show("lead times")
    factory.delays.show("delays")
    factory.repairs.show("repairs")
    for station in factory.stations => station.waits.show("waits")
}
