/* Allocation. A size class claims a block by making all its free cells white,
 * lists their runs, and hands those to the inline code one after another. */
#include "pw_gc.h"

#include <stdlib.h>
#include <string.h>

/* The cell sizes after the small ones, each chosen to fill a block well. */
static const uint16_t medium_words[] = {20,  24,  32,  40,  48,  64,  80,  97,   128,  163,
                                        204, 256, 341, 409, 512, 682, 819, 1024, 1365, 2048};
#define MEDIUM_COUNT (sizeof medium_words / sizeof *medium_words)
#define CLASS_COUNT PW_SCANNED(PW_SMALL_WORDS + 1 + MEDIUM_COUNT)

/* How deep the frames of each path may go, below the entry that wipes them. */
enum { RUN_FRAME_WORDS = 24, BLOCK_FRAME_WORDS = 64, COLLECTION_FRAME_WORDS = 256 };

pw_free_run pw_free_runs[CLASS_COUNT];

typedef struct {
    pw_block *current, *reusable;
    /* Of the current block: its first word, how much was claimed, and the start
     * and end of each run, as offsets. Those from `next_edge` on are yet to be used. */
    pw_word *base;
    size_t claimed_words;
    uint16_t *edges, *next_edge, *last_edge;
} class_state;

static class_state classes[CLASS_COUNT];

static size_t allocations_since_stress;
static size_t extra_frame_words;

static size_t cell_words_of(size_t size_class) {
    size_t rank = size_class / 2;
    return rank <= PW_SMALL_WORDS ? rank : medium_words[rank - PW_SMALL_WORDS - 1];
}

static size_t cursor_of(size_t size_class) {
    return (size_t)((pw_word *)pw_free_runs[size_class].cursor - pw_heap.words);
}

static void set_young(size_t start, size_t end, bool young) {
    pw_fill_bits(pw_heap.used, start, end, young);
    pw_fill_bits(pw_heap.white, start, end, young);
}

static void collect(bool major) {
    pw_collect(major);
    extra_frame_words = COLLECTION_FRAME_WORDS;
}

/* ---- Blocks ---- */

void pw_reuse_block(pw_block *block) {
    block->next = classes[block->size_class].reusable;
    classes[block->size_class].reusable = block;
}

void pw_forget_reusable_blocks(void) {
    for (size_t size_class = 0; size_class < CLASS_COUNT; size_class++) classes[size_class].reusable = NULL;
}

static void add_to_claimed(pw_block *block) {
    block->next = pw_heap.claimed;
    pw_heap.claimed = block;
}

static pw_block *find_block(size_t size_class) {
    pw_block *block = classes[size_class].reusable;
    if (block) {
        classes[size_class].reusable = block->next;
    } else if ((block = pw_take_blocks(1))) {
        size_t words = cell_words_of(size_class);
        *block = (pw_block){.kind = PW_BLOCK_CELLS,
                            .atomic = size_class % 2,
                            .size_class = (uint8_t)size_class,
                            .reciprocal = (uint32_t)((1 << PW_RECIPROCAL_SHIFT) / words + 1),
                            .first = (uint32_t)pw_block_index(block),
                            .cell_words = words};
    }
    return block;
}

static void list_runs(class_state *state, const uint64_t *white) {
    if (!state->edges && !(state->edges = malloc((PW_BLOCK_WORDS + 1) * sizeof(uint16_t)))) pw_fail_memory();
    uint16_t *edge = state->next_edge = state->edges;
    uint64_t in_run = 0;
    for (size_t i = 0; i < PW_BLOCK_BITMAP_WORDS; i++) {
        for (uint64_t changes = white[i] ^ (white[i] << 1 | in_run); changes; changes &= changes - 1)
            *edge++ = (uint16_t)(64 * i + (size_t)__builtin_ctzll(changes));
        in_run = white[i] >> 63;
    }
    if (in_run) *edge++ = PW_BLOCK_WORDS;
    state->last_edge = edge;
}

