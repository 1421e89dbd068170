/* The twin of main.pawns. */
#include <stdio.h>
#include <stdlib.h>

typedef struct tree {
    struct tree *left;
    long key;
    struct tree *right;
} tree;

static void *allocate(size_t size) {
    void *block = malloc(size);
    if (!block)
        abort();
    return block;
}

static long next_seed(long seed) { return (seed * 1103515245 + 12345) & 0x7fffffff; }

static void insert(long key, tree **slot) {
    while (*slot)
        slot = key <= (*slot)->key ? &(*slot)->left : &(*slot)->right;
    *slot = allocate(sizeof **slot);
    **slot = (tree){NULL, key, NULL};
}

static long total_depth(long depth, const tree *t) {
    return t ? total_depth(depth + 1, t->left) + depth + total_depth(depth + 1, t->right) : 0;
}

static void release(tree *t) {
    if (t) {
        release(t->left);
        release(t->right);
        free(t);
    }
}

int main(void) {
    long total = 0;
    for (long round = 12; round > 0; round--) {
        tree *root = NULL;
        for (long count = 100000, seed = round; count > 0; count--, seed = next_seed(seed))
            insert(seed, &root);
        total += total_depth(1, root);
        release(root);
    }
    printf("%ld\n", total);
    return 0;
}
