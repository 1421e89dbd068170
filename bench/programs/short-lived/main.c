/* The twin of main.pawns. */
#include <stdio.h>
#include <stdlib.h>

typedef struct tree {
    struct tree *left;
    long label;
    struct tree *right;
} tree;

static void *allocate(size_t size) {
    void *block = malloc(size);
    if (!block)
        abort();
    return block;
}

static tree *build(long depth, long label) {
    if (depth == 0)
        return NULL;
    tree *t = allocate(sizeof *t);
    *t = (tree){build(depth - 1, 2 * label), label, build(depth - 1, 2 * label + 1)};
    return t;
}

static long total(const tree *t) { return t ? total(t->left) + t->label + total(t->right) : 0; }

static void release(tree *t) {
    if (t) {
        release(t->left);
        release(t->right);
        free(t);
    }
}

int main(void) {
    tree *large = build(20, 1);
    for (long depth = 4; depth <= 16; depth += 4) {
        long so_far = 0;
        for (long count = 1L << (23 - depth); count > 0; count--) {
            tree *small = build(depth, count);
            so_far += total(small);
            release(small);
        }
        printf("%ld\n", so_far);
    }
    printf("%ld\n", total(large));
    return 0;
}
