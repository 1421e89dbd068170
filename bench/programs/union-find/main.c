/* The twin of main.pawns. */
#include <stdbool.h>
#include <stdio.h>

enum { ELEMENT_COUNT = 131072 };

static long next_seed(long seed) { return (seed * 1103515245 + 12345) & 0x7fffffff; }

/* An element holds its parent's index; a root holds its set's size, negated. */
static long find(long *forest, long element) {
    if (forest[element] < 0)
        return element;
    long root = find(forest, forest[element]);
    forest[element] = root;
    return root;
}

static void attach(long *forest, long child, long root) {
    forest[root] += forest[child];
    forest[child] = root;
}

static bool unite(long *forest, long a, long b) {
    long root_a = find(forest, a);
    long root_b = find(forest, b);
    if (root_a == root_b)
        return false;
    if (forest[root_a] <= forest[root_b])
        attach(forest, root_b, root_a);
    else
        attach(forest, root_a, root_b);
    return true;
}

int main(void) {
    static long forest[ELEMENT_COUNT];
    long total = 0;
    for (long round = 60; round > 0; round--) {
        for (long i = 0; i < ELEMENT_COUNT; i++)
            forest[i] = -1;
        long sets = ELEMENT_COUNT;
        for (long count = 200000, seed = round; count > 0; count--) {
            long other = next_seed(seed);
            sets -= unite(forest, seed >> 14, other >> 14);
            seed = next_seed(other);
        }
        total += sets;
    }
    printf("%ld\n", total);
    return 0;
}
