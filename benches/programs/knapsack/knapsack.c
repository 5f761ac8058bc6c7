#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum { ITEMS = 50, CAPACITY = 6000, PUZZLES = 11 };

static long seed = 42;

static long random_below(long bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

typedef struct {
    long key;
    int value;
    bool used;
} Slot;

// Open addressing, at most half full.
typedef struct {
    Slot *slots;
    size_t size, capacity;
} Table;

static Table new_table(size_t capacity) {
    return (Table){calloc(capacity, sizeof(Slot)), 0, capacity};
}

static Slot *find(const Table *table, long key) {
    for (size_t at = key * 0x9e3779b97f4a7c15UL >> 32;; at++) {
        Slot *slot = &table->slots[at & (table->capacity - 1)];
        if (!slot->used || slot->key == key) return slot;
    }
}

static void insert(Table *table, long key, int value) {
    *find(table, key) = (Slot){key, value, true};
    if (2 * ++table->size <= table->capacity) return;
    Table larger = new_table(2 * table->capacity);
    larger.size = table->size;
    for (Slot *slot = table->slots; slot < table->slots + table->capacity; slot++) {
        if (slot->used) *find(&larger, slot->key) = *slot;
    }
    free(table->slots);
    *table = larger;
}

typedef struct {
    int weight, value;
} Item;

typedef struct {
    Item items[ITEMS];
    Table known;
} Puzzle;

static int best(Puzzle *puzzle, int first, int room) {
    if (first == ITEMS) return 0;
    long key = room * 1000L + first;
    const Slot *slot = find(&puzzle->known, key);
    if (slot->used) return slot->value;
    Item item = puzzle->items[first];
    int value = best(puzzle, first + 1, room);
    if (item.weight <= room) {
        int packed = item.value + best(puzzle, first + 1, room - item.weight);
        if (packed > value) value = packed;
    }
    insert(&puzzle->known, key, value);
    return value;
}

int main(void) {
    for (int round = 0; round < PUZZLES; round++) {
        Puzzle puzzle = {.known = new_table(8)};
        for (int i = 0; i < ITEMS; i++) {
            puzzle.items[i].weight = 50 + random_below(500);
            puzzle.items[i].value = 1 + random_below(1000);
        }
        int value = best(&puzzle, 0, CAPACITY);
        printf("%d from %zu states\n", value, puzzle.known.size);
        free(puzzle.known.slots);
    }
}
