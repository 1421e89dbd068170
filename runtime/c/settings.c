/* Reads the PAWNS_ variables, and chooses limits that suit the machine. */
#include "pw_internal.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DEFAULT_STACK PW_GB
/* The root stack may grow as large as the Pawns stack. */
#define STACKS 2
/* For code, libc, buffers and the unused parts of huge pages. */
#define OTHER_BYTES (8 * PW_MB)
/* An allowance for the collector's tables and mark stack. */
#define HEAP_PER_TABLE_BYTE 7
#define SMALLEST_SIZE (64 * PW_KB)
#define LARGEST_SIZE (16384 * PW_GB)

static const char *variable(const char *name) {
    const char *text = getenv(name);
    return text && *text ? text : NULL;
}

/* Parses leading digits and returns what follows them, or null. */
static const char *parse_number(const char *text, size_t *number) {
    if (*text < '0' || *text > '9') return NULL;
    char *rest;
    errno = 0;
    *number = strtoull(text, &rest, 10);
    return errno ? NULL : rest;
}

static size_t unit_of(const char *suffix) {
    if (!*suffix) return 1;
    if (!strcasecmp(suffix, "k")) return PW_KB;
    if (!strcasecmp(suffix, "m")) return PW_MB;
    if (!strcasecmp(suffix, "g")) return PW_GB;
    return 0;
}

static size_t read_size(const char *name, size_t otherwise) {
    const char *text = variable(name);
    if (!text) return otherwise;
    size_t number = 0;
    const char *suffix = parse_number(text, &number);
    size_t unit = suffix ? unit_of(suffix) : 0;
    if (!unit || number > LARGEST_SIZE / unit || number * unit < SMALLEST_SIZE)
        pw_fail("%s must be a size from 64k to 16384g, such as 256m, not \"%s\"", name, text);
    return number * unit;
}

static size_t read_count(const char *name, size_t largest, const char *expected) {
    const char *text = variable(name);
    if (!text) return 0;
    size_t number = 0;
    const char *rest = parse_number(text, &number);
    if (!rest || *rest || number > largest)
        pw_fail("%s must be %s, not \"%s\"", name, expected, text);
    return number;
}

/* What is left of `whole` after `taken`, but at least an eighth of it. */
static size_t remainder_of(size_t whole, size_t taken) { return whole - pw_min(taken, whole / 8 * 7); }

/* The defaults fit in memory together, so that a runaway program stops with a
 * message before the system kills it. Either makes way if the other is set. */
pw_settings pw_settings_within(size_t memory) {
    size_t usable = memory - pw_min(memory / 2, OTHER_BYTES + memory / 16), space = pw_address_quota();
    size_t heap = read_size("PAWNS_HEAP_MAX", 0);
    size_t stack = pw_min(usable / 3, remainder_of(usable, heap + heap / HEAP_PER_TABLE_BYTE)) / STACKS;
    stack = read_size("PAWNS_STACK_MAX", pw_min(pw_min(DEFAULT_STACK, stack), space / 3 / STACKS));
    stack = pw_min(stack, space / 4 * 3 / STACKS);
    if (!heap) heap = remainder_of(usable, STACKS * stack) / (HEAP_PER_TABLE_BYTE + 1) * HEAP_PER_TABLE_BYTE;
    pw_settings settings = {.stack_bytes = stack, .heap_bytes = pw_min(heap, (space - STACKS * stack) / 4 * 3)};
    settings.stress_interval = read_count("PAWNS_GC_STRESS", SIZE_MAX, "a number of allocations");
    settings.statistics_level = read_count("PAWNS_GC_STATS", 2, "0, 1 or 2");
    return settings;
}
