#include <stdio.h>
#include <string.h>

enum { PRODUCTS = 4000, SALES = 50000, PASSES = 200, REGION_COUNT = 8, PRICE_SLOTS = 8192, TAKING_SLOTS = 32 };

static const char *const REGIONS[] = {"north", "south", "east", "west", "coast", "highlands", "islands", "capital"};

static long seed = 42;

static long random_below(long bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

// Padded with zeros to a fixed size, and hashed once.
typedef struct {
    char text[20];
    unsigned hash;
} Key;

typedef struct {
    Key key;
    long value;
} Entry;

typedef struct {
    Key code, region;
    long amount;
} Sale;

static Key key_of(const char *text) {
    Key key = {.hash = 2166136261u};
    strcpy(key.text, text);
    for (; *text; text++) key.hash = (key.hash ^ *text) * 16777619u;
    return key;
}

static Key code_of(long number) {
    char text[20];
    snprintf(text, sizeof text, "item-%d", (int)number * 7919);
    return key_of(text);
}

// The key's entry, or the empty one where it belongs.
static Entry *find(Entry *table, unsigned slots, const Key *key) {
    for (unsigned at = key->hash;; at++) {
        Entry *entry = &table[at & (slots - 1)];
        if (!entry->key.text[0] || memcmp(&entry->key, key, sizeof *key) == 0) return entry;
    }
}

int main(void) {
    static Entry prices[PRICE_SLOTS], takings[TAKING_SLOTS];
    static Sale sales[SALES];
    for (long number = 0; number < PRODUCTS; number++) {
        Key code = code_of(number);
        *find(prices, PRICE_SLOTS, &code) = (Entry){code, 1 + random_below(500)};
    }
    for (Sale *sale = sales; sale < sales + SALES; sale++) {
        sale->code = code_of(random_below(PRODUCTS + PRODUCTS / 10));
        sale->region = key_of(REGIONS[random_below(REGION_COUNT)]);
        sale->amount = 1 + random_below(9);
    }
    for (int i = 0; i < REGION_COUNT; i++) {
        Key region = key_of(REGIONS[i]);
        find(takings, TAKING_SLOTS, &region)->key = region;
    }

    long unknown = 0;
    for (int pass = 0; pass < PASSES; pass++) {
        for (const Sale *sale = sales; sale < sales + SALES; sale++) {
            const Entry *price = find(prices, PRICE_SLOTS, &sale->code);
            if (price->key.text[0]) find(takings, TAKING_SLOTS, &sale->region)->value += price->value * sale->amount;
            else unknown++;
        }
    }
    for (int i = 0; i < REGION_COUNT; i++) {
        Key region = key_of(REGIONS[i]);
        printf("%s %ld\n", REGIONS[i], find(takings, TAKING_SLOTS, &region)->value);
    }
    printf("%ld\n", unknown);
}
