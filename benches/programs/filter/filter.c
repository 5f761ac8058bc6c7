#include <stdio.h>

enum { SAMPLES = 4000, TAPS = 32, FILTERS = 8000 };

static long seed = 42;

static long random_below(long bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

static void convolve(double *restrict output, const double *signal, const double *taps) {
    for (int i = 0; i < SAMPLES; i++) output[i] = 0.0;
    for (int delay = 0; delay < TAPS; delay++) {
        for (int i = 0; i < SAMPLES; i++) output[i] += taps[delay] * signal[i + delay];
    }
    for (int i = 0; i < SAMPLES; i++) {
        double capped = output[i] < 1.0 ? output[i] : 1.0;
        output[i] = capped > -1.0 ? capped : -1.0;
    }
}

int main(void) {
    static double signal[SAMPLES + TAPS], taps[TAPS], output[SAMPLES];
    for (int i = 0; i < SAMPLES + TAPS; i++) signal[i] = random_below(2001) / 1000.0 - 1.0;
    double total = 0.0;
    for (int filter = 0; filter < FILTERS; filter++) {
        for (int delay = 0; delay < TAPS; delay++) taps[delay] = random_below(1000) / 2000.0;
        convolve(output, signal, taps);
        total += output[filter % SAMPLES];
    }
    printf("%.6f\n", total);
}
