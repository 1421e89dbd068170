/* Scenarios for the collector. Each checks its own data. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "support.h"

#define MILLION ((pw_word)1000000)

/* Long enough for several collections, with or without stress. */
static void settle(void) { churn(getenv("PAWNS_GC_STRESS") ? 100 : 100000); }

static pw_word next_random(pw_word *seed) {
    *seed = *seed * 6364136223846793005u + 1442695040888963407u;
    return *seed >> 33;
}

/* ---- Roots ---- */

NOINLINE static pw_word last_field_of_new_cell(pw_word words) {
    pw_word list = count_to(5), cell = pw_allocate(words);
    PW_FIELD(cell, 0) = list;
    return (pw_word)&PW_FIELD(cell, words - 1);
}

static void interior_pointers(void) {
    static const pw_word sizes[] = {1, 2, 3, 7, 16, 17, 63, 64, 65, 1000, 2048, 2049, 4096, 4097, 50000};
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        pw_word tagged = opaque(last_field_of_new_cell(sizes[i]) + PW_TAG_MASK);
        settle();
        pw_allocate(sizes[i]);
        check_count(PW_FIELD(opaque(tagged) - PW_TAG_MASK, 1 - (pw_int)sizes[i]), 5);
    }
}

NOINLINE static pw_word cell_ending_in_list(pw_word words) {
    pw_word list = count_to(5), cell = words <= PW_SMALL_WORDS ? pw_bump(PW_SCANNED(words)) : pw_allocate(words);
    PW_FIELD(cell, words - 1) = list;
    return cell;
}

static void last_words(void) {
    static const pw_word sizes[] = {1, 2, 3, 4, 16, 18, 64, 65, 66, 256, 512};
    enum { COUNT = sizeof sizes / sizeof *sizes };
    pw_word cells[COUNT];
    for (size_t i = 0; i < COUNT; i++) cells[i] = cell_ending_in_list(sizes[i]);
    settle();
    for (size_t i = 0; i < COUNT; i++) check_count(PW_FIELD(cells[i], sizes[i] - 1), 5);
}

NOINLINE static pw_word one_of_several(pw_word words, pw_word which) {
    pw_word list = count_to(5), cell = pw_refill(PW_SCANNED(words), PW_MERGED_CELLS);
    for (which %= PW_MERGED_CELLS; which > 0; which--) cell = PW_FIELD(cell, 0);
    PW_FIELD(cell, words - 1) = list;
    return cell;
}

/* Each cell of a refill lives on when its neighbours are dead. */
static void one_of_a_bump(void) {
    pw_word cells[PW_SMALL_WORDS * 5];
    for (pw_word i = 0; i < PW_SMALL_WORDS * 5; i++) cells[i] = one_of_several(1 + i / 5, i % 5);
    settle();
    for (pw_word i = 0; i < PW_SMALL_WORDS * 5; i++) one_of_several(1 + i / 5, 0);
    for (pw_word i = 0; i < PW_SMALL_WORDS * 5; i++) check_count(PW_FIELD(cells[i], i / 5), 5);
}

/* With nothing else live, each list stays in a register that callees preserve. */
static void registers(void) {
    pw_word a = count_to(1), b = count_to(2), c = count_to(3), d = count_to(4), e = count_to(5);
    settle();
    check_count(a, 1), check_count(b, 2), check_count(c, 3), check_count(d, 4), check_count(e, 5);
}

NOINLINE static void store_list(pw_word ref, pw_word length) { pw_update(ref, count_to(length)); }

static void static_root(void) {
    store_list((pw_word)&state, 50);
    settle();
    check_count(state, 50);
}

static pw_word c_global;

static void c_globals(void) {
    c_global = cons(0, 0);
    settle();
    PW_FIELD(c_global, 1) = count_to(50); /* no barrier */
    churn(getenv("PAWNS_GC_STRESS") ? 100 : MILLION);
    check_count(PW_FIELD(c_global, 1), 50);
}

/* ---- Old cells that point at young ones ---- */

static void barrier(void) {
    enum { SIZE = 5000 };
    state = pw_array_new(SIZE, 0);
    for (pw_word i = 1; i <= SIZE; i += 50) pw_update((pw_word)&PW_FIELD(state, i), cons(0, 0));
    settle();
    for (pw_word i = 1; i <= SIZE; i += 50) {
        store_list((pw_word)&PW_FIELD(PW_FIELD(state, i), 1), 3);
        store_list((pw_word)&PW_FIELD(state, i + 49), 4);
    }
    settle();
    for (pw_word i = 1; i <= SIZE; i += 50) {
        check_count(PW_FIELD(PW_FIELD(state, i), 1), 3);
        check_count(PW_FIELD(state, i + 49), 4);
    }
}

/* As `trmc` builds a list: each cell is old by the time its fields are filled. */
NOINLINE static void fill_holes(pw_word hole, pw_word length) {
    for (pw_word i = 1; i <= length; i++) {
        pw_word cell = pw_bump(PW_SCANNED(2));
        PW_FIELD(hole, 0) = cell;
        hole = opaque((pw_word)&PW_FIELD(cell, 1));
        settle();
        pw_word head = count_to(i);
        PW_FIELD(opaque(hole), -1) = head;
    }
    PW_FIELD(hole, 0) = 0;
}

static void holes(void) {
    fill_holes((pw_word)&state, 20);
    settle();
    pw_word list = state;
    for (pw_word i = 1; i <= 20; i++, list = PW_FIELD(list, 1)) check_count(PW_FIELD(list, 0), i);
}

/* A chain of cells from one refill, or one cell of any size. A cell holds its
 * size, the next cell, and then copies of `stamp`. */
