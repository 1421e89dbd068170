/* The one interface between generated code and the Pawns runtime.
 *
 * Each inline function is a few loads, stores and calls of exported symbols.
 * Its comment gives the sequence, for back ends that do not read C. Every
 * field of every structure here is 8 bytes wide. */
#ifndef PW_RUNTIME_H
#define PW_RUNTIME_H

#include <stddef.h>
#include <stdint.h>

#define PW_INLINE static inline __attribute__((always_inline, unused))
#define PW_FAILS __attribute__((noreturn, cold))
#define PW_UNLIKELY(condition) __builtin_expect(!!(condition), 0)

/* ---- Values ----
 *
 * Int       any word, untagged
 * constant  a small integer: (), False, Nil and Nothing are 0, True is 1
 * cell      the address of its fields, with no header, plus a tag below 8
 * Ref       the address of any word, which keeps the whole cell alive
 * Array     the address of its size; the elements follow
 * String    the address of bytes that end in NUL and may contain it; the word
 *           before them is their number, not counting the last NUL */

/* Every value and every heap word. Unsigned, so that arithmetic wraps. */
typedef uint64_t pw_word;
/* A word read as a signed Int, to compare, divide or print it. */
typedef int64_t pw_int;

#define PW_TAG_MASK 7

/* Word `index` of the untagged `cell`, to read or to initialise. */
#define PW_FIELD(cell, index) (((pw_word *)(cell))[index])

/* A static string:  static const PW_STRING(2) hi = {2, "hi"};
 * Its value is (pw_word)hi.bytes. */
#define PW_STRING(size) struct { pw_word length; char bytes[(size) + 1]; }

PW_INLINE pw_word pw_string_length(pw_word string) { return PW_FIELD(string, -1); }

/* ---- Allocation ----
 *
 * Any call that allocates may collect. Cells never move. */

/* Cells of 1 to PW_SMALL_WORDS words are allocated inline. */
#define PW_SMALL_WORDS 16
/* One test of the limit serves at most this many cells. */
#define PW_MERGED_CELLS 4

/* The size class of small cells that may hold pointers, and of those that
 * never do and so are not scanned. */
#define PW_SCANNED(words) (2 * (words))
#define PW_ATOMIC(words) (2 * (words) + 1)

/* The free cells that a size class is bumping through. */
typedef struct { char *cursor, *limit; } pw_free_run;
extern pw_free_run pw_free_runs[];

/* Allocates `count` small cells, wherever there is room, and returns the first.
 * The first word of each but the last holds the address of the next. */
pw_word pw_refill(pw_word size_class, pw_word count);

/* Allocates a small cell:
 *
 *     cell = pw_free_runs[size_class].cursor
 *     end = cell + size_class / 2 * 8
 *     if end > pw_free_runs[size_class].limit:    (unsigned)
 *         cell = pw_refill(size_class, 1)
 *     else:
 *         pw_free_runs[size_class].cursor = end
 *
 * The cell holds rubbish. A field may be initialised late, with no barrier, if
 * at every collection until then a local variable points into its cell, from
 * the root stack if the program is PW_ROOTED. */
PW_INLINE pw_word pw_bump(pw_word size_class) {
    pw_free_run *run = &pw_free_runs[size_class];
    pw_word cell = (pw_word)run->cursor, end = cell + size_class / 2 * sizeof(pw_word);
    if (PW_UNLIKELY(end > (pw_word)run->limit)) return pw_refill(size_class, 1);
    run->cursor = (char *)end;
    return cell;
}

/* Where one bump takes several cells, each address must pass through this before
 * anything else allocates. It stops an optimiser from keeping one address across
 * a collection and deriving its neighbour's afterwards. In LLVM:
 *
 *     call i64 asm sideeffect "", "=r,0"(i64 value) */
PW_INLINE pw_word pw_hide(pw_word value) {
    __asm__ volatile("" : "+r"(value));
    return value;
}

/* Allocate one zeroed cell of any size. The rule on late initialisation holds
 * up to PW_LATE_WORDS words; in a larger cell, a store that follows another
 * allocation needs the barrier. */
