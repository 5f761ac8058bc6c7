#include <stdbool.h>
#include <stdio.h>

enum { TIMERS = 20000, FIRINGS = 2000000 };

static long seed = 42;

static long random_below(long bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

typedef struct {
    long due, owner;
} Timer;

static Timer timers[TIMERS];
static long count;

static bool precedes(Timer a, Timer b) { return a.due < b.due || (a.due == b.due && a.owner < b.owner); }

static void add(Timer timer) {
    long at = count++;
    while (at > 0) {
        long parent = (at - 1) / 2;
        if (!precedes(timer, timers[parent])) break;
        timers[at] = timers[parent];
        at = parent;
    }
    timers[at] = timer;
}

static Timer take(void) {
    Timer first = timers[0], last = timers[--count];
    long at = 0;
    while (2 * at + 1 < count) {
        long child = 2 * at + 1;
        if (child + 1 < count && precedes(timers[child + 1], timers[child])) child++;
        if (!precedes(timers[child], last)) break;
        timers[at] = timers[child];
        at = child;
    }
    timers[at] = last;
    return first;
}

int main(void) {
    for (long owner = 0; owner < TIMERS; owner++) add((Timer){random_below(100000), owner});
    long checksum = 0;
    for (long firing = 0; firing < FIRINGS; firing++) {
        Timer timer = take();
        checksum += timer.owner * (firing & 15);
        add((Timer){timer.due + 1 + random_below(100000), timer.owner});
    }
    printf("%ld\n", checksum);
}
