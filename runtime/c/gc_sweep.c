/* Sweeping: white cells become free. It reads the bitmaps, never the cells. */
#include "pw_gc.h"

#include <string.h>

/* A block with fewer free words has runs too short to be worth bumping through. */
#define REUSABLE_WORDS (PW_BLOCK_WORDS / 4)
/* A run costs as much to start as many cells do to allocate. So a block whose runs are
 * on average shorter than this is left alone, while the words wasted so are few. */
#define LONG_RUN_CELLS 32
#define SMALLEST_WASTE (3 * PW_MB / sizeof(pw_word))
#define WASTE_DIVISOR 4
#define POISON 0xdeadbeefdeadbeef

void pw_whiten_all(void) {
    memcpy(pw_heap.white, pw_heap.used, pw_heap.block_count * PW_BLOCK_BITMAP_WORDS * sizeof(uint64_t));
    pw_forget_reusable_blocks();
    pw_heap.old_words = pw_heap.wasted_words = 0;
}

/* Frees the white words of `count` blocks, and returns how many stay in use. */
static size_t free_white_words(const pw_block *block, size_t count, bool poison) {
    size_t start = pw_block_start(block), length = count * PW_BLOCK_BITMAP_WORDS, survivors = 0;
    uint64_t *restrict used = pw_heap.used + start / 64, *restrict white = pw_heap.white + start / 64, any = 0;
    for (size_t i = 0; poison && i < length; i++)
        for (uint64_t dead = white[i]; dead; dead &= dead - 1)
            pw_heap.words[start + 64 * i + (size_t)__builtin_ctzll(dead)] = POISON;
    for (size_t i = 0; i < length; i++) any |= used[i] &= ~white[i];
    memset(white, 0, length * sizeof *white);
    for (size_t i = 0; any && i < length; i++) survivors += pw_count_bits(used[i]);
    return survivors;
}

static size_t count_runs(const pw_block *block) {
    const uint64_t *used = pw_heap.used + pw_block_start(block) / 64;
    size_t runs = 0;
    for (size_t i = 0; i < PW_BLOCK_BITMAP_WORDS; i++) runs += pw_count_bits(~used[i] & used[i] << 1);
    return runs;
}

static bool is_worth_reusing(const pw_block *block, bool major) {
    size_t free_words = pw_round_down(PW_BLOCK_WORDS, block->cell_words) - block->old_words;
    if (free_words < REUSABLE_WORDS) return false;
    /* A major collection leaves half of the allowance to the minor ones. */
    size_t allowance = (SMALLEST_WASTE + pw_heap.old_words / WASTE_DIVISOR) / (major ? 2 : 1);
    return pw_heap.wasted_words >= pw_min(allowance, pw_free_block_words() / 4) ||
           count_runs(block) * LONG_RUN_CELLS * block->cell_words <= free_words;
}

static void sweep_cells(pw_block *block, bool major, bool poison) {
    size_t survivors = free_white_words(block, 1, poison);
    pw_heap.old_words += survivors - (major ? 0 : block->old_words);
    block->old_words = (uint16_t)survivors;
    if (survivors == 0)
        pw_free_blocks(block, 1);
    else if (is_worth_reusing(block, major))
        pw_reuse_block(block);
    else
        pw_heap.wasted_words += PW_BLOCK_WORDS - survivors;
}

static void sweep_large(pw_block *block, bool poison) {
    size_t count = pw_blocks_for(block->cell_words);
    if (pw_bit(pw_heap.white, pw_block_start(block))) {
        free_white_words(block, count, poison);
        pw_free_blocks(block, count);
    } else {
        pw_heap.old_words += count * PW_BLOCK_WORDS;
    }
}

static void sweep_block(pw_block *block, bool major, bool poison) {
    if (block->kind == PW_BLOCK_CELLS) sweep_cells(block, major, poison);
    if (block->kind == PW_BLOCK_LARGE) sweep_large(block, poison);
}

void pw_sweep(bool major, bool poison) {
    if (major) {
        /* Downwards, so that the lowest blocks are reused first. */
        for (size_t i = pw_heap.block_count; i > 0; i--) sweep_block(&pw_heap.blocks[i - 1], true, poison);
    } else {
        for (pw_block *block = pw_heap.claimed, *next; block; block = next) {
            next = block->next;
            sweep_block(block, false, poison);
        }
    }
    pw_heap.claimed = NULL;
    pw_heap.young_words = 0;
}
