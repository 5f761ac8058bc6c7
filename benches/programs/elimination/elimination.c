#include <stdio.h>

enum { SIZE = 250, SYSTEMS = 100 };

static double rows[SIZE][SIZE];

static void fill(int system) {
    for (int i = 0; i < SIZE; i++) {
        for (int j = 0; j < SIZE; j++) rows[i][j] = 1.0 / (1 + i + 2 * j + system);
        rows[i][i] += 2.0;
    }
}

static void eliminate(void) {
    for (int k = 0; k < SIZE; k++) {
        for (int i = k + 1; i < SIZE; i++) {
            double *restrict row = rows[i], *restrict pivot = rows[k];
            double factor = row[k] / pivot[k];
            for (int j = k; j < SIZE; j++) row[j] -= factor * pivot[j];
        }
    }
}

int main(void) {
    double trace = 0.0;
    for (int system = 0; system < SYSTEMS; system++) {
        fill(system);
        eliminate();
        for (int i = 0; i < SIZE; i++) trace += rows[i][i];
    }
    printf("%.6f\n", trace);
}
