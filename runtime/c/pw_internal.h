/* What the runtime's files share, whichever collector is linked.
 * Every source includes this first. */
#ifndef PW_INTERNAL_H
#define PW_INTERNAL_H

#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#ifdef __APPLE__
#define _XOPEN_SOURCE 700
#define _DARWIN_C_SOURCE
#endif

#include <stdbool.h>

#include "pawns_runtime.h"

#define PW_NOINLINE __attribute__((noinline))
#define PW_KB ((size_t)1 << 10)
#define PW_MB ((size_t)1 << 20)
#define PW_GB ((size_t)1 << 30)
#define PW_HUGE_PAGE (2 * PW_MB)

PW_INLINE size_t pw_min(size_t a, size_t b) { return a < b ? a : b; }
PW_INLINE size_t pw_max(size_t a, size_t b) { return a > b ? a : b; }
PW_INLINE size_t pw_round_down(size_t n, size_t unit) { return n / unit * unit; }
PW_INLINE size_t pw_round_up(size_t n, size_t unit) { return pw_round_down(n + unit - 1, unit); }

/* ---- quota.c ---- */

/* The machine's memory, or the least limit of this process's control groups.
 * `root` is the folder that holds proc and sys: "", except in a test. */
size_t pw_memory_quota(const char *root);
/* The address space that `ulimit -v` and `ulimit -d` leave after libc and the card table. */
size_t pw_address_quota(void);

/* ---- settings.c ---- */

typedef struct {
    size_t heap_bytes, stack_bytes;
    size_t stress_interval; /* allocations between collections; 0 is off */
    size_t statistics_level;
} pw_settings;

/* The settings for a process that may have this much memory. */
pw_settings pw_settings_within(size_t memory);
PW_INLINE pw_settings pw_read_settings(void) { return pw_settings_within(pw_memory_quota("")); }

/* ---- statistics.c ---- */

typedef struct {
    size_t minors, majors, allocated_words, peak_bytes;
    size_t peak_live_bytes; /* the most that a major collection has left */
    double seconds;
} pw_statistics;

/* Prints what `totals` returns when the program exits, unless the level is 0. */
void pw_report_at_exit(size_t level, pw_statistics (*totals)(void));
/* CPU seconds so far, or 0 if no report is due. */
double pw_statistics_clock(void);

/* ---- fail.c ---- */

/* Fails with a message that has no source position. */
PW_FAILS __attribute__((format(printf, 1, 2))) void pw_fail(const char *format, ...);
PW_FAILS void pw_fail_memory(void);

/* ---- output.c ---- */

void pw_flush_output(void);
/* Flushes the standard output, and fails if any of it was lost. */
void pw_finish_output(void);

/* ---- memory.c ---- */

/* Reserves zeroed memory that costs nothing until it is touched. Null on failure. */
void *pw_reserve(size_t bytes);
/* The same, between guards that fault when they are touched. All sizes are whole pages. */
void *pw_reserve_guarded(size_t below, size_t bytes, size_t above);
void pw_unreserve(void *start, size_t bytes);
/* Asks for huge pages, where the system has them. */
void pw_prefer_huge_pages(void *start, void *end);
/* Gives back the whole huge pages in a range, whose contents no longer matter. */
void pw_release(void *start, void *end);

/* ---- stack.c ---- */

/* The Pawns stack grows down from `top` to `limit`, and the root stack up from `top` to `ceiling`. */
typedef struct { pw_word *limit, *top, *ceiling; } pw_stack_bounds;
extern pw_stack_bounds pw_stack;

void pw_stack_reserve(size_t bytes);
/* Calls `body` on the Pawns stack. It must not return. */
__attribute__((noreturn)) void pw_stack_run(void (*body)(void));
/* Zeroes the frames that have returned, for a collector that reads the Pawns stack. */
void pw_stack_wipe(void);
/* Gives back the memory of both stacks that is far from use. */
void pw_stack_release(void);

PW_INLINE pw_word *pw_stack_pointer(void) {
    pw_word *pointer;
#if defined(__x86_64__)
    __asm__ volatile("mov %%rsp, %0" : "=r"(pointer) : : "memory");
#elif defined(__aarch64__)
    __asm__ volatile("mov %0, sp" : "=r"(pointer) : : "memory");
#else
#error "the Pawns runtime needs x86-64 or AArch64"
#endif
    return pointer;
}

/* ---- The collector ----
 *
 * The gc_ files, or else boehm/gc.c, supply this and the Allocation and Update parts
 * of pawns_runtime.h. No other file knows more of them. */

void pw_gc_start(const pw_program *program, const pw_settings *settings);
/* Reports whether the heap's limit has room for `bytes` that are held outside the heap.
 * To make room it may collect, and give free memory back to the system. */
bool pw_gc_make_room(size_t bytes);
/* pw_allocate_atomic for a cell of over 32 KB, which is not zeroed and so costs no memory yet. */
pw_word pw_allocate_untouched(size_t words);

/* Makes the result of pw_refill from the last `count` words of the root stack, where a
 * collection finds even the atomic cells, and takes them off. */
PW_INLINE pw_word pw_link_cells(size_t count) {
    pw_word next = 0;
    while (count-- > 0) {
        pw_word cell = *--pw_root_top;
        PW_FIELD(cell, 0) = next;
        next = cell;
    }
    return next;
}

#endif
