/* Address space from the operating system. */
#include "pw_internal.h"

#include <sys/mman.h>

void *pw_reserve(size_t bytes) {
    int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;
    void *start = mmap(NULL, bytes, PROT_READ | PROT_WRITE, flags, -1, 0);
    return start == MAP_FAILED ? NULL : start;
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
