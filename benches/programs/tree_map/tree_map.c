#include <stdio.h>

enum { KEYS = 30000, ROUNDS = 20 };

static long seed = 42;

static long random_below(long bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

typedef struct Node {
    long key, count;
    struct Node *left, *right;
} Node;

static Node arena[KEYS], *arena_top;

static Node *add(Node *node, long key) {
    if (!node) {
        *arena_top = (Node){.key = key, .count = 1};
        return arena_top++;
    }
    if (key < node->key) node->left = add(node->left, key);
    else if (key > node->key) node->right = add(node->right, key);
    else node->count++;
    return node;
}

static long count_of(const Node *node, long key) {
    while (node) {
        if (key == node->key) return node->count;
        node = key < node->key ? node->left : node->right;
    }
    return 0;
}

static long height(const Node *node) {
    if (!node) return 0;
    long left = height(node->left), right = height(node->right);
    return 1 + (left > right ? left : right);
}

int main(void) {
    long found = 0, heights = 0;
    for (int round = 0; round < ROUNDS; round++) {
        arena_top = arena;
        Node *root = NULL;
        for (int i = 0; i < KEYS; i++) root = add(root, random_below(4 * KEYS));
        for (int i = 0; i < 2 * KEYS; i++) found += count_of(root, random_below(4 * KEYS));
        heights += height(root);
    }
    printf("%ld\n%ld\n", found, heights);
}
