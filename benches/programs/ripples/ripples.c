#include <stdio.h>

enum { WIDTH = 200, HEIGHT = 120, STEPS = 12000 };

static void advance(double *restrict other, const double *restrict now, long width, long height) {
    for (long y = 1; y < height - 1; y++) {
        for (long x = 1; x < width - 1; x++) {
            long at = y * width + x;
            double around = now[at - 1] + now[at + 1] + now[at - width] + now[at + width];
            other[at] = (now[at] + 0.25 * around - other[at]) * 0.9999;
        }
    }
}

int main(void) {
    static double now[WIDTH * HEIGHT], other[WIDTH * HEIGHT];
    for (long drop = 0; drop < STEPS / 2; drop++) {
        now[(1 + drop * 7 % (HEIGHT - 2)) * WIDTH + 1 + drop * 13 % (WIDTH - 2)] += 1.0;
        advance(other, now, WIDTH, HEIGHT);
        advance(now, other, WIDTH, HEIGHT);
    }
    double energy = 0.0;
    for (long at = 0; at < WIDTH * HEIGHT; at++) energy += now[at] * now[at];
    printf("%.6f\n", energy);
}
