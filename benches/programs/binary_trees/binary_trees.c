#include <stdio.h>

enum { KEPT_DEPTH = 17, NODES_PER_DEPTH = 4000000 };

typedef struct Tree {
    struct Tree *left, *right;
} Tree;

static Tree arena[4 << KEPT_DEPTH], *arena_top = arena;

static long size(const Tree *tree) {
    if (!tree->left) return 1;
    return 1 + size(tree->left) + size(tree->right);
}

static Tree *grow(int depth) {
    Tree *tree = arena_top++;
    tree->left = depth ? grow(depth - 1) : NULL;
    tree->right = depth ? grow(depth - 1) : NULL;
    return tree;
}

int main(void) {
    Tree *kept = grow(KEPT_DEPTH);
    for (int depth = 4; depth <= 16; depth += 4) {
        long trees = 0, nodes = 0;
        while (nodes < NODES_PER_DEPTH) {
            Tree *tree = grow(depth);
            nodes += size(tree);
            arena_top = tree;
            trees++;
        }
        printf("%ld trees, %ld nodes\n", trees, nodes);
    }
    printf("%ld\n", size(kept));
}
