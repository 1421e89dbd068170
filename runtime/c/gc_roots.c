/* Where marking starts: dirty cards, the program's static roots and the root
 * stack. Unless the program is rooted, also the machine's stack and registers,
 * and the data segments when there is hand-written C. */
#include "pw_gc.h"

#include <string.h>

#ifdef __APPLE__
#include <mach-o/getsect.h>
#include <mach-o/ldsyms.h>
#else
#include <link.h>
#endif

#define CARD_WORDS ((1 << PW_CARD_SHIFT) / sizeof(pw_word))
/* Addresses this many words apart share a card. */
#define CARD_PERIOD_WORDS (PW_CARD_COUNT * CARD_WORDS)
/* Clean cards are skipped this many at a time. It divides the cards of a block. */
#define CARD_GROUP 64

__attribute__((aligned(CARD_GROUP))) unsigned char pw_cards[PW_CARD_COUNT];

/* ---- Cards ---- */

/* Marks from the old words in the card that starts at `place`. */
static void mark_from_card(size_t place) {
    uint64_t old = (pw_heap.used[place / 64] & ~pw_heap.white[place / 64]) >> place % 64;
    old &= ((uint64_t)1 << CARD_WORDS) - 1;
    if (!old || pw_heap.blocks[place / PW_BLOCK_WORDS].atomic) return;
    pw_word fields[CARD_WORDS];
    for (size_t i = 0; i < CARD_WORDS; i++) fields[i] = pw_heap.words[place + i] & -(old >> i & 1);
    pw_mark_words(fields, fields + CARD_WORDS);
}

/* A bit for each dirty card of the group, which is cleaned. */
static uint64_t take_dirty_cards(unsigned char *group) {
    uint64_t eights[CARD_GROUP / 8], any = 0, dirty = 0;
    memcpy(eights, group, CARD_GROUP);
    for (size_t i = 0; i < CARD_GROUP / 8; i++) any |= eights[i];
    if (!any) return 0;
    /* The product gathers the low bits of eight bytes in its top byte. */
    for (size_t i = 0; i < CARD_GROUP / 8; i++) dirty |= eights[i] * 0x0102040810204080 >> 56 << 8 * i;
    memset(group, 0, CARD_GROUP);
    return dirty;
}

static void mark_from_cards(void) {
    size_t size = pw_heap.block_count * PW_BLOCK_WORDS;
    for (size_t group = 0; group < pw_min(size, CARD_PERIOD_WORDS); group += CARD_GROUP * CARD_WORDS) {
        size_t card = ((size_t)(pw_heap.words + group) >> PW_CARD_SHIFT) % PW_CARD_COUNT;
        for (uint64_t dirty = take_dirty_cards(&pw_cards[card]); dirty; dirty &= dirty - 1) {
            size_t place = group + (size_t)__builtin_ctzll(dirty) * CARD_WORDS;
            for (; place < size; place += CARD_PERIOD_WORDS) mark_from_card(place);
        }
    }
}

/* ---- Data segments ---- */

/* Marks from the whole words in a range of addresses, leaving out the card table. */
static size_t mark_from_segment(size_t start, size_t end) {
    size_t cards = (size_t)pw_cards;
    if (start <= cards && cards < end)
        return mark_from_segment(start, cards) + mark_from_segment(cards + PW_CARD_COUNT, end);
    pw_mark_words((pw_word *)pw_round_up(start, sizeof(pw_word)), (pw_word *)pw_round_down(end, sizeof(pw_word)));
    return (end - start) / sizeof(pw_word);
}

#ifdef __APPLE__
static size_t mark_from_data_segments(void) {
    unsigned long bytes = 0;
    size_t start = (size_t)getsegmentdata(&_mh_execute_header, "__DATA", &bytes);
    return mark_from_segment(start, start + bytes);
}
#else
static int mark_from_object(struct dl_phdr_info *object, size_t size, void *words_read) {
    (void)size;
    for (size_t i = 0; i < object->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[i];
        size_t start = object->dlpi_addr + segment->p_vaddr;
        if (segment->p_type == PT_LOAD && segment->p_flags & PF_W)
            *(size_t *)words_read += mark_from_segment(start, start + segment->p_memsz);
    }
    return 0;
}

static size_t mark_from_data_segments(void) {
    size_t words_read = 0;
    dl_iterate_phdr(mark_from_object, &words_read);
    return words_read;
}
#endif

/* ---- All roots ---- */

/* Marks from the words of a stack, and returns their number. */
static size_t mark_from_stack(const pw_program *program, const pw_word *start, const pw_word *end) {
    pw_mark_words(start, end);
    /* These cells are old from now on, but may yet be initialised with no barrier. */
    if (!(program->flags & PW_HAS_C)) pw_rescan_cells_of(start, end);
    return (size_t)(end - start);
}

size_t pw_mark_from_roots(const pw_program *program) {
    /* Saves in this frame each register that a caller may have a pointer in. */
    __builtin_unwind_init();
    const pw_word *frames = pw_stack_pointer();

    /* First, so that a major collection finds nothing old and only cleans them. */
    mark_from_cards();
    size_t words_read = mark_from_stack(program, pw_stack.top, pw_root_top);
    for (size_t i = 0; i < program->root_count; i++) {
        const pw_root *root = &program->roots[i];
        pw_mark_words(root->start, root->start + root->words);
        words_read += root->words;
    }
    if (!(program->flags & PW_ROOTED)) words_read += mark_from_stack(program, frames, pw_stack.top);
    if (program->flags & PW_HAS_C) words_read += mark_from_data_segments();
    pw_mark_reachable();
    return words_read;
}
