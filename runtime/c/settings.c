/* Reads the PAWNS_ variables, and chooses limits that suit the machine. */
#include "pw_internal.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#define DEFAULT_STACK PW_GB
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

/* The machine's memory, or its container's if that is less. */
static size_t physical_memory(void) {
    size_t bytes = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
    FILE *file = fopen("/sys/fs/cgroup/memory.max", "r");
    if (file) {
        size_t quota;
        if (fscanf(file, "%zu", &quota) == 1) bytes = pw_min(bytes, quota);
        fclose(file);
    }
    return bytes;
}

/* What `ulimit -v` and `ulimit -d` leave after libc and the card table. */
static size_t address_space(void) {
    size_t bytes = SIZE_MAX;
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0) bytes = pw_min(bytes, limit.rlim_cur);
    if (getrlimit(RLIMIT_DATA, &limit) == 0) bytes = pw_min(bytes, limit.rlim_cur);
    return bytes - pw_min(bytes / 2, 24 * PW_MB);
}

pw_settings pw_read_settings(void) {
    size_t memory = physical_memory(), space = address_space();
    pw_settings settings;
    /* By default, stop with a message before the system kills the program. */
    settings.stack_bytes = read_size("PAWNS_STACK_MAX", pw_min(DEFAULT_STACK, pw_min(memory / 2, space / 4)));
    settings.stack_bytes = pw_min(settings.stack_bytes, space / 4 * 3);
    settings.heap_bytes = read_size("PAWNS_HEAP_MAX", memory / 4 * 3);
    settings.heap_bytes = pw_min(settings.heap_bytes, (space - settings.stack_bytes) / 4 * 3);
    settings.stress_interval = read_count("PAWNS_GC_STRESS", SIZE_MAX, "a number of allocations");
    settings.print_stats = read_count("PAWNS_GC_STATS", 1, "0 or 1");
    return settings;
}
