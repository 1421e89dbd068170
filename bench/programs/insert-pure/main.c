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

static tree *branch(tree *left, long key, tree *right) {
    tree *t = allocate(sizeof *t);
    *t = (tree){left, key, right};
    return t;
}

/* Copies the path to the new key, and frees the old path. */
static tree *insert(tree *t, long key) {
    if (!t)
        return branch(NULL, key, NULL);
    tree *copy = key <= t->key ? branch(insert(t->left, key), t->key, t->right)
                               : branch(t->left, t->key, insert(t->right, key));
    free(t);
    return copy;
}

static long size(const tree *t) { return t ? size(t->left) + 1 + size(t->right) : 0; }

int main(void) {
    tree *root = NULL;
    for (long count = 30000; count > 0; count--)
        root = insert(root, 1);
    printf("%ld\n", size(root));
    return 0;
}
