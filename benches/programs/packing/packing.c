#include <stdio.h>

enum { CAPACITY = 10000, PARCELS = 200, LOADS = 140 };

static long seed = 42;

static long random_below(long bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

static void offer(long *best, long weight, long value) {
    for (long room = CAPACITY; room >= weight; room--) {
        long with_parcel = best[room - weight] + value;
        best[room] = with_parcel > best[room] ? with_parcel : best[room];
    }
}

int main(void) {
    long total = 0;
    for (int load = 0; load < LOADS; load++) {
        long best[CAPACITY + 1] = {0};
        for (int parcel = 0; parcel < PARCELS; parcel++) {
            long weight = 20 + random_below(400);
            offer(best, weight, 1 + random_below(1000));
        }
        total += best[CAPACITY];
    }
    printf("%ld\n", total);
}
