/* The heap's address range and its free blocks. The lowest are taken first,
 * which keeps the nursery in the cache and lets the top go back to the system. */
#include "pw_gc.h"

/* A program that allocates less than this does not pay for clearing a huge page. */
#define SMALL_PAGE_BYTES (256 * PW_KB)

pw_heap_state pw_heap;

static uint64_t *taken; /* a bit for each block */
static size_t capacity; /* in blocks */
static size_t lowest_free;

/* Reserves the heap, then its tables, in one range. */
static bool try_reserve(size_t block_count) {
    size_t heap_bytes = block_count * PW_BLOCK_BYTES, bitmap_bytes = heap_bytes / 64;
    size_t table_bytes = 2 * bitmap_bytes + block_count * sizeof(pw_block) + pw_round_up(block_count, 64) / 8;
    char *range = pw_reserve(PW_HUGE_PAGE + heap_bytes + table_bytes);
    if (!range) return false;
    char *heap = (char *)(pw_round_up((size_t)range + SMALL_PAGE_BYTES, PW_HUGE_PAGE) - SMALL_PAGE_BYTES);
    pw_prefer_huge_pages(heap, heap + heap_bytes);
    pw_heap.words = (pw_word *)heap;
    pw_heap.used = (uint64_t *)(heap + heap_bytes);
    pw_heap.white = (uint64_t *)(heap + heap_bytes + bitmap_bytes);
    pw_heap.blocks = (pw_block *)(heap + heap_bytes + 2 * bitmap_bytes);
    taken = (uint64_t *)(pw_heap.blocks + block_count);
    return true;
}

void pw_heap_reserve(size_t bytes) {
    for (capacity = bytes / PW_BLOCK_BYTES; capacity > 0; capacity /= 2)
        if (try_reserve(capacity)) return;
    pw_fail_memory();
}

pw_block *pw_take_blocks(size_t count) {
    size_t first = lowest_free = pw_find_bit(taken, lowest_free, capacity, false);
    while (count <= capacity - first) {
        size_t end = pw_find_bit(taken, first, first + count, true);
        if (end == first + count) {
            pw_fill_bits(taken, first, end, true);
            pw_heap.block_count = pw_max(pw_heap.block_count, end);
            pw_heap.blocks_in_use += count;
            pw_heap.peak_blocks = pw_max(pw_heap.peak_blocks, pw_heap.blocks_in_use);
            return &pw_heap.blocks[first];
        }
        first = pw_find_bit(taken, end, capacity, false);
    }
    return NULL;
}

void pw_free_blocks(pw_block *first, size_t count) {
    size_t index = pw_block_index(first);
    for (size_t i = 0; i < count; i++) first[i].kind = PW_BLOCK_FREE;
    pw_fill_bits(taken, index, index + count, false);
    lowest_free = pw_min(lowest_free, index);
    pw_heap.blocks_in_use -= count;
}

size_t pw_free_block_words(void) { return (capacity - pw_heap.blocks_in_use) * PW_BLOCK_WORDS; }

void pw_release_blocks(size_t spare_words) {
    size_t count = pw_heap.block_count, spare = spare_words / PW_BLOCK_WORDS;
    for (size_t start = 0, end = 0; end < count;) {
        start = pw_find_bit(taken, end, count, false);
        end = pw_find_bit(taken, start, count, true);
        size_t kept = pw_min(spare, end - start);
        spare -= kept;
        pw_release(pw_heap.words + (start + kept) * PW_BLOCK_WORDS, pw_heap.words + end * PW_BLOCK_WORDS);
        if (end == count) pw_heap.block_count = start + kept;
    }
}
