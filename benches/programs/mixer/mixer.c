#include <stdio.h>
#include <stdlib.h>

enum { SAMPLES = 4096, TRACKS = 8, MIXES = 30000, LIMIT = 32767 };

static long seed = 42;

static long random_below(long bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

static int tracks[TRACKS][SAMPLES];
static float mix[SAMPLES];

// Once this is inlined, gcc 12 merges it with the loop around it and no longer vectorises it.
__attribute__((noinline)) static void add_track(int track, float gain) {
    for (int i = 0; i < SAMPLES; i++) mix[i] += gain * (float)tracks[track][i];
}

static int loudness(void) {
    int total = 0;
    for (int i = 0; i < SAMPLES; i++) {
        int level = abs((int)mix[i]);
        total += level > LIMIT ? LIMIT : level;
    }
    return total;
}

int main(void) {
    for (int track = 0; track < TRACKS; track++) {
        for (int i = 0; i < SAMPLES; i++) tracks[track][i] = random_below(2 * LIMIT) - LIMIT;
    }
    long total = 0;
    for (int round = 0; round < MIXES; round++) {
        for (int i = 0; i < SAMPLES; i++) mix[i] = 0;
        for (int track = 0; track < TRACKS; track++) add_track(track, (float)random_below(256) / 256);
        total += loudness();
    }
    printf("%ld\n", total);
}
