#include <math.h>
#include <stdio.h>

enum { COUNT = 2000, STEPS = 50000 };
static const double TIME_STEP = 0.001;

static double x[COUNT], y[COUNT], vx[COUNT], vy[COUNT];

static void advance(double dt) {
    for (int i = 0; i < COUNT; i++) {
        double squared = x[i] * x[i] + y[i] * y[i] + 0.01;
        double pull = dt / (squared * sqrt(squared));
        vx[i] -= x[i] * pull;
        vy[i] -= y[i] * pull;
        x[i] += vx[i] * dt;
        y[i] += vy[i] * dt;
    }
}

int main(void) {
    for (int i = 0; i < COUNT; i++) {
        x[i] = 1.0 + (double)i / COUNT;
        vy[i] = 0.8;
    }
    for (int step = 0; step < STEPS; step++) advance(TIME_STEP);
    double total = 0.0;
    for (int i = 0; i < COUNT; i++) total += x[i] + y[i];
    printf("%.6f\n", total);
}