static void open_block(size_t size_class, pw_block *block) {
    size_t start = pw_block_start(block), cells_words = pw_round_down(PW_BLOCK_WORDS, block->cell_words);
    uint64_t *used = pw_heap.used + start / 64, *white = pw_heap.white + start / 64;
    for (size_t i = 0; i < PW_BLOCK_BITMAP_WORDS; i++) {
        white[i] = ~used[i];
        used[i] = PW_ALL_BITS;
    }
    set_young(start + cells_words, start + PW_BLOCK_WORDS, false);
    add_to_claimed(block);
    class_state *state = &classes[size_class];
    state->current = block;
    state->base = pw_heap.words + start;
    state->claimed_words = cells_words - block->old_words;
    list_runs(state, white);
    pw_free_runs[size_class] = (pw_free_run){(char *)state->base, (char *)state->base};
}

/* Frees the claimed cells from the cursor on, and counts those before it. */
static void close_block(size_t size_class) {
    pw_block *block = classes[size_class].current;
    if (!block) return;
    size_t allocated = classes[size_class].claimed_words;
    size_t end = pw_block_start(block) + PW_BLOCK_WORDS;
    for (size_t at = cursor_of(size_class); at < end; at = (at | 63) + 1) {
        uint64_t spare = pw_heap.white[at / 64] & PW_ALL_BITS << at % 64;
        pw_heap.white[at / 64] &= ~spare;
        pw_heap.used[at / 64] &= ~spare;
        allocated -= pw_count_bits(spare);
    }
    pw_heap.young_words += allocated;
    classes[size_class].current = NULL;
    classes[size_class].next_edge = classes[size_class].last_edge;
    pw_free_runs[size_class] = (pw_free_run){NULL, NULL};
}

void pw_close_runs(void) {
    for (size_t size_class = 0; size_class < CLASS_COUNT; size_class++) close_block(size_class);
}

PW_NOINLINE static void next_block(size_t size_class) {
    extra_frame_words = pw_max(extra_frame_words, BLOCK_FRAME_WORDS);
    close_block(size_class);
    if (pw_heap.young_words >= pw_pace.nursery_words) collect(false);
    pw_block *block = find_block(size_class);
    if (!block) {
        collect(true);
        if (!(block = find_block(size_class))) pw_fail_memory();
    }
    open_block(size_class, block);
}

/* ---- Runs ---- */

PW_INLINE size_t runs_left(size_t size_class) {
    return (size_t)(classes[size_class].last_edge - classes[size_class].next_edge) / 2;
}

/* The current block must have a cell left. */
PW_INLINE char *take_cell(size_t size_class, size_t words) {
    class_state *state = &classes[size_class];
    pw_free_run *run = &pw_free_runs[size_class];
    char *cell = run->cursor;
    if (cell == run->limit) {
        cell = (char *)(state->base + state->next_edge[0]);
        run->limit = (char *)(state->base + state->next_edge[1]);
        state->next_edge += 2;
    }
    run->cursor = cell + words * sizeof(pw_word);
    return cell;
}

/* Puts the rest of the run back, so that the next allocation comes here too and is counted. */
static void shorten_run(size_t size_class) {
    class_state *state = &classes[size_class];
    pw_free_run *run = &pw_free_runs[size_class];
    if (run->cursor == run->limit) return;
    run->limit = run->cursor;
    state->next_edge -= 2;
    state->next_edge[0] = (uint16_t)((pw_word *)run->cursor - state->base);
}

static void count_for_stress(void) {
    if (!pw_pace.stress_interval || ++allocations_since_stress < pw_pace.stress_interval) return;
    allocations_since_stress = 0;
    collect(false);
}

