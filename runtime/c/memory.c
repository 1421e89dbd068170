/* Address space from the operating system. */
#include "pw_internal.h"

#include <sys/mman.h>

void *pw_reserve(size_t bytes) {
    int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;
    void *start = mmap(NULL, bytes, PROT_READ | PROT_WRITE, flags, -1, 0);
    return start == MAP_FAILED ? NULL : start;
}

void pw_unreserve(void *start, size_t bytes) { munmap(start, bytes); }

void *pw_reserve_guarded(size_t below, size_t bytes, size_t above) {
    /* A guard is never writable, so a system that does not overcommit does not count it. */
    char *guard = mmap(NULL, below + bytes + above, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (guard == MAP_FAILED) return NULL;
    if (mprotect(guard + below, bytes, PROT_READ | PROT_WRITE) == 0) return guard + below;
    pw_unreserve(guard, below + bytes + above);
    return NULL;
}

/* Advice only saves time or memory, so a refusal is ignored. */
static void advise_huge_pages_within(void *start, void *end, int advice) {
    size_t first = pw_round_up((size_t)start, PW_HUGE_PAGE);
    size_t last = pw_round_down((size_t)end, PW_HUGE_PAGE);
    if (first < last) madvise((void *)first, last - first, advice);
}

#ifndef MADV_HUGEPAGE
#define MADV_HUGEPAGE MADV_NORMAL
#endif

void pw_prefer_huge_pages(void *start, void *end) { advise_huge_pages_within(start, end, MADV_HUGEPAGE); }

void pw_release(void *start, void *end) { advise_huge_pages_within(start, end, MADV_DONTNEED); }
