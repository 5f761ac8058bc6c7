#include <stdio.h>

enum { SIZE = 1500, LIMIT = 200 };

static int escape_time(double real, double imaginary) {
    double x = 0.0, y = 0.0;
    for (int step = 0; step < LIMIT; step++) {
        if (x * x + y * y > 4.0) return step;
        double next_x = x * x - y * y + real;
        y = 2.0 * x * y + imaginary;
        x = next_x;
    }
    return LIMIT;
}

int main(void) {
    long inside = 0, total = 0;
    for (int row = 0; row < SIZE; row++) {
        for (int column = 0; column < SIZE; column++) {
            int steps = escape_time((double)column / SIZE * 2.5 - 2.0, (double)row / SIZE * 2.5 - 1.25);
            if (steps == LIMIT) inside++;
            total += steps;
        }
    }
    printf("%ld\n%ld\n", inside, total);
}
