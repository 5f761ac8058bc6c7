#include <stdio.h>

enum { SIZE = 160, STEPS = 14000 };

static void relax(double (*restrict next)[SIZE], double (*restrict grid)[SIZE]) {
    for (int y = 1; y < SIZE - 1; y++) {
        for (int x = 1; x < SIZE - 1; x++) {
            next[y][x] = 0.2 * (grid[y][x] + grid[y - 1][x] + grid[y + 1][x] + grid[y][x - 1] + grid[y][x + 1]);
        }
    }
}

int main(void) {
    static double grid[SIZE][SIZE], spare[SIZE][SIZE];
    for (int y = 0; y < SIZE; y++) {
        for (int x = 0; x < SIZE; x++) grid[y][x] = spare[y][x] = x == 0 ? y % 100 : 20.0;
    }
    for (int step = 0; step < STEPS / 2; step++) {
        relax(spare, grid);
        relax(grid, spare);
    }
    double total = 0.0;
    for (int y = 0; y < SIZE; y++) {
        for (int x = 0; x < SIZE; x++) total += grid[y][x];
    }
    printf("%.6f\n", total);
}
