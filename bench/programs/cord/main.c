/* The twin of main.pawns. */
#include <stdio.h>
#include <stdlib.h>

typedef struct list {
    long item;
    struct list *rest;
} list;

/* A join has both children; a piece has neither. */
typedef struct cord {
    struct cord *left, *right;
    list *items;
} cord;

/* Everything a round allocates dies with it. */
static _Alignas(void *) char arena[1 << 20];
static size_t arena_used;

static void *allocate(size_t size) {
    if (size > sizeof arena - arena_used)
        abort();
    arena_used += size;
    return arena + arena_used - size;
}

static long mix(long total, long item) { return (total * 31 + item) & 0x7fffffff; }

static list *count_up(long first, long count) {
    if (count == 0)
        return NULL;
    list *cell = allocate(sizeof *cell);
    *cell = (list){first, count_up(first + 1, count - 1)};
    return cell;
}

static cord *build(long depth, long label) {
    cord *c = allocate(sizeof *c);
    if (depth == 0)
        *c = (cord){NULL, NULL, count_up(label, label & 7)};
    else
        *c = (cord){build(depth - 1, 2 * label), build(depth - 1, 2 * label + 1), NULL};
    return c;
}

/* Stores the cord's lists at the end of a list, and returns the new end. */
static list **link_pieces(const cord *c, list **end) {
    if (c->left)
        return link_pieces(c->right, link_pieces(c->left, end));
    *end = c->items;
    while (*end)
        end = &(*end)->rest;
    return end;
}

int main(void) {
    long total = 0;
    for (long round = 1500; round > 0; round--) {
        list *items = NULL;
        link_pieces(build(12, round), &items);
        for (; items; items = items->rest)
            total = mix(total, items->item);
        arena_used = 0;
    }
    printf("%ld\n", total);
    return 0;
}
