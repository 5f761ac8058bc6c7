#include <stdint.h>
#include <stdio.h>

enum { WORDS = 2048, WEIGHTS = 200, PILES = 1500 };

static long seed = 42;

static long random_below(long bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

static void add_weight(uint64_t *restrict next, const uint64_t *totals, long weight) {
    long words = weight >> 6, bits = weight & 63;
    for (long i = 0; i < words; i++) next[i] = totals[i];
    next[words] = totals[words] | totals[0] << bits;
    for (long i = words + 1; i < WORDS; i++) {
        next[i] = totals[i] | totals[i - words] << bits | totals[i - words - 1] >> (64 - bits);
    }
}

int main(void) {
    static uint64_t totals[WORDS], spare[WORDS];
    long count = 0;
    for (int pile = 0; pile < PILES; pile++) {
        for (int i = 0; i < WORDS; i++) totals[i] = 0;
        totals[0] = 1;
        for (int pair = 0; pair < WEIGHTS / 2; pair++) {
            add_weight(spare, totals, 2 * random_below(600) + 1);
            add_weight(totals, spare, 2 * random_below(600) + 1);
        }
        for (int i = 0; i < WORDS; i++) count += __builtin_popcountll(totals[i]);
    }
    printf("%ld\n", count);
}
