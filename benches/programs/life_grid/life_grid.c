#include <stdio.h>
#include <stdlib.h>

enum { WIDTH = 120, HEIGHT = 90, GENERATIONS = 1500 };

static long seed = 42;

static long random_below(long bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

typedef unsigned char Row[WIDTH];

static int neighbours(Row *grid, int x, int y) {
    int count = 0;
    for (int dy = -1; dy <= 1; dy++) {
        for (int dx = -1; dx <= 1; dx++) {
            if (dx != 0 || dy != 0) count += grid[(y + dy + HEIGHT) % HEIGHT][(x + dx + WIDTH) % WIDTH];
        }
    }
    return count;
}

int main(void) {
    Row *grid = calloc(HEIGHT, sizeof(Row));
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) grid[y][x] = random_below(2);
    }
    long lives = 0;
    for (int generation = 0; generation < GENERATIONS; generation++) {
        Row *next = calloc(HEIGHT, sizeof(Row));
        for (int y = 0; y < HEIGHT; y++) {
            for (int x = 0; x < WIDTH; x++) {
                int count = neighbours(grid, x, y);
                if (count == 3 || (count == 2 && grid[y][x] == 1)) {
                    next[y][x] = 1;
                    lives++;
                }
            }
        }
        free(grid);
        grid = next;
    }
    printf("%ld\n", lives);
}
