/* The twin of main.pawns. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct list {
    long item;
    struct list *rest;
} list;

typedef struct boards {
    list *placed;
    struct boards *rest;
} boards;

/* Everything a round allocates dies with it. */
static _Alignas(void *) char arena[1 << 25];
static size_t arena_used;

static void *allocate(size_t size) {
    if (size > sizeof arena - arena_used)
        abort();
    arena_used += size;
    return arena + arena_used - size;
}

static bool safe(long column, const list *placed) {
    for (long distance = 1; placed; placed = placed->rest, distance++) {
        long other = placed->item;
        if (column == other || column == other + distance || column == other - distance)
            return false;
    }
    return true;
}

static boards *push(list *placed, boards *rest) {
    boards *cell = allocate(sizeof *cell);
    *cell = (boards){placed, rest};
    return cell;
}

static boards *extend(long size, list *placed, boards *found) {
    for (long column = size; column > 0; column--) {
        if (safe(column, placed)) {
            list *longer = allocate(sizeof *longer);
            *longer = (list){column, placed};
            found = push(longer, found);
        }
    }
    return found;
}

static boards *placements(long size, long rows) {
    if (rows == 0)
        return push(NULL, NULL);
    boards *found = NULL;
    for (boards *b = placements(size, rows - 1); b; b = b->rest)
        found = extend(size, b->placed, found);
    return found;
}

int main(void) {
    for (long size = 8; size <= 12; size++) {
        long count = 0;
        for (boards *b = placements(size, size); b; b = b->rest)
            count++;
        printf("%ld\n", count);
        arena_used = 0;
    }
    return 0;
}
