/* The twin of main.pawns. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

/* Unlike its twins, this tree is updated in place, with parent links and bottom-up repair. */
typedef struct node {
    struct node *child[2], *parent;
    long key;
    bool red;
} node;

/* Everything a round allocates dies with it. */
static _Alignas(void *) char arena[100000 * sizeof(node)];
static size_t arena_used;

static void *allocate(size_t size) {
    if (size > sizeof arena - arena_used)
        abort();
    arena_used += size;
    return arena + arena_used - size;
}

static long next_seed(long seed) { return (seed * 1103515245 + 12345) & 0x7fffffff; }

static long key_of(long seed) { return seed >> 13; }

/* Lifts n above its parent. */
static void rotate_up(node **root, node *n) {
    node *parent = n->parent, *above = parent->parent;
    int side = parent->child[1] == n;
    node *inner = n->child[!side];
    parent->child[side] = inner;
    if (inner)
        inner->parent = parent;
    n->child[!side] = parent;
    parent->parent = n;
    n->parent = above;
    *(above ? &above->child[above->child[1] == parent] : root) = n;
}

static void repair(node **root, node *n) {
    while (n->parent && n->parent->red) {
        node *parent = n->parent, *grandparent = parent->parent;
        int side = grandparent->child[1] == parent;
        node *uncle = grandparent->child[!side];
        grandparent->red = true;
        if (uncle && uncle->red) {
            parent->red = uncle->red = false;
            n = grandparent;
            continue;
        }
        if (parent->child[!side] == n) {
            rotate_up(root, n);
            parent = n;
        }
        parent->red = false;
        rotate_up(root, parent);
        break;
    }
    (*root)->red = false;
}

static void insert(node **root, long key) {
    node *parent = NULL, **slot = root;
    while (*slot) {
        parent = *slot;
        if (key == parent->key)
            return;
        slot = &parent->child[key > parent->key];
    }
    *slot = allocate(sizeof **slot);
    **slot = (node){{NULL, NULL}, parent, key, true};
    repair(root, *slot);
}

static bool member(const node *n, long key) {
    while (n && n->key != key)
        n = n->child[key > n->key];
    return n != NULL;
}

int main(void) {
    long hits = 0;
    for (long round = 6; round > 0; round--) {
        node *root = NULL;
        for (long count = 100000, seed = round; count > 0; count--, seed = next_seed(seed))
            insert(&root, key_of(seed));
        for (long count = 50000, seed = round + 1000; count > 0; count--, seed = next_seed(seed))
            hits += member(root, key_of(seed));
        arena_used = 0;
    }
    printf("%ld\n", hits);
    return 0;
}
