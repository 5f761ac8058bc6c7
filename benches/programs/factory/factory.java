final class Main {
    static final int STATIONS = 12;
    static final int MACHINES_PER_STATION = 3;
    static final int ORDERS = 60000;

    static final int ORDER = 0, DELIVERY = 1, FINISH = 2, BREAKDOWN = 3, REPAIR = 4, CANCELLED = 5;

    static long seed = 42;

    static int random(int bound) {
        seed = seed * 48271 % 2147483647;
        return (int) (seed % bound);
    }

    static final class Tally {
        long count, total, worst;

        void add(int value) {
            count++;
            total += value;
            worst = Math.max(worst, value);
        }

        void show(String label) { System.out.println(label + " " + count + " " + total + " " + worst); }
    }

    static final class Order {
        int placed, due, unfinished;
        Visit visits;
    }

    static final class Step {
        Station station;
        int work;
        Step next;
    }

    record Visit(Station station, int waited, Visit next) {}

    static final class Job {
        Order order;
        Step steps;
        int queuedAt;
        Job behind;
    }

    static final class Machine {
        Station station;
        Job job;
        Event finish;
        boolean isBroken;
    }

    static final class Station {
        final Machine[] machines = new Machine[MACHINES_PER_STATION];
        final Tally waits = new Tally();
        Job queue;

        void enqueue(Job job) {
            if (queue == null || job.order.due < queue.order.due) {
                job.behind = queue;
                queue = job;
                return;
            }
            Job ahead = queue;
            while (ahead.behind != null && ahead.behind.order.due <= job.order.due) ahead = ahead.behind;
            job.behind = ahead.behind;
            ahead.behind = job;
        }

        Machine idleMachine() {
            for (Machine machine : machines) {
                if (machine.job == null && !machine.isBroken) return machine;
            }
            return null;
        }
    }

    static final class Event {
        int time, serial, kind;
        Job job;
        Machine machine;
        Event child, sibling;

        boolean precedes(Event other) { return time < other.time || (time == other.time && serial < other.serial); }

        Event adopt(Event other) {
            other.sibling = child;
            child = other;
            return this;
        }
    }

    static Event meld(Event a, Event b) {
        if (a == null) return b;
        if (b == null) return a;
        return b.precedes(a) ? b.adopt(a) : a.adopt(b);
    }

    static Event meldSiblings(Event first) {
        if (first == null || first.sibling == null) return first;
        Event second = first.sibling, rest = second.sibling;
        first.sibling = second.sibling = null;
        return meld(meld(first, second), meldSiblings(rest));
    }

    static int now, events, placed;
    static Event calendar;
    static final Station[] stations = new Station[STATIONS];
    static final Tally leadTimes = new Tally(), delays = new Tally(), repairs = new Tally();

    static Event schedule(int delay, int kind, Job job, Machine machine) {
        Event event = new Event();
        event.time = now + delay;
        event.serial = ++events;
        event.kind = kind;
        event.job = job;
        event.machine = machine;
        calendar = meld(calendar, event);
        return event;
    }

    static Step route(int length) {
        Step steps = null;
        for (int i = 0; i < length; i++) {
            Step step = new Step();
            step.station = stations[random(STATIONS)];
            step.work = 5 + random(40);
            step.next = steps;
            steps = step;
        }
        return steps;
    }

    static void send(Job job) { schedule(1 + random(30), DELIVERY, job, null); }

    static void placeOrder() {
        Order order = new Order();
        order.unfinished = 1 + random(4);
        order.placed = now;
        order.due = now + 300 + random(400);
        for (int i = 0; i < order.unfinished; i++) {
            Job job = new Job();
            job.order = order;
            job.steps = route(2 + random(6));
            send(job);
        }
        if (++placed < ORDERS) schedule(1 + random(18), ORDER, null, null);
    }

    static void startNext(Machine machine) {
        Station station = machine.station;
        Job job = station.queue;
        if (job == null) return;
        station.queue = job.behind;
        job.behind = null;
        job.order.visits = new Visit(station, now - job.queuedAt, job.order.visits);
        machine.job = job;
        machine.finish = schedule(job.steps.work, FINISH, null, machine);
    }

    static void deliver(Job job) {
        Station station = job.steps.station;
        job.queuedAt = now;
        station.enqueue(job);
        Machine machine = station.idleMachine();
        if (machine != null) startNext(machine);
    }

    static void ship(Order order) {
        leadTimes.add(now - order.placed);
        if (now > order.due) delays.add(now - order.due);
        for (Visit visit = order.visits; visit != null; visit = visit.next) visit.station.waits.add(visit.waited);
    }

    static void finish(Machine machine) {
        Job job = machine.job;
        machine.job = null;
        machine.finish = null;
        job.steps = job.steps.next;
        if (job.steps == null && random(10) == 0) job.steps = route(2);
        if (job.steps != null) send(job);
        else if (--job.order.unfinished == 0) ship(job.order);
        startNext(machine);
    }

    static void breakDown(Machine machine) {
        machine.isBroken = true;
        Job job = machine.job;
        if (job != null) {
            job.steps.work = machine.finish.time - now;
            machine.finish.kind = CANCELLED;
            machine.job = null;
            machine.finish = null;
            deliver(job);
        }
        int outage = 20 + random(100);
        repairs.add(outage);
        schedule(outage, REPAIR, null, machine);
    }

    static void planBreakdown(Machine machine) { schedule(500 + random(3000), BREAKDOWN, null, machine); }

    static void repair(Machine machine) {
        machine.isBroken = false;
        planBreakdown(machine);
        startNext(machine);
    }

    static void handleNextEvent() {
        Event event = calendar;
        calendar = meldSiblings(event.child);
        event.child = null;
        now = event.time;
        switch (event.kind) {
            case ORDER -> placeOrder();
            case DELIVERY -> deliver(event.job);
            case FINISH -> finish(event.machine);
            case BREAKDOWN -> breakDown(event.machine);
            case REPAIR -> repair(event.machine);
        }
    }

    public static void main(String[] arguments) {
        for (int number = 0; number < STATIONS; number++) {
            Station station = stations[number] = new Station();
            for (int i = 0; i < MACHINES_PER_STATION; i++) {
                Machine machine = station.machines[i] = new Machine();
                machine.station = station;
                planBreakdown(machine);
            }
        }
        placeOrder();
        while (leadTimes.count < ORDERS) handleNextEvent();
        System.out.println(events);
        leadTimes.show("lead times");
        delays.show("delays");
        repairs.show("repairs");
        for (Station station : stations) station.waits.show("waits");
    }
}
