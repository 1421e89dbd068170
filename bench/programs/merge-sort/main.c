/* The twin of main.pawns. */
#include <stdio.h>

enum { ITEM_COUNT = 50000 };

/* Splitting, merging and reversing all relink the cells they are given. */
typedef struct list {
    long item;
    struct list *rest;
} list;

static long next_seed(long seed) { return (seed * 1103515245 + 12345) & 0x7fffffff; }

static long mix(long total, long item) { return (total * 31 + item) & 0x7fffffff; }

static list *merge(list *left, list *right) {
    list *result, **end = &result;
    while (left && right) {
        if (left->item <= right->item) {
            *end = left;
            left = left->rest;
        } else {
            *end = right;
            right = right->rest;
        }
        end = &(*end)->rest;
    }
    *end = left ? left : right;
    return result;
}

static list *sort(list *items) {
    if (!items || !items->rest)
        return items;
    list *left = NULL, *right = NULL;
    while (items) {
        list *cell = items;
        items = cell->rest;
        cell->rest = right;
        right = left;
        left = cell;
    }
    return merge(sort(left), sort(right));
}

static list *reverse(list *items) {
    list *done = NULL;
    while (items) {
        list *cell = items;
        items = cell->rest;
        cell->rest = done;
        done = cell;
    }
    return done;
}

int main(void) {
    static list cells[ITEM_COUNT];
    long total = 0;
    for (long round = 20; round > 0; round--) {
        for (long i = 0, seed = round; i < ITEM_COUNT; i++, seed = next_seed(seed))
            cells[i] = (list){seed, i + 1 < ITEM_COUNT ? &cells[i + 1] : NULL};
        for (list *items = reverse(sort(cells)); items; items = items->rest)
            total = mix(total, items->item);
    }
    printf("%ld\n", total);
    return 0;
}