static char *allocate_in_class(size_t size_class) {
    count_for_stress();
    if (pw_free_runs[size_class].cursor == pw_free_runs[size_class].limit && !runs_left(size_class))
        next_block(size_class);
    char *cell = take_cell(size_class, cell_words_of(size_class));
    if (pw_pace.stress_interval) shorten_run(size_class);
    return cell;
}

PW_NOINLINE static char *allocate_several(size_t size_class, size_t count) {
    for (size_t i = 0; i < count; i++) {
        /* The next allocation may scan it, and must not follow the rubbish. */
        pw_word cell = (pw_word)memset(allocate_in_class(size_class), 0, size_class / 2 * sizeof(pw_word));
        *pw_root_top++ = cell;
    }
    return (char *)pw_link_cells(count);
}

/* ---- Cells of any size ---- */

PW_NOINLINE static char *allocate_large(size_t words, bool atomic) {
    size_t count = pw_blocks_for(words);
    extra_frame_words = BLOCK_FRAME_WORDS;
    count_for_stress();
    if (pw_heap.young_words + words >= pw_pace.nursery_words) collect(false);
    pw_block *first = pw_take_blocks(count);
    if (!first) {
        collect(true);
        if (!(first = pw_take_blocks(count))) pw_fail_memory();
    }
    for (size_t i = 0; i < count; i++)
        first[i] = (pw_block){.kind = i ? PW_BLOCK_LARGE_TAIL : PW_BLOCK_LARGE,
                              .atomic = atomic,
                              .first = (uint32_t)pw_block_index(first),
                              .cell_words = words};
    add_to_claimed(first);
    size_t start = pw_block_start(first);
    set_young(start, start + words, true);
    pw_heap.young_words += count * PW_BLOCK_WORDS;
    return (char *)(pw_heap.words + start);
}

PW_NOINLINE static char *allocate(size_t words, bool atomic) {
    if (words > medium_words[MEDIUM_COUNT - 1]) return memset(allocate_large(words, atomic), 0, words * sizeof(pw_word));
    size_t size_class = PW_SCANNED(pw_max(1, pw_min(words, PW_SMALL_WORDS))) + atomic;
    while (cell_words_of(size_class) < words) size_class += 2;
    return memset(allocate_in_class(size_class), 0, cell_words_of(size_class) * sizeof(pw_word));
}

/* ---- Entries ---- */

/* The functions above save the program's registers in their frames. Left there,
 * those pointers would show through the padding of a later, deeper recursion,
 * a different dead value at each depth. So each entry, which saves nothing
 * itself, zeroes the stack below it on the way out. */
PW_INLINE char *wipe_frames(char *result) {
    volatile pw_word *below = pw_stack_pointer();
#pragma GCC unroll 24
    for (ptrdiff_t i = 1; i <= RUN_FRAME_WORDS; i++) below[-i] = 0;
    for (; PW_UNLIKELY(extra_frame_words); extra_frame_words--) *(below - RUN_FRAME_WORDS - extra_frame_words) = 0;
    return result;
}

PW_NOINLINE static pw_word refill_and_wipe(size_t size_class, size_t count) {
    return (pw_word)wipe_frames(allocate_several(size_class, count));
}

/* Among scattered survivors this runs every few cells, so the usual case calls nothing. */
pw_word pw_refill(pw_word size_class, pw_word count) {
    if (runs_left(size_class) < count || pw_pace.stress_interval) return refill_and_wipe(size_class, count);
    pw_word first = (pw_word)take_cell(size_class, size_class / 2);
    for (pw_word last = first; --count > 0; last = PW_FIELD(last, 0))
        PW_FIELD(last, 0) = (pw_word)take_cell(size_class, size_class / 2);
    return first;
}

pw_word pw_allocate(pw_word words) { return (pw_word)wipe_frames(allocate(words, false)); }

pw_word pw_allocate_atomic(pw_word words) { return (pw_word)wipe_frames(allocate(words, true)); }

pw_word pw_allocate_untouched(size_t words) { return (pw_word)wipe_frames(allocate_large(words, true)); }
