#include <stdio.h>

enum { LARGEST = 10 };

static int count_flips(const int *order, int *pile, int size) {
    for (int i = 0; i < size; i++) pile[i] = order[i];
    int flips = 0;
    while (pile[0] != 0) {
        for (int low = 0, high = pile[0]; low < high; low++, high--) {
            int held = pile[low];
            pile[low] = pile[high];
            pile[high] = held;
        }
        flips++;
    }
    return flips;
}

static void survey(int size) {
    int order[LARGEST], pile[LARGEST], swaps[LARGEST] = {0};
    for (int i = 0; i < size; i++) order[i] = i;
    int most = 0, total = 0, level = 1;
    while (level < size) {
        if (swaps[level] < level) {
            int other = level % 2 == 1 ? swaps[level] : 0;
            int held = order[other];
            order[other] = order[level];
            order[level] = held;
            swaps[level]++;
            level = 1;

            int flips = count_flips(order, pile, size);
            if (flips > most) most = flips;
            total += flips;
        } else {
            swaps[level] = 0;
            level++;
        }
    }
    printf("%d %d %d\n", size, most, total);
}

int main(void) {
    for (int size = 7; size <= LARGEST; size++) survey(size);
}
