#include <math.h>
#include <stdio.h>
#include <string.h>

enum { SIZE = 3400, ROUNDS = 10 };

static double entry(long row, long column) {
    long diagonal = row + column;
    return 1.0 / (diagonal * (diagonal + 1) / 2.0 + (row + 1));
}

static void times(const double *vector, double *result) {
    for (long row = 0; row < SIZE; row++) {
        double total = 0.0;
        for (long column = 0; column < SIZE; column++) total += entry(row, column) * vector[column];
        result[row] = total;
    }
}

static void times_transposed(const double *vector, double *result) {
    for (long column = 0; column < SIZE; column++) {
        double total = 0.0;
        for (long row = 0; row < SIZE; row++) total += entry(row, column) * vector[row];
        result[column] = total;
    }
}

static double dot(const double *a, const double *b) {
    double total = 0.0;
    for (long i = 0; i < SIZE; i++) total += a[i] * b[i];
    return total;
}

int main(void) {
    static double current[SIZE], previous[SIZE], halfway[SIZE];
    for (long i = 0; i < SIZE; i++) current[i] = 1.0;
    for (int round = 0; round < ROUNDS; round++) {
        memcpy(previous, current, sizeof current);
        times(previous, halfway);
        times_transposed(halfway, current);
    }
    printf("%.6f\n", 1000 * sqrt(dot(current, previous) / dot(previous, previous)));
}
