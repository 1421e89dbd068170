/* The bundled collector: non-moving, conservative about what a word is, and
 * generational by keeping marks between collections.
 *
 * The heap is one range of words, cut into blocks. A block holds cells of one
 * size class, or part of one large cell. Two bitmaps have a bit for each word:
 *
 *     used  white
 *      0      0     free, so a stale pointer to it is not followed
 *      1      1     young, or not yet reached by this collection
 *      1      0     old, or reached
 *
 * A minor collection starts with the young cells white, a major one with all.
 * Marking clears `white`, and sweeping frees what is still white. Since all the
 * words of a cell agree, one bit tells whether any pointer into it needs work.
 *
 * Sizes are in words, and a place in the heap is the index of a word. */
#ifndef PW_GC_H
#define PW_GC_H

#include "pw_bitmap.h"

#define PW_BLOCK_WORDS ((size_t)4096)
#define PW_BLOCK_BYTES (PW_BLOCK_WORDS * sizeof(pw_word))
#define PW_BLOCK_BITMAP_WORDS (PW_BLOCK_WORDS / 64)
#define PW_RECIPROCAL_SHIFT 24

typedef enum { PW_BLOCK_FREE, PW_BLOCK_CELLS, PW_BLOCK_LARGE, PW_BLOCK_LARGE_TAIL } pw_block_kind;

typedef struct pw_block {
    uint8_t kind; /* a pw_block_kind */
    bool atomic;
    uint8_t size_class;
    uint16_t old_words;     /* that survived the last sweep */
    uint32_t reciprocal;    /* of cell_words; 0 in a large cell's blocks */
    uint32_t first;         /* the block where this one's cells start: itself, except in a tail */
    size_t cell_words;
    struct pw_block *next; /* among the claimed blocks, or the reusable ones of its class */
} pw_block;

typedef struct {
    pw_word *words;
    uint64_t *used, *white;
    pw_block *blocks;
    size_t block_count;   /* the blocks from here on are all free */
    size_t blocks_in_use, peak_blocks;
    pw_block *claimed;    /* the blocks allocated from since the last collection */
    size_t young_words;   /* allocated since the last collection */
    size_t old_words;     /* that survived it */
    size_t wasted_words;  /* free, but in blocks not worth allocating from */
} pw_heap_state;

extern pw_heap_state pw_heap;

PW_INLINE size_t pw_block_index(const pw_block *block) { return (size_t)(block - pw_heap.blocks); }
PW_INLINE size_t pw_block_start(const pw_block *block) { return pw_block_index(block) * PW_BLOCK_WORDS; }
PW_INLINE size_t pw_blocks_for(size_t words) { return (words - 1) / PW_BLOCK_WORDS + 1; }

/* ---- gc_blocks.c ---- */

void pw_heap_reserve(size_t bytes);
/* Takes the lowest `count` adjacent free blocks. Null when there are none. */
pw_block *pw_take_blocks(size_t count);
void pw_free_blocks(pw_block *first, size_t count);
/* How far the heap is from its limit. */
size_t pw_free_block_words(void);
/* Gives the system the free blocks beyond the lowest `spare_words`. */
void pw_release_blocks(size_t spare_words);

/* ---- gc_allocate.c ---- */

/* Frees what the size classes have claimed but not allocated. */
void pw_close_runs(void);
/* Offers the free cells of a block to its size class. */
void pw_reuse_block(pw_block *block);
void pw_forget_reusable_blocks(void);

/* ---- gc_mark.c ---- */

/* Marks what any of these words points into. pw_mark_reachable completes the work. */
void pw_mark_words(const pw_word *start, const pw_word *end);
void pw_mark_reachable(void);
/* Dirties the cards of the cells that these words point into. */
void pw_rescan_cells_of(const pw_word *start, const pw_word *end);

/* ---- gc_roots.c ---- */

/* Marks all that the program can reach. Returns how many words of roots it read. */
size_t pw_mark_from_roots(const pw_program *program);

/* ---- gc_sweep.c ---- */

void pw_whiten_all(void);
/* With `poison`, freed cells are overwritten, so that a wrong use of one shows. */
void pw_sweep(bool major, bool poison);

/* ---- gc_collect.c ---- */

typedef struct {
    size_t nursery_words;   /* to allocate between collections */
    size_t stress_interval; /* as in pw_settings */
} pw_gc_pace;

extern pw_gc_pace pw_pace;

/* The collector may choose a major collection even when not asked for one. */
void pw_collect(bool major);

#endif
