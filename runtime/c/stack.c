/* The Pawns stack and the root stack, back to back: large, committed as they are
 * touched, and with a guard at each end. */
#include "pw_internal.h"

#include <signal.h>
#include <string.h>
#include <ucontext.h>

#ifdef __APPLE__
#pragma clang diagnostic ignored "-Wdeprecated-declarations"
#endif

/* C that pawnsc compiles touches each page of a large frame. A library's may
 * not, so the guard is as wide as address space allows. It costs no memory. */
#define WIDEST_GUARD (4 * PW_GB)
/* A multiple of every page size. */
#define GRANULE (64 * PW_KB)
/* A shallow program should not pay for clearing a huge page. */
#define SHALLOW_BYTES (512 * PW_KB)
#define WIPE_CHUNK_WORDS 512
/* Room for the frames of the functions that wiping calls. */
#define WIPE_MARGIN_WORDS 64

pw_stack_bounds pw_stack;
pw_word *pw_root_top;
static size_t guard_bytes;

static void on_fault(int number, siginfo_t *fault, void *context) {
    (void)context;
    size_t limit = (size_t)pw_stack.limit, address = (size_t)fault->si_addr;
    if (address >= limit - guard_bytes && address < (size_t)pw_stack.ceiling + GRANULE)
        pw_fail("stack overflow (PAWNS_STACK_MAX sets the limit)");
    /* Any other fault ends the program as it would have without this handler. */
    signal(number, SIG_DFL);
    raise(number);
}

static void catch_overflow(void) {
    stack_t handler_stack = {.ss_sp = pw_reserve(2 * GRANULE), .ss_size = 2 * GRANULE};
    struct sigaction action = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    if (!handler_stack.ss_sp || sigaltstack(&handler_stack, NULL) || sigaction(SIGSEGV, &action, NULL) ||
        sigaction(SIGBUS, &action, NULL))
        pw_fail("cannot watch for stack overflow");
}

void pw_stack_reserve(size_t bytes) {
    size_t space = pw_address_quota();
    guard_bytes = pw_min(WIDEST_GUARD, (space - pw_min(space, 2 * bytes)) / 16);
    char *limit;
    for (;; bytes /= 2, guard_bytes /= 2) {
        if (bytes < GRANULE) pw_fail_memory();
        bytes = pw_round_up(bytes, GRANULE);
        guard_bytes = pw_round_up(pw_max(guard_bytes, PW_MB), GRANULE);
        if ((limit = pw_reserve_guarded(guard_bytes, 2 * bytes, GRANULE))) break;
    }
    pw_prefer_huge_pages(limit, limit + bytes - SHALLOW_BYTES);
    pw_prefer_huge_pages(limit + bytes + SHALLOW_BYTES, limit + 2 * bytes);
    pw_stack = (pw_stack_bounds){(pw_word *)limit, (pw_word *)(limit + bytes), (pw_word *)(limit + 2 * bytes)};
    pw_root_top = pw_stack.top;
    catch_overflow();
}

void pw_stack_run(void (*body)(void)) {
    ucontext_t context;
    if (getcontext(&context) == 0) {
        context.uc_stack.ss_sp = pw_stack.limit;
        context.uc_stack.ss_size = (size_t)(pw_stack.top - pw_stack.limit) * sizeof(pw_word);
        context.uc_link = NULL;
        makecontext(&context, body, 0);
        setcontext(&context);
    }
    pw_fail("cannot switch to the Pawns stack");
}

static bool is_zero(const pw_word *chunk) {
    for (size_t i = 0; i < WIPE_CHUNK_WORDS; i++)
        if (chunk[i]) return false;
    return true;
}

/* A later frame inherits any word that it does not write, and the collector
 * takes that word for a root. Each frame leaves a return address, so the first
 * chunk of zeros shows how deep the stack has been since the last wipe. */
PW_NOINLINE void pw_stack_wipe(void) {
    pw_word *clean = pw_stack_pointer() - WIPE_MARGIN_WORDS;
    while (clean - pw_stack.limit >= WIPE_CHUNK_WORDS && !is_zero(clean - WIPE_CHUNK_WORDS)) {
        clean -= WIPE_CHUNK_WORDS;
        memset(clean, 0, WIPE_CHUNK_WORDS * sizeof(pw_word));
    }
}

void pw_stack_release(void) {
    pw_release(pw_stack.limit, (char *)pw_stack_pointer() - SHALLOW_BYTES);
    pw_release((char *)pw_root_top + SHALLOW_BYTES, pw_stack.ceiling);
}
