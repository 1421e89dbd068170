/* The twin of main.pawns. */
#include <stdio.h>
#include <stdlib.h>

typedef struct tree {
    struct tree *left;
    long key;
    struct tree *right;
} tree;

static void insert(long key, tree **slot) {
    while (*slot)
        slot = key <= (*slot)->key ? &(*slot)->left : &(*slot)->right;
    *slot = malloc(sizeof **slot);
    if (!*slot)
        abort();
    **slot = (tree){NULL, key, NULL};
}

static long size(const tree *t) { return t ? size(t->left) + 1 + size(t->right) : 0; }

int main(void) {
    tree *root = NULL;
    for (long count = 30000; count > 0; count--)
        insert(1, &root);
    printf("%ld\n", size(root));
    return 0;
}
