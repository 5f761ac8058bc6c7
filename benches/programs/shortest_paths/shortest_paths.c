#include <stdio.h>

enum { TOWNS = 250, MAPS = 16 };

static long seed = 42;

static long random_below(long bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

static long distance[TOWNS][TOWNS];

static void shorten(void) {
    for (int via = 0; via < TOWNS; via++) {
        for (int start = 0; start < TOWNS; start++) {
            long first_leg = distance[start][via];
            for (int end = 0; end < TOWNS; end++) {
                long detour = first_leg + distance[via][end];
                if (detour < distance[start][end]) distance[start][end] = detour;
            }
        }
    }
}

int main(void) {
    long total = 0;
    for (int map = 0; map < MAPS; map++) {
        for (int start = 0; start < TOWNS; start++) {
            for (int end = 0; end < TOWNS; end++) distance[start][end] = 1 + random_below(1000);
        }
        shorten();
        for (int start = 0; start < TOWNS; start++) {
            for (int end = 0; end < TOWNS; end++) total += distance[start][end];
        }
    }
    printf("%ld\n", total);
}
