#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { ORDERS = 50000, ROUNDS = 25 };

static long seed = 42;

static long random_below(long bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

typedef struct {
    long day, price, id;
} Order;

static bool precedes(const Order *a, const Order *b) {
    return a->day != b->day ? a->day < b->day : a->price < b->price;
}

// The halves are copied to `arena`, and merged back over `orders`.
static void sort(Order **orders, long count, Order **arena) {
    if (count < 2) return;
    long middle = count / 2;
    Order **left = memcpy(arena, orders, count * sizeof *orders), **right = left + middle;
    sort(left, middle, arena + count);
    sort(right, count - middle, arena + count);
    for (long at = 0, i = 0, j = 0; at < count; at++) {
        if (i == middle || (j < count - middle && precedes(right[j], left[i]))) orders[at] = right[j++];
        else orders[at] = left[i++];
    }
}

int main(void) {
    static Order pool[ORDERS], *orders[ORDERS], *arena[3 * ORDERS];
    long checksum = 0;
    for (int round = 0; round < ROUNDS; round++) {
        for (long id = 0; id < ORDERS; id++) {
            long day = random_below(365);
            pool[id] = (Order){day, random_below(10000), id};
            orders[id] = &pool[id];
        }
        sort(orders, ORDERS, arena);
        for (long rank = 0; rank < ORDERS; rank++) checksum += orders[rank]->id * (rank % 100);
    }
    printf("%ld\n", checksum);
}
