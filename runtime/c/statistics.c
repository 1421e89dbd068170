/* The line that PAWNS_GC_STATS asks for, whichever collector is linked. */
#include "pw_internal.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static pw_statistics (*read_totals)(void);
static size_t detail;

static void report(void) {
    pw_statistics totals = read_totals();
    fprintf(stderr, "pawns-gc: minor=%zu major=%zu allocated_bytes=%zu gc_seconds=%.6f peak_heap_bytes=%zu",
            totals.minors, totals.majors, totals.allocated_words * sizeof(pw_word), totals.seconds, totals.peak_bytes);
    if (detail > 1) fprintf(stderr, " peak_live_bytes=%zu", totals.peak_live_bytes);
    fputc('\n', stderr);
}

void pw_report_at_exit(size_t level, pw_statistics (*totals)(void)) {
    if (level == 0) return;
    detail = level;
    read_totals = totals;
    atexit(report);
}

double pw_statistics_clock(void) {
    struct timespec now = {0};
    if (read_totals) clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}
