/* Records where time and cells go. It is linked only into a program that is profiled.
 *
 * All goes straight to a file that is mapped into memory, so nothing is lost however
 * the program ends. driver/profile/record.go reads it: the counters, then a `record`. */
#include "../pw_internal.h"

#include <errno.h>
#include <fcntl.h>
#include <link.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>
#include <unwind.h>

/* pawnsc defines PW_PROFILE_WORDS, the number of counters, and PW_PROFILE_MAY_SLEEP, as 0 or 1. */
#define LARGEST_PAGE 65536
#define INTERVAL 2000000 /* nanoseconds between samples */

enum { MODULES = 64, PATH_BYTES = 1000, CALLER_BITS = 12, CALLERS = 1 << CALLER_BITS, SAMPLES = 32768, FRAMES = 31 };

/* The executable, which is first, or a shared library. */
typedef struct { pw_word bias, start, end; char path[PATH_BYTES]; } module;
/* What one call in hand-written C has allocated. */
typedef struct { pw_word address, cells, words; } caller;
/* An address inside the running instruction, then inside each call, up to a 0. */
typedef struct { pw_word nanoseconds, stack[FRAMES]; } sample;

typedef struct {
    pw_word module_count, sample_count;
    module modules[MODULES];
    caller callers[CALLERS + 1]; /* The last is for those that find no room. */
    sample samples[SAMPLES];
} record;

__attribute__((aligned(LARGEST_PAGE))) pw_word pw_profile_counters[PW_PROFILE_WORDS];
static record *out;

/* ---- Time ---- */

/* In nanoseconds of CPU time. */
static pw_word sampled_until, signalled_at, least_sample = INTERVAL / 2;
static int real_timer;

static pw_word cpu_nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (pw_word)now.tv_sec * 1000000000 + (pw_word)now.tv_nsec;
}

typedef struct { pw_word *stack; size_t depth; } walk;

static _Unwind_Reason_Code add_frame(struct _Unwind_Context *frame, void *state) {
    walk *so_far = state;
    int interrupted;
    pw_word address = _Unwind_GetIPInfo(frame, &interrupted);
    if (!so_far->depth && !interrupted) return _URC_NO_REASON; /* a frame of the handler */
    if (!address) return _URC_END_OF_STACK;
    so_far->stack[so_far->depth++] = address - !interrupted;
    return so_far->depth < FRAMES ? _URC_NO_REASON : _URC_END_OF_STACK;
}

/* Keeps every other sample, and takes half as many from now on, so that a run of any length fits. */
static void thin_samples(void) {
    for (size_t i = 0; i < SAMPLES / 2; i++) {
        pw_word both = out->samples[2 * i].nanoseconds + out->samples[2 * i + 1].nanoseconds;
        out->samples[i] = out->samples[2 * i + 1];
        out->samples[i].nanoseconds = both;
    }
    out->sample_count = SAMPLES / 2;
    least_sample *= 2;
}

static void take_sample(pw_word now) {
    if (out->sample_count == SAMPLES) thin_samples();
    sample *taken = &out->samples[out->sample_count];
    *taken = (sample){.nanoseconds = now - sampled_until};
    _Unwind_Backtrace(add_frame, &(walk){taken->stack, 0});
    sampled_until = now;
    out->sample_count++;
}

/* These make the system calls themselves, which an old libc keeps in another library. */
static bool make_timer(clockid_t clock, int *timer) {
    struct {
        union sigval value;
        int number, notify, thread, padding[11];
    } event = {.number = SIGPROF, .notify = SIGEV_THREAD_ID, .thread = (int)syscall(SYS_gettid)};
    return !syscall(SYS_timer_create, clock, &event, timer);
}

static bool set_timer(int timer, long repeat) {
    return !syscall(SYS_timer_settime, timer, 0, &(struct itimerspec){{0, repeat}, {0, INTERVAL}}, NULL);
}

/* The kernel looks at a timer of CPU time only at its own ticks, which may be 10 ms apart. So while
 * the program keeps running, each signal also sets a timer of real time, which is exact. That one
 * would cut short a sleep in hand-written C, and a program with any goes without. */
