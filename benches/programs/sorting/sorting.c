#include <stdio.h>
#include <stdlib.h>

enum { COUNT = 200000, ROUNDS = 6 };

static long seed = 42;

static long random_below(long bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

static long *random_list(long count) {
    long *items = malloc(count * sizeof *items);
    for (long i = 0; i < count; i++) items[i] = random_below(1000000);
    return items;
}

static void quicksort(long *items, long low, long high) {
    if (low >= high) return;
    long pivot = items[(low + high) / 2], left = low, right = high;
    while (left <= right) {
        while (items[left] < pivot) left++;
        while (items[right] > pivot) right--;
        if (left <= right) {
            long held = items[left];
            items[left++] = items[right];
            items[right--] = held;
        }
    }
    quicksort(items, low, right);
    quicksort(items, left, high);
}

static void merge_sort(long *items, long *spare, long low, long high) {
    if (low >= high) return;
    long middle = (low + high) / 2;
    merge_sort(items, spare, low, middle);
    merge_sort(items, spare, middle + 1, high);
    for (long i = low; i <= high; i++) spare[i] = items[i];
    long left = low, right = middle + 1;
    for (long i = low; i <= high; i++) {
        if (right > high || (left <= middle && spare[left] <= spare[right])) items[i] = spare[left++];
        else items[i] = spare[right++];
    }
}

static long checksum(const long *items, long count) {
    long total = 0;
    for (long i = 0; i < count; i++) total += items[i] * (i % 100);
    return total;
}

int main(void) {
    static long spare[COUNT];
    for (int round = 0; round < ROUNDS; round++) {
        long *first = random_list(COUNT);
        long *second = random_list(COUNT);
        quicksort(first, 0, COUNT - 1);
        merge_sort(second, spare, 0, COUNT - 1);
        printf("%ld\n", checksum(first, COUNT) - checksum(second, COUNT));
        free(first);
        free(second);
    }
}
