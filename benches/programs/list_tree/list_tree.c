#include <stdio.h>
#include <stdlib.h>

enum { DEPTH = 7, TREES = 250, ARENA_BYTES = 256 << 2 * DEPTH };

static long seed = 42;

static long random_below(long bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

typedef struct Node {
    struct Node **children;
    long *counts;
    int child_count, length;
} Node;

static char *arena_top;

static void *allocate(size_t bytes) {
    arena_top += bytes;
    return arena_top - bytes;
}

static Node *grow(int depth) {
    Node *node = allocate(sizeof *node);
    if (depth == 0) {
        int length = 1 + random_below(10);
        *node = (Node){.counts = allocate(length * sizeof(long)), .length = length};
        for (int i = 0; i < length; i++) node->counts[i] = length;
    } else {
        *node = (Node){.children = allocate(4 * sizeof(Node *)), .child_count = 4};
        for (int i = 0; i < 4; i++) node->children[i] = grow(depth - 1);
    }
    return node;
}

static long weigh(const Node *node) {
    long total = 0;
    for (int i = 0; i < node->child_count; i++) total += weigh(node->children[i]);
    for (int i = 0; i < node->length; i++) total += node->counts[i];
    return total;
}

int main(void) {
    char *arena = malloc(ARENA_BYTES);
    long total = 0;
    for (int tree = 0; tree < TREES; tree++) {
        arena_top = arena;
        total += weigh(grow(DEPTH));
    }
    printf("%ld\n", total);
}
