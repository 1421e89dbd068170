/* The Boehm-Demers-Weiser collector, in place of the gc_ files.
 *
 * Boehm frees whole objects, so a run of cells cannot be bumped through. Every
 * limit stays null, and each bump comes to pw_refill, which pops a free list. */
#include "../pw_internal.h"

#include <string.h>

#include <gc/gc.h>
#include <gc/gc_inline.h>
#include <gc/gc_mark.h>

/* Boehm's sizes are multiples of two words. Those up to LISTED_WORDS have free lists here. */
#define GRANULE_WORDS 2
#define LISTED_WORDS 64
/* Close to the bundled collector's pace: between collections, allocate 4 MB or as much as is live. */
#define SMALLEST_GROWTH (4 * PW_MB)
#define FREE_SPACE_DIVISOR 2

pw_free_run pw_free_runs[PW_ATOMIC(PW_SMALL_WORDS) + 1];
unsigned char pw_cards[PW_CARD_COUNT]; /* written by the barrier, and never read */

/* By whether the objects are atomic, then by granules. The first word is the link. */
static void *free_lists[2][LISTED_WORDS / GRANULE_WORDS + 1];
static int scanned_kind;
static bool rooted;
static GC_push_other_roots_proc push_usual_roots;
static size_t heap_limit, stress_interval, allocations_since_stress;
static pw_statistics totals;

/* ---- Roots ---- */

static void push_roots(void) {
    if (push_usual_roots) push_usual_roots();
    GC_push_all(pw_stack.top, pw_root_top);
}

static void *end_stack_at(void *address) {
    GC_set_stackbottom(NULL, &(struct GC_stack_base){.mem_base = address});
    return NULL;
}

/* Boehm always reads the machine's stack. Of a rooted program, it gets to see only its own frames. */
PW_INLINE void hide_program_frames(void) {
    if (rooted) GC_call_with_alloc_lock(end_stack_at, pw_stack_pointer());
}

/* ---- Allocation ---- */

PW_INLINE size_t granules_for(size_t words) { return (words + GRANULE_WORDS - 1) / GRANULE_WORDS; }

PW_INLINE char *pop(void **list, size_t words) {
    void **object = *list;
    *list = *object;
    *object = NULL;
    totals.allocated_words += words;
    return (char *)object;
}

PW_NOINLINE static char *allocate_slowly(size_t words, bool atomic) {
    hide_program_frames();
    if (stress_interval && ++allocations_since_stress >= stress_interval) {
        allocations_since_stress = 0;
        GC_gcollect();
    }
    if (words <= LISTED_WORDS) {
        size_t granules = granules_for(words);
        void **list = &free_lists[atomic][granules];
        if (!*list)
            GC_generic_malloc_many(granules * GRANULE_WORDS * sizeof(pw_word), atomic ? GC_I_PTRFREE : scanned_kind, list);
        if (!*list) pw_fail_memory();
        return pop(list, words);
    }
    if (words > PTRDIFF_MAX / sizeof(pw_word)) pw_fail_memory();
    char *object = (atomic ? GC_malloc_atomic : GC_malloc)(words * sizeof(pw_word));
    if (!object) pw_fail_memory();
    totals.allocated_words += words;
    return object;
}

/* One object of `words` words. It is zeroed unless it is atomic. */
PW_INLINE char *allocate(size_t words, bool atomic) {
    if (PW_UNLIKELY(words > LISTED_WORDS || stress_interval || !free_lists[atomic][granules_for(words)]))
        return allocate_slowly(words, atomic);
    return pop(&free_lists[atomic][granules_for(words)], words);
}

PW_NOINLINE static pw_word allocate_several(size_t words, bool atomic, size_t count) {
    for (size_t i = 0; i < count; i++) {
        pw_word cell = (pw_word)allocate(words, atomic);
        *pw_root_top++ = cell;
    }
    return pw_link_cells(count);
}

pw_word pw_refill(pw_word size_class, pw_word count) {
    if (count > 1) return allocate_several(size_class / 2, size_class % 2, count);
    return (pw_word)allocate(size_class / 2, size_class % 2);
}

pw_word pw_allocate(pw_word words) { return (pw_word)allocate(pw_max(1, words), false); }

pw_word pw_allocate_atomic(pw_word words) {
    char *cell = allocate(pw_max(1, words), true);
    return (pw_word)memset(cell, 0, words * sizeof(pw_word));
}

pw_word pw_allocate_untouched(size_t words) { return (pw_word)allocate(words, true); }

/* ---- Collections ---- */

bool pw_gc_make_room(size_t bytes) {
    hide_program_frames();
    if (GC_get_heap_size() + bytes > heap_limit) GC_gcollect_and_unmap();
    return GC_get_heap_size() - GC_get_free_bytes() + bytes <= heap_limit;
}

static void note_peak(void) { totals.peak_bytes = pw_max(totals.peak_bytes, GC_get_heap_size() - GC_get_free_bytes()); }

static void on_event(GC_EventType event) {
    static double started;
    if (event == GC_EVENT_START) {
        started = pw_statistics_clock();
        note_peak();
        /* The links of atomic objects are not traced, so the lists cannot outlive a collection. */
        memset(free_lists, 0, sizeof free_lists);
    } else if (event == GC_EVENT_END) {
        pw_stack_wipe();
        totals.majors++;
        totals.peak_live_bytes = pw_max(totals.peak_live_bytes, GC_get_heap_size() - GC_get_free_bytes());
        totals.seconds += pw_statistics_clock() - started;
    }
}

static pw_statistics final_statistics(void) {
    note_peak();
    return totals;
}

/* ---- Start-up ---- */

/* Boehm scans the data segments, which hold the program's roots and the globals of hand-written C. */
void pw_gc_start(const pw_program *program, const pw_settings *settings) {
    rooted = program->flags & PW_ROOTED;
    GC_set_warn_proc(GC_ignore_warn_proc);
    GC_set_all_interior_pointers(1); /* for tags, and for a Ref */
    GC_set_free_space_divisor(FREE_SPACE_DIVISOR);
    GC_set_min_bytes_allocd(SMALLEST_GROWTH);
    GC_set_max_retries(1); /* At the limit, collect before giving up. */
    GC_INIT();
    GC_set_max_heap_size(heap_limit = settings->heap_bytes);
    GC_exclude_static_roots(pw_cards, pw_cards + PW_CARD_COUNT);
    GC_exclude_static_roots(pw_free_runs, (char *)pw_free_runs + sizeof pw_free_runs);
    /* Boehm's own kind takes an object's last word for padding, and skips it. This one is scanned to the end. */
    scanned_kind = (int)GC_new_kind(GC_new_free_list(), GC_DS_LENGTH, true, true);
    GC_set_on_collection_event(on_event);
    GC_call_with_alloc_lock(end_stack_at, pw_stack.top);
    push_usual_roots = GC_get_push_other_roots();
    GC_set_push_other_roots(push_roots);
    stress_interval = settings->stress_interval;
    pw_report_at_exit(settings->statistics_level, final_statistics);
}