static void on_timer(int number) {
    (void)number;
    int saved = errno;
    pw_word now = cpu_nanoseconds();
    if (now - sampled_until >= least_sample) take_sample(now);
    if (!PW_PROFILE_MAY_SLEEP && now - signalled_at >= INTERVAL / 8) set_timer(real_timer, 0);
    signalled_at = now;
    errno = saved;
}

static bool start_timers(void) {
    _Unwind_Backtrace(add_frame, &(walk){NULL, 0}); /* The first call may allocate, which a handler must not. */
    struct sigaction action = {.sa_handler = on_timer, .sa_flags = SA_RESTART | SA_ONSTACK};
    sigset_t timed;
    sigemptyset(&timed);
    sigaddset(&timed, SIGPROF);
    int cpu_timer;
    sampled_until = signalled_at = cpu_nanoseconds();
    return !sigaction(SIGPROF, &action, NULL) && !sigprocmask(SIG_UNBLOCK, &timed, NULL) &&
           make_timer(CLOCK_MONOTONIC, &real_timer) && make_timer(CLOCK_THREAD_CPUTIME_ID, &cpu_timer) &&
           set_timer(cpu_timer, INTERVAL);
}

/* ---- Cells whose size generated code does not know ----
 *
 * The linker's --wrap brings the calls of the three allocators here. */

PW_INLINE caller *caller_at(pw_word address) {
    size_t first = address * 0x9e3779b97f4a7c15u >> (64 - CALLER_BITS);
    for (size_t i = 0; i < 32; i++) {
        caller *slot = &out->callers[(first + i) % CALLERS];
        if (!slot->address) slot->address = address;
        if (slot->address == address) return slot;
    }
    return &out->callers[CALLERS];
}

PW_INLINE void count_cell(pw_word words, void *return_address) {
    pw_word due = pw_profile_counters[0];
    if (words > PTRDIFF_MAX / PW_MB) return; /* No heap has room for it. */
    if (due) {
        pw_profile_counters[due]++;
        pw_profile_counters[due + 1] += words;
    } else if (out) {
        caller *from = caller_at((pw_word)return_address - 1);
        from->cells++;
        from->words += words;
    }
}

#define COUNTED(allocate)                               \
    pw_word __real_##allocate(pw_word words);           \
    pw_word __wrap_##allocate(pw_word words);           \
    pw_word __wrap_##allocate(pw_word words) {          \
        count_cell(words, __builtin_return_address(0)); \
        return __real_##allocate(words);                \
    }

COUNTED(pw_allocate)
COUNTED(pw_allocate_atomic)
COUNTED(pw_allocate_untouched)

/* ---- Start-up ---- */

static int add_module(struct dl_phdr_info *loaded, size_t size, void *unused) {
    (void)size, (void)unused;
    module *added = &out->modules[out->module_count++];
    added->bias = loaded->dlpi_addr;
    added->start = UINT64_MAX;
    for (const ElfW(Phdr) *part = loaded->dlpi_phdr; part < loaded->dlpi_phdr + loaded->dlpi_phnum; part++) {
        if (part->p_type != PT_LOAD) continue;
        added->start = pw_min(added->start, added->bias + part->p_vaddr);
        added->end = pw_max(added->end, added->bias + part->p_vaddr + part->p_memsz);
    }
    snprintf(added->path, PATH_BYTES, "%s", loaded->dlpi_name);
    return out->module_count == MODULES;
}

static bool map_file(const char *path) {
    int file = open(path, O_RDWR), access = PROT_READ | PROT_WRITE;
    size_t counters = sizeof pw_profile_counters;
    if (file < 0 || unlink(path) || ftruncate(file, (off_t)(counters + sizeof *out))) return false;
    out = mmap(NULL, sizeof *out, access, MAP_SHARED, file, (off_t)counters);
    return out != MAP_FAILED && mmap(pw_profile_counters, counters, access, MAP_SHARED | MAP_FIXED, file, 0) != MAP_FAILED &&
           !close(file);
}

__attribute__((constructor)) static void start_recording(void) {
    const char *path = getenv("PAWNS_PROFILE");
    if (!path) return;
    if (!map_file(path) || unsetenv("PAWNS_PROFILE") || !start_timers()) pw_fail("cannot record a profile: %s", strerror(errno));
    dl_iterate_phdr(add_module, NULL);
}
