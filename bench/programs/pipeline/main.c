/* The twin of main.pawns. */
#include <stdio.h>
#include <stdlib.h>

typedef struct list {
    long item;
    struct list *rest;
} list;

/* A closure is one of these and the k to pass it. */
typedef long function(long k, long x);

/* Everything a round allocates dies with it. */
static _Alignas(void *) char arena[1 << 20];
static size_t arena_used;

static void *allocate(size_t size) {
    if (size > sizeof arena - arena_used)
        abort();
    arena_used += size;
    return arena + arena_used - size;
}

static list *cons(long item, list *rest) {
    list *cell = allocate(sizeof *cell);
    *cell = (list){item, rest};
    return cell;
}

static long next_seed(long seed) { return (seed * 1103515245 + 12345) & 0x7fffffff; }

static long mix(long total, long item) { return (total * 31 + item) & 0x7fffffff; }

static list *map(function *change, long k, const list *items) {
    list *result = NULL, **end = &result;
    for (; items; items = items->rest) {
        *end = cons(change(k, items->item), NULL);
        end = &(*end)->rest;
    }
    return result;
}

static list *filter(function *wanted, long k, const list *items) {
    list *result = NULL, **end = &result;
    for (; items; items = items->rest) {
        if (wanted(k, items->item)) {
            *end = cons(items->item, NULL);
            end = &(*end)->rest;
        }
    }
    return result;
}

static long offset(long k, long x) { return x + k; }
static long scale(long k, long x) { return (x * (2 * k + 1)) & 0xffff; }
static long flip(long k, long x) { return x ^ k; }
static long unaligned(long k, long x) { return ((x + k) & 15) != 0; }
static long indivisible(long k, long x) { return x % k != 0; }
static long square_plus(long k, long x) { return x * x + k; }
static long above(long k, long x) { return x > k; }
static long divide(long k, long x) { return x / k; }

static const struct stage {
    list *(*run)(function *, long, const list *);
    function *step;
} stages[] = {{map, offset}, {map, scale}, {map, flip}, {filter, unaligned}};

int main(void) {
    long total = 0;
    for (long round = 1; round <= 12000; round++) {
        list *items = NULL;
        for (long x = round + 999; x >= round; x--)
            items = cons(x, items);
        items = map(square_plus, round, filter(indivisible, 3, items));
        for (long count = 4, seed = next_seed(round); count > 0; count--, seed = next_seed(seed)) {
            struct stage stage = stages[(seed >> 20) & 3];
            items = stage.run(stage.step, (seed >> 8) & 255, items);
        }
        for (items = map(divide, 2, filter(above, 100, items)); items; items = items->rest)
            total = mix(total, items->item);
        arena_used = 0;
    }
    printf("%ld\n", total);
    return 0;
}
