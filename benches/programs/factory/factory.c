#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum { STATIONS = 12, MACHINES_PER_STATION = 3, ORDERS = 60000 };

typedef enum { ORDER, DELIVERY, FINISH, BREAKDOWN, REPAIR, CANCELLED } Kind;

static long seed = 42;

static long random_below(long bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

typedef struct Station Station;
typedef struct Event Event;

typedef struct {
    long count, total, worst;
} Tally;

typedef struct Step {
    Station *station;
    long work;
    struct Step *next;
} Step;

typedef struct Visit {
    Station *station;
    long waited;
    struct Visit *next;
} Visit;

typedef struct {
    long placed, due, unfinished;
    Visit *visits;
} Order;

typedef struct Job {
    Order *order;
    Step *steps;
    long queued_at;
    struct Job *behind;
} Job;

typedef struct {
    Station *station;
    Job *job;
    Event *finish;
    bool is_broken;
} Machine;

struct Station {
    Machine machines[MACHINES_PER_STATION];
    Job *queue;
    Tally waits;
};

struct Event {
    long time, serial;
    Kind kind;
    Job *job;
    Machine *machine;
    Event *child, *sibling;
};

// All short-lived objects come from one free list.
typedef union Cell {
    union Cell *next_free;
    Step step;
    Visit visit;
    Order order;
    Job job;
    Event event;
} Cell;

static Cell *free_cells;

static Cell *allocate(void) {
    Cell *cell = free_cells;
    if (!cell) return malloc(sizeof *cell);
    free_cells = cell->next_free;
    return cell;
}

static void release(void *object) {
    Cell *cell = object;
    cell->next_free = free_cells;
    free_cells = cell;
}

static long now, events, placed;
static Event *calendar;
static Station stations[STATIONS];
static Tally lead_times, delays, repairs;

static void add(Tally *tally, long value) {
    tally->count++;
    tally->total += value;
    if (value > tally->worst) tally->worst = value;
}

static void show(Tally tally, const char *label) {
    printf("%s %ld %ld %ld\n", label, tally.count, tally.total, tally.worst);
}

static void enqueue(Station *station, Job *job) {
    Job **place = &station->queue;
    while (*place && (*place)->order->due <= job->order->due) place = &(*place)->behind;
    job->behind = *place;
    *place = job;
}

static Machine *idle_machine(Station *station) {
    for (Machine *machine = station->machines; machine < station->machines + MACHINES_PER_STATION; machine++) {
        if (!machine->job && !machine->is_broken) return machine;
    }
    return NULL;
}

static bool precedes(const Event *a, const Event *b) {
    return a->time < b->time || (a->time == b->time && a->serial < b->serial);
}

static Event *adopt(Event *parent, Event *child) {
    child->sibling = parent->child;
    parent->child = child;
    return parent;
}

static Event *meld(Event *a, Event *b) {
    if (!a) return b;
    if (!b) return a;
    return precedes(b, a) ? adopt(b, a) : adopt(a, b);
}

static Event *meld_siblings(Event *first) {
    if (!first || !first->sibling) return first;
    Event *second = first->sibling, *rest = second->sibling;
    first->sibling = second->sibling = NULL;
    Event *pair = meld(first, second);
    return meld(pair, meld_siblings(rest));
}

static Event *schedule(long delay, Kind kind, Job *job, Machine *machine) {
    Event *event = &allocate()->event;
    *event = (Event){now + delay, ++events, kind, job, machine, NULL, NULL};
    calendar = meld(calendar, event);
    return event;
}

static Step *route(long length) {
    Step *steps = NULL;
    for (long i = 0; i < length; i++) {
        Station *station = &stations[random_below(STATIONS)];
        Step *step = &allocate()->step;
        *step = (Step){station, 5 + random_below(40), steps};
        steps = step;
    }
    return steps;
}

static void send(Job *job) { schedule(1 + random_below(30), DELIVERY, job, NULL); }

static void place_order(void) {
    long jobs = 1 + random_below(4);
    Order *order = &allocate()->order;
    *order = (Order){now, now + 300 + random_below(400), jobs, NULL};
    for (long i = 0; i < jobs; i++) {
        Job *job = &allocate()->job;
        *job = (Job){.order = order, .steps = route(2 + random_below(6))};
        send(job);
    }
    if (++placed < ORDERS) schedule(1 + random_below(18), ORDER, NULL, NULL);
}

static void start_next(Machine *machine) {
    Station *station = machine->station;
    Job *job = station->queue;
    if (!job) return;
    station->queue = job->behind;
    Visit *visit = &allocate()->visit;
    *visit = (Visit){station, now - job->queued_at, job->order->visits};
    job->order->visits = visit;
    machine->job = job;
    machine->finish = schedule(job->steps->work, FINISH, NULL, machine);
}

static void deliver(Job *job) {
    Station *station = job->steps->station;
    job->queued_at = now;
    enqueue(station, job);
    Machine *machine = idle_machine(station);
    if (machine) start_next(machine);
}

static void ship(Order *order) {
    add(&lead_times, now - order->placed);
    if (now > order->due) add(&delays, now - order->due);
    for (Visit *visit = order->visits, *next; visit; visit = next) {
        add(&visit->station->waits, visit->waited);
        next = visit->next;
        release(visit);
    }
    release(order);
}

static void finish(Machine *machine) {
    Job *job = machine->job;
    machine->job = NULL;
    Step *done = job->steps;
    job->steps = done->next;
    release(done);
    if (!job->steps && random_below(10) == 0) job->steps = route(2);
    if (job->steps) {
        send(job);
    } else {
        if (--job->order->unfinished == 0) ship(job->order);
        release(job);
    }
    start_next(machine);
}

static void break_down(Machine *machine) {
    machine->is_broken = true;
    Job *job = machine->job;
    if (job) {
        job->steps->work = machine->finish->time - now;
        machine->finish->kind = CANCELLED;
        machine->job = NULL;
        deliver(job);
    }
    long outage = 20 + random_below(100);
    add(&repairs, outage);
    schedule(outage, REPAIR, NULL, machine);
}

static void plan_breakdown(Machine *machine) { schedule(500 + random_below(3000), BREAKDOWN, NULL, machine); }

static void repair(Machine *machine) {
    machine->is_broken = false;
    plan_breakdown(machine);
    start_next(machine);
}

int main(void) {
    for (Station *station = stations; station < stations + STATIONS; station++) {
        for (int i = 0; i < MACHINES_PER_STATION; i++) {
            station->machines[i].station = station;
            plan_breakdown(&station->machines[i]);
        }
    }
    place_order();
    while (lead_times.count < ORDERS) {
        Event *event = calendar;
        calendar = meld_siblings(event->child);
        now = event->time;
        switch (event->kind) {
        case ORDER: place_order(); break;
        case DELIVERY: deliver(event->job); break;
        case FINISH: finish(event->machine); break;
        case BREAKDOWN: break_down(event->machine); break;
        case REPAIR: repair(event->machine); break;
        case CANCELLED: break;
        }
        release(event);
    }
    printf("%ld\n", events);
    show(lead_times, "lead times");
    show(delays, "delays");
    show(repairs, "repairs");
    for (int i = 0; i < STATIONS; i++) show(stations[i].waits, "waits");
}
