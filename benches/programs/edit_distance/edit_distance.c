#include <stdio.h>

enum { LENGTH = 1500, PAIRS = 45 };

static long seed = 42;

static long random_below(long bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

static long min(long a, long b) { return a < b ? a : b; }

static long distance(const long *a, const long *b) {
    long rows[2][LENGTH + 1], *above = rows[0], *row = rows[1];
    for (long j = 0; j <= LENGTH; j++) above[j] = j;
    for (long i = 0; i < LENGTH; i++) {
        long base = a[i];
        row[0] = i + 1;
        for (long j = 0; j < LENGTH; j++) row[j + 1] = min(above[j + 1] + 1, above[j] + (base != b[j]));
        for (long j = 1; j <= LENGTH; j++) row[j] = min(row[j], row[j - 1] + 1);
        long *held = above;
        above = row;
        row = held;
    }
    return above[LENGTH];
}

int main(void) {
    long a[LENGTH], b[LENGTH], total = 0;
    for (int pair = 0; pair < PAIRS; pair++) {
        for (int i = 0; i < LENGTH; i++) a[i] = random_below(4);
        for (int i = 0; i < LENGTH; i++) b[i] = random_below(4);
        total += distance(a, b);
    }
    printf("%ld\n", total);
}
