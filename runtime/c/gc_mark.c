/* Marking. A reached cell loses its white bits and waits on the mark stack, then
 * in a short queue that gives its prefetch time to arrive, and is then scanned. */
#include "pw_gc.h"

#include <stdlib.h>

/* A longer cell is scanned in pieces, to bound what one step can push. */
#define PIECE_WORDS ((size_t)255)
#define QUEUE_LENGTH 16
/* A queue shorter than this is a sign of lists, rather than trees. */
#define FEW_WAITING 3
/* Roots are followed up once this many cells are waiting. */
#define WAITING_LIMIT 4096

/* Heap words to scan. One word, since a pair is slow to store and load again at once. */
typedef struct { size_t packed; } span;

PW_INLINE span make_span(size_t start, size_t size) { return (span){start * (PIECE_WORDS + 1) + size}; }
PW_INLINE size_t span_start(span words) { return words.packed / (PIECE_WORDS + 1); }
PW_INLINE size_t span_size(span words) { return words.packed % (PIECE_WORDS + 1); }

/* Below `limit` there is room to push one span for each word of a piece. */
static struct { span *bottom, *top, *limit; } waiting;

/* A copy of what marking reads, which the C compiler can keep in registers. */
typedef struct {
    const pw_word *words;
    size_t size;
    uint64_t *white;
    const pw_block *blocks;
} heap_view;

PW_INLINE heap_view view_heap(void) {
    return (heap_view){pw_heap.words, pw_heap.block_count * PW_BLOCK_WORDS, pw_heap.white, pw_heap.blocks};
}

/* At least heap->size when `pointer` is not into the heap. */
PW_INLINE size_t place_of(const heap_view *heap, pw_word pointer) {
    return (pointer - (pw_word)heap->words) / sizeof(pw_word);
}

/* The first word of the cell that holds word `place` of `block`. */
PW_INLINE size_t cell_start(const pw_block *block, size_t place) {
    size_t index = place % PW_BLOCK_WORDS * block->reciprocal >> PW_RECIPROCAL_SHIFT;
    return block->first * PW_BLOCK_WORDS + index * block->cell_words;
}

PW_NOINLINE static span *grow_stack(span *top) {
    size_t height = (size_t)(top - waiting.bottom), capacity = 2 * (height + WAITING_LIMIT);
    if (!(waiting.bottom = realloc(waiting.bottom, capacity * sizeof(span)))) pw_fail_memory();
    waiting.limit = waiting.bottom + capacity - (PIECE_WORDS + 1);
    return waiting.bottom + height;
}

/* The general case of marking one cell: its bits lie in several words of the bitmap. */
PW_NOINLINE static span *mark_wide_cell(size_t start, const pw_block *block, span *top) {
    size_t end = start + block->cell_words;
    pw_fill_bits(pw_heap.white, start, end, false);
    for (; start < end && !block->atomic; start += PIECE_WORDS) {
        *top++ = make_span(start, pw_min(PIECE_WORDS, end - start));
        if (top >= waiting.limit) top = grow_stack(top);
    }
    return top;
}

/* Marks and pushes the cells that at most one piece of words point into. It goes
 * backwards, so that a list's element is done before its tail and the stack stays low. */
PW_INLINE span *scan(const heap_view *heap, const pw_word *words, size_t count, span *top) {
    if (PW_UNLIKELY(top >= waiting.limit)) top = grow_stack(top);
    while (count > 0) {
        size_t place = place_of(heap, words[--count]);
        if (place >= heap->size || !pw_bit(heap->white, place)) continue;
        const pw_block *block = &heap->blocks[place / PW_BLOCK_WORDS];
        size_t start = cell_start(block, place), size = block->cell_words;
        if (PW_UNLIKELY(start % 64 + size > 64)) {
            top = mark_wide_cell(start, block, top);
            continue;
        }
        heap->white[place / 64] &= ~(PW_ALL_BITS >> (64 - size) << start % 64);
        if (block->atomic) continue;
        /* Most pointers are to a cell's first word. As a branch, which the assembly
         * keeps it, this lets the processor run down a list without waiting for `start`. */
        size_t offset = place - start;
        __asm__("" : "+r"(offset));
        if (PW_UNLIKELY(offset)) __asm__ volatile("" : "=r"(place) : "0"(start));
        *top++ = make_span(place, size);
    }
    return top;
}

/* The cells of a list often lie side by side, in one direction or the other. This
 * marks those that follow `cell` so, without waiting for each address to load,
 * and returns them all as one span. */
PW_INLINE span take_neighbours(const heap_view *heap, span cell) {
    size_t start = span_start(cell), size = span_size(cell), block = start / PW_BLOCK_WORDS;
    const pw_word *links = heap->words + size - 1;
    size_t step = place_of(heap, links[start]) - start, at = start, total = size;
    if ((step != size && step != -size) || heap->blocks[block].cell_words != size) return cell;
    for (; total + size <= PIECE_WORDS; at += step, total += size) {
        size_t next = at + step;
        if (place_of(heap, links[at]) != next || next / PW_BLOCK_WORDS != block || !pw_bit(heap->white, next)) break;
    }
    start = pw_min(start, at);
    pw_fill_bits(heap->white, start, start + total, false);
    return make_span(start, total);
}

void pw_mark_reachable(void) {
    heap_view heap = view_heap();
    span queue[QUEUE_LENGTH], *top = waiting.top;
    for (size_t entered = 0, left = 0;;) {
        while (top > waiting.bottom && entered - left < QUEUE_LENGTH) {
            __builtin_prefetch(heap.words + span_start(*--top));
            queue[entered++ % QUEUE_LENGTH] = *top;
        }
        if (entered == left) break;
        span next = queue[left++ % QUEUE_LENGTH];
        if (entered - left < FEW_WAITING) next = take_neighbours(&heap, next);
        top = scan(&heap, heap.words + span_start(next), span_size(next), top);
    }
    waiting.top = top;
}

void pw_mark_words(const pw_word *start, const pw_word *end) {
    heap_view heap = view_heap();
    for (size_t count; start < end; start += count) {
        count = pw_min(PIECE_WORDS, (size_t)(end - start));
        waiting.top = scan(&heap, start, count, waiting.top);
        if (waiting.top - waiting.bottom > WAITING_LIMIT) pw_mark_reachable();
    }
}

void pw_rescan_cells_of(const pw_word *start, const pw_word *end) {
    heap_view heap = view_heap();
    for (; start < end; start++) {
        size_t place = place_of(&heap, *start);
        if (place >= heap.size) continue;
        const pw_block *block = &heap.blocks[place / PW_BLOCK_WORDS];
        if (block->kind != PW_BLOCK_CELLS || block->atomic || block->cell_words > PW_LATE_WORDS) continue;
        pw_word cell = (pw_word)(heap.words + cell_start(block, place));
        pw_word last = cell + block->cell_words * sizeof(pw_word) - 1;
        for (; cell < last; cell += 1 << PW_CARD_SHIFT) pw_barrier(cell);
        pw_barrier(last);
    }
}