static pw_word stamped_chain(pw_word words, pw_word count, pw_word stamp) {
    pw_word rest = words <= PW_SMALL_WORDS ? pw_refill(PW_SCANNED(words), count) : pw_allocate(words), next = 0;
    for (pw_word i = 0; i < (words <= PW_SMALL_WORDS ? count : 1); i++) {
        pw_word cell = rest;
        rest = PW_FIELD(cell, 0);
        PW_FIELD(cell, 0) = words;
        PW_FIELD(cell, 1) = next;
        for (pw_word field = 2; field < words; field++) PW_FIELD(cell, field) = stamp;
        next = cell;
    }
    return next;
}

/* Replaces random slots of a table, which fragments every kind of block. */
static void random_mutation(void) {
    enum { SLOTS = 3000 };
    static pw_word stamps[SLOTS];
    pw_word seed = 1, steps = getenv("PAWNS_GC_STRESS") ? 1500 : 100000;
    state = pw_array_new(SLOTS, 0);
    for (pw_word step = 1; step <= steps; step++) {
        pw_word slot = next_random(&seed) % SLOTS, ref = (pw_word)&PW_FIELD(state, 1 + slot);
        for (pw_word cell = PW_FIELD(ref, 0); cell; cell = PW_FIELD(cell, 1))
            for (pw_word field = 2; field < PW_FIELD(cell, 0); field++) CHECK(PW_FIELD(cell, field) == stamps[slot]);
        pw_word words = 3 + next_random(&seed) % (step % 100 ? 20 : 9000);
        pw_update(ref, stamped_chain(words, 1 + next_random(&seed) % PW_MERGED_CELLS, stamps[slot] = step));
    }
}

/* ---- Large data ---- */

static void long_list(void) {
    pw_word list = count_to(10 * MILLION);
    settle();
    check_count(list, 10 * MILLION);
}

/* Allocates on the way down too, so that collections meet the deep stack. */
NOINLINE static pw_word deep_tree_of(pw_word depth) {
    if (depth == 0) return 0;
    pw_word leaf = cons(depth, 0);
    return cons(deep_tree_of(depth - 1), leaf);
}

static void deep_tree(void) {
    pw_word tree = deep_tree_of(5 * MILLION);
    settle();
    for (pw_word depth = 5 * MILLION; depth > 0; depth--, tree = PW_FIELD(tree, 0))
        CHECK(PW_FIELD(PW_FIELD(tree, 1), 0) == depth);
}

/* ---- Giving memory back ---- */

/* Copies a list on the way back from a recursion whose frames have unwritten words. */
NOINLINE static pw_word copy_and_extend(pw_word list) {
    pw_word padding[3];
    __asm__ volatile("" : : "r"(padding) : "memory");
    if (!list) return cons(1, 0);
    pw_word rest = copy_and_extend(PW_FIELD(list, 1));
    return cons(PW_FIELD(list, 0), rest);
}

static void path_copying(void) {
    pw_word list = 0, length = 0;
    for (int i = 0; i < 10000; i++) list = copy_and_extend(list);
    for (; list; list = PW_FIELD(list, 1)) length++;
    CHECK(length == 10000);
}

/* Calls `step` far down the stack, so that the words it leaves there are not taken for roots. */
NOINLINE static void without_trace(void (*step)(void)) {
    char gap[1024] = {0}; /* The dynamic linker may have left registers here. */
    __asm__ volatile("" : : "r"(gap) : "memory");
    step();
    __asm__ volatile("" : : "r"(gap) : "memory");
}

static void allocate_24_megabytes(void) { pw_allocate_atomic(3 * MILLION); }

/* The state is complemented, so it does not keep the cell. */
static void point_at_24_megabytes(void) {
    pw_word array = pw_allocate_atomic(3 * MILLION), cell = pw_allocate(2);
    PW_FIELD(cell, 0) = array;
    state = ~cell;
}

/* A root points to a free cell, whose field points to where each new array is put. */
static void stale_pointer(void) {
    pw_word neighbour = count_to(100);
    without_trace(point_at_24_megabytes);
    without_trace(allocate_24_megabytes);
    state = ~state;
    for (int i = 0; i < 4; i++) without_trace(allocate_24_megabytes);
    check_count(neighbour, 100);
}

static size_t resident_megabytes(void) {
    size_t pages = 0;
    FILE *file = fopen("/proc/self/statm", "r");
    CHECK(file && fscanf(file, "%*u %zu", &pages) == 1);
    fclose(file);
    return pages * (size_t)sysconf(_SC_PAGESIZE) >> 20;
}

static void keep_96_megabytes(void) { state = pw_array_new_atomic(12 * MILLION, 1); }

static void release(void) {
    without_trace(keep_96_megabytes);
    CHECK(resident_megabytes() > 90);
    state = 0;
    for (int i = 0; i < 50; i++) store_list((pw_word)&state, 100000); /* brings on a major collection */
    CHECK(resident_megabytes() < 50);
}

static void thousand_cells(void) { check_count(count_to(1000), 1000); }

const scenario collector_scenarios[] = {
    {"interior-pointers", interior_pointers},
    {"last-words", last_words},
    {"one-of-a-bump", one_of_a_bump},
    {"registers", registers},
    {"static-root", static_root},
    {"c-globals", c_globals},
    {"barrier", barrier},
    {"holes", holes},
    {"random-mutation", random_mutation},
    {"long-list", long_list},
    {"deep-tree", deep_tree},
    {"path-copying", path_copying},
    {"stale-pointer", stale_pointer},
    {"release", release},
    {"thousand-cells", thousand_cells},
    {NULL, NULL},
};
