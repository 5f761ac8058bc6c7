#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { VOCABULARY = 5000, TEXT_LENGTH = 100000, TEXTS = 11, WORD_SIZE = 16 };
static const char *SYLLABLES[] = {"ka", "lo", "mi", "ren", "tu", "sha", "vo", "ne", "dri", "pa", "quo", "zel"};

static long seed = 42;

static long random_below(long bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

typedef struct {
    const char *key;
    unsigned long hash;
    long count;
} Slot;

// Open addressing, at most half full.
typedef struct {
    Slot *slots;
    size_t size, capacity;
} Counts;

static Counts new_counts(size_t capacity) {
    return (Counts){calloc(capacity, sizeof(Slot)), 0, capacity};
}

// Holds the keys of one text.
static char arena[3 * WORD_SIZE * TEXT_LENGTH], *arena_top;

static const char *keep(const char *key) {
    char *copy = arena_top;
    arena_top = stpcpy(copy, key) + 1;
    return copy;
}

static Slot *find(const Counts *counts, const char *key, unsigned long hash) {
    for (size_t at = hash;; at++) {
        Slot *slot = &counts->slots[at & (counts->capacity - 1)];
        if (!slot->key || (slot->hash == hash && strcmp(slot->key, key) == 0)) return slot;
    }
}

static void grow(Counts *counts) {
    Counts larger = new_counts(2 * counts->capacity);
    larger.size = counts->size;
    for (Slot *slot = counts->slots; slot < counts->slots + counts->capacity; slot++) {
        if (slot->key) *find(&larger, slot->key, slot->hash) = *slot;
    }
    free(counts->slots);
    *counts = larger;
}

static void increment(Counts *counts, const char *key) {
    unsigned long hash = 14695981039346656037UL;
    for (const char *c = key; *c; c++) hash = (hash ^ *c) * 1099511628211UL;
    Slot *slot = find(counts, key, hash);
    if (slot->key) {
        slot->count++;
        return;
    }
    *slot = (Slot){keep(key), hash, 1};
    if (2 * ++counts->size > counts->capacity) grow(counts);
}

static void random_word(char *word) {
    for (long left = 2 + random_below(3); left > 0; left--) {
        strcat(word, SYLLABLES[random_below(sizeof SYLLABLES / sizeof *SYLLABLES)]);
    }
}

static void report(const Counts *counts, const char *ending) {
    const char *commonest = "";
    long most = 0;
    for (Slot *slot = counts->slots; slot < counts->slots + counts->capacity; slot++) {
        if (slot->key && (slot->count > most || (slot->count == most && strcmp(slot->key, commonest) < 0))) {
            commonest = slot->key;
            most = slot->count;
        }
    }
    printf("%zu %s %ld%s", counts->size, commonest, most, ending);
}

int main(void) {
    static char vocabulary[VOCABULARY][WORD_SIZE];
    for (int i = 0; i < VOCABULARY; i++) random_word(vocabulary[i]);

    const char **stock = NULL;
    long stock_size = 0;
    for (int rank = 0; rank < VOCABULARY; rank++) {
        int copies = VOCABULARY / (rank + 1);
        stock = realloc(stock, (stock_size + copies) * sizeof *stock);
        while (copies--) stock[stock_size++] = vocabulary[rank];
    }

    for (int text = 0; text < TEXTS; text++) {
        arena_top = arena;
        Counts words = new_counts(8), pairs = new_counts(8);
        const char *previous = "";
        for (int i = 0; i < TEXT_LENGTH; i++) {
            const char *word = stock[random_below(stock_size)];
            increment(&words, word);
            char pair[2 * WORD_SIZE];
            stpcpy(stpcpy(stpcpy(pair, previous), " "), word);
            increment(&pairs, pair);
            previous = word;
        }
        report(&words, ", ");
        report(&pairs, "\n");
        free(words.slots);
        free(pairs.slots);
    }
}
