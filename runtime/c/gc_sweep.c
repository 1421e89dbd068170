/* Sweeping: white cells become free. It reads the bitmaps, never the cells. */
#include "pw_gc.h"

#include <string.h>

/* A block with fewer free words has runs too short to be worth bumping through. */
#define REUSABLE_WORDS (PW_BLOCK_WORDS / 4)
#define POISON 0xdeadbeefdeadbeef

void pw_whiten_all(void) {
    memcpy(pw_heap.white, pw_heap.used, pw_heap.block_count * PW_BLOCK_BITMAP_WORDS * sizeof(uint64_t));
    pw_forget_reusable_blocks();
    pw_heap.old_words = pw_heap.wasted_words = 0;
}

/* Frees the white words of `count` blocks, and returns how many stay in use. */
static size_t free_white_words(const pw_block *block, size_t count, bool poison) {
    size_t first = pw_block_start(block) / 64, survivors = 0;
    uint64_t *used = pw_heap.used, *white = pw_heap.white;
    for (size_t i = first; i < first + count * PW_BLOCK_BITMAP_WORDS; i++) {
        for (uint64_t dead = white[i]; poison && dead; dead &= dead - 1)
            pw_heap.words[64 * i + (size_t)__builtin_ctzll(dead)] = POISON;
        used[i] &= ~white[i];
        white[i] = 0;
        if (used[i]) survivors += used[i] == PW_ALL_BITS ? 64 : (size_t)__builtin_popcountll(used[i]);
    }
    return survivors;
}

static void sweep_cells(pw_block *block, bool major, bool poison) {
    size_t survivors = free_white_words(block, 1, poison);
    /* The runs that a bump has just skipped would only be skipped again. */
    size_t unusable = survivors + (major ? 0 : block->skipped_words);
    pw_heap.old_words += survivors - (major ? 0 : block->old_words);
    block->old_words = (uint16_t)survivors;
    block->skipped_words = 0;
    if (survivors == 0)
        pw_free_blocks(block, 1);
    else if (unusable + REUSABLE_WORDS <= pw_round_down(PW_BLOCK_WORDS, block->cell_words))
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
