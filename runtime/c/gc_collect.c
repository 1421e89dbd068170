/* Runs a collection, decides when the next is due, and keeps the statistics. */
#include "pw_gc.h"

#define MB_WORDS (PW_MB / sizeof(pw_word))
#define SMALLEST_NURSERY (1 * MB_WORDS)
#define ROOMY_NURSERY (8 * MB_WORDS)
/* What old data may grow by between major collections, beyond GROWTH_PERCENT of itself. */
#define SMALLEST_GROWTH (4 * MB_WORDS)
#define GROWTH_PERCENT 125
/* Old data that has died is found even if nothing is promoted, once this many
 * times its size has been allocated. */
#define IDLE_FACTOR 256
/* Under stress, majors are as frequent as this much marking for each minor allows. */
#define STRESS_WORDS_PER_MINOR 1024

pw_gc_pace pw_pace;

static pw_program program;
static size_t major_threshold; /* of old and wasted words */
static size_t wanted_nursery;  /* going by survival alone */
static struct { size_t minors, allocated_words; } since_major;
static pw_statistics totals;

static size_t occupied_words(void) { return pw_heap.old_words + pw_heap.wasted_words; }

static size_t allowed_growth(void) { return SMALLEST_GROWTH + pw_heap.old_words / 100 * GROWTH_PERCENT; }

static bool major_is_due(void) {
    if (pw_pace.stress_interval && since_major.minors > 2 + pw_heap.old_words / STRESS_WORDS_PER_MINOR) return true;
    return program.flags & PW_HAS_C || occupied_words() >= major_threshold ||
           since_major.allocated_words / IDLE_FACTOR > SMALLEST_GROWTH + occupied_words();
}

/* A small nursery stays in the cache; a large one gives cells time to die. While
 * many survive, it may borrow the room that old data has yet to grow into. */
static void adapt_to_survival(size_t allocated, size_t survived) {
    if (survived > allocated / 64)
        wanted_nursery *= 2;
    else if (survived < allocated / 512)
        wanted_nursery -= wanted_nursery / 8;
    size_t room = pw_max(pw_heap.old_words / 4, major_threshold - pw_min(major_threshold, occupied_words()));
    size_t largest = pw_max(ROOMY_NURSERY, survived > allocated / 8 ? room : 0);
    wanted_nursery = pw_max(SMALLEST_NURSERY, pw_min(wanted_nursery, largest));
}

/* Every collection reads all roots and cards. Allocating in proportion to them
 * in between keeps the total work linear, however deep the stack. */
static size_t nursery_size(size_t root_words) {
    size_t words = program.flags & PW_HAS_C ? allowed_growth() : wanted_nursery;
    return pw_max(words, pw_max(root_words, pw_heap.block_count * PW_BLOCK_WORDS / 16));
}

void pw_collect(bool major) {
    double started = pw_statistics_clock();
    pw_close_runs();
    size_t allocated = pw_heap.young_words, old_before = pw_heap.old_words;
    totals.allocated_words += allocated;
    since_major.allocated_words += allocated;

    major = major || major_is_due();
    if (major) pw_whiten_all();
    size_t root_words = pw_mark_from_roots(&program);
    pw_sweep(major, pw_pace.stress_interval != 0);

    if (major) {
        totals.majors++;
        totals.peak_live_bytes = pw_max(totals.peak_live_bytes, pw_heap.old_words * sizeof(pw_word));
        since_major.minors = since_major.allocated_words = 0;
        major_threshold = occupied_words() + allowed_growth();
    } else {
        totals.minors++;
        since_major.minors++;
        adapt_to_survival(allocated, pw_heap.old_words - old_before);
    }
    pw_pace.nursery_words = nursery_size(root_words);
    /* Twice what the next cycle needs stays, since taking pages back is slow. */
    if (major) pw_release_blocks(2 * (allowed_growth() + pw_pace.nursery_words));
    if (!(program.flags & PW_ROOTED)) pw_stack_wipe();
    if (major) pw_stack_release();
    totals.seconds += pw_statistics_clock() - started;
}

bool pw_gc_make_room(size_t bytes) {
    size_t words = bytes / sizeof(pw_word);
    if (pw_free_block_words() < words) pw_collect(true);
    if (pw_free_block_words() < words) return false;
    pw_release_blocks(pw_free_block_words() - words);
    return true;
}

static pw_statistics final_statistics(void) {
    pw_close_runs();
    totals.allocated_words += pw_heap.young_words;
    totals.peak_bytes = pw_heap.peak_blocks * PW_BLOCK_BYTES;
    return totals;
}

void pw_gc_start(const pw_program *description, const pw_settings *settings) {
    program = *description;
    pw_heap_reserve(settings->heap_bytes);
    major_threshold = allowed_growth();
    wanted_nursery = SMALLEST_NURSERY;
    pw_pace = (pw_gc_pace){nursery_size(0), settings->stress_interval};
    pw_report_at_exit(settings->statistics_level, final_statistics);
}
