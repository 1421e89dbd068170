/* The twin of main.pawns. */
#include <stdio.h>

enum { ITEM_COUNT = 500000 };

static long next_seed(long seed) { return (seed * 1103515245 + 12345) & 0x7fffffff; }

static long mix(long total, long item) { return (total * 31 + item) & 0x7fffffff; }

static long partition(long *items, long pivot, long i, long j) {
    for (;; i++, j--) {
        while (items[i] < pivot)
            i++;
        while (items[j] > pivot)
            j--;
        if (i >= j)
            return j;
        long held = items[i];
        items[i] = items[j];
        items[j] = held;
    }
}

static void sort(long *items, long low, long high) {
    if (low < high) {
        long split = partition(items, items[(low + high) / 2], low, high);
        sort(items, low, split);
        sort(items, split + 1, high);
    }
}

int main(void) {
    static long items[ITEM_COUNT];
    long total = 0;
    for (long round = 6; round > 0; round--) {
        for (long i = 0, seed = round; i < ITEM_COUNT; i++, seed = next_seed(seed))
            items[i] = seed;
        sort(items, 0, ITEM_COUNT - 1);
        for (long i = 0; i < ITEM_COUNT; i++)
            total = mix(total, items[i]);
    }
    printf("%ld\n", total);
    return 0;
}