#define PW_LATE_WORDS 1024
pw_word pw_allocate(pw_word words);
pw_word pw_allocate_atomic(pw_word words);

/* ---- Update ---- */

#define PW_CARD_SHIFT 7
#define PW_CARD_COUNT (1 << 23)
extern unsigned char pw_cards[PW_CARD_COUNT];

/* Records that a pointer was stored at `address`, which may be in the heap, in
 * a root or on the stack. Nothing may allocate between the store and this:
 *
 *     pw_cards[(address >> PW_CARD_SHIFT) & (PW_CARD_COUNT - 1)] = 1 */
PW_INLINE void pw_barrier(pw_word address) {
    pw_cards[(address >> PW_CARD_SHIFT) & (PW_CARD_COUNT - 1)] = 1;
}

/* `*ref := value`, for a value that may be a pointer. */
PW_INLINE void pw_update(pw_word ref, pw_word value) {
    PW_FIELD(ref, 0) = value;
    pw_barrier(ref);
}

/* ---- Roots ----
 *
 * The root stack grows upwards, and this is just above its last word. In a
 * program that is PW_ROOTED, the collector reads it in place of the machine's
 * stack and registers. Around each call that may collect, it must hold every
 * pointer that is needed afterwards, and the arguments of a primitive:
 *
 *     pw_root_top += 1; pw_root_top[-1] = x; f(); pw_root_top -= 1; */
extern pw_word *pw_root_top;

/* ---- Profiles ----
 *
 * Only a program that is profiled has these. Generated code counts its small
 * cells in them. While the first is n, and not 0, each call of pw_allocate and
 * its like adds one to counter n, and the size in words to the next. */
extern pw_word pw_profile_counters[];

/* ---- Start-up ---- */

/* Static words that may point into the heap: state variables, cached
 * constants, and the globals that carry arguments. */
typedef struct { pw_word *start; pw_word words; } pw_root;

/* The program has hand-written C, which has no barrier and may keep pointers in
 * its globals: every collection is full and scans the data segments. */
#define PW_HAS_C 1
/* The program keeps its pointers on the root stack. */
#define PW_ROOTED 2

typedef struct {
    const pw_root *roots; /* may be null when root_count is 0 */
    pw_word root_count;
    pw_word flags; /* 0, PW_HAS_C or PW_ROOTED */
} pw_program;

/* Sets up the runtime, calls `entry` on the Pawns stack and exits with the
 * status that it returns. Call it once, from main. */
__attribute__((noreturn)) void pw_start(const pw_program *program, int (*entry)(int, char **),
                                        int argc, char **argv);

/* ---- Failures ----
 *
 * Each flushes the output, prints one line and exits with status 1.
 * A position is "file:line:column". */

PW_FAILS void pw_fail_case(const char *position);
PW_FAILS void pw_fail_division(const char *position);
PW_FAILS void pw_fail_index(const char *position, pw_word index, pw_word size);
PW_FAILS void pw_fail_array_size(const char *position, pw_word size);
PW_FAILS void pw_fail_error(const char *position, pw_word message); /* a String */

/* ---- Primitives ----
 *
 * Those with nothing to return give (). */

pw_word pw_put_char(pw_word byte);
pw_word pw_print_string(pw_word string);
pw_word pw_print_int(pw_word number); /* adds a newline */
pw_word pw_get_char(void);            /* -1 at the end of input */
pw_word pw_read_line(void);           /* keeps the newline; empty at the end of input */
pw_word pw_read_word(void);           /* skips white space; empty at the end of input */

pw_word pw_argument_count(void);    /* not counting the program's name */
pw_word pw_argument(pw_word index); /* from 0 */
__attribute__((noreturn)) pw_word pw_exit(pw_word status);

pw_word pw_show_int(pw_word number);
pw_word pw_string_append(pw_word left, pw_word right);
pw_word pw_string_equal(pw_word left, pw_word right);
pw_word pw_string_from_bytes(const char *bytes, pw_word length);

/* The caller reports a negative size first, with pw_fail_array_size. */
pw_word pw_array_new(pw_word size, pw_word element);
pw_word pw_array_new_atomic(pw_word size, pw_word element);

#endif
