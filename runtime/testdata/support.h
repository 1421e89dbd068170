/* What the test programs share. They use the runtime as generated code does. */
#ifndef SUPPORT_H
#define SUPPORT_H

#include "pawns_runtime.h"

#define NOINLINE __attribute__((noinline))
#define CHECK(condition) ((condition) ? (void)0 : failed(__FILE__, __LINE__, #condition))

typedef struct { const char *name; void (*run)(void); } scenario;

/* Each table ends with a null name. */
extern const scenario collector_scenarios[], primitive_scenarios[], failure_scenarios[], host_scenarios[];

/* A static root, as a state variable is. */
extern pw_word state;

__attribute__((noreturn)) void failed(const char *file, int line, const char *condition);

PW_INLINE pw_word cons(pw_word head, pw_word tail) {
    pw_word cell = pw_bump(PW_SCANNED(2));
    PW_FIELD(cell, 0) = head;
    PW_FIELD(cell, 1) = tail;
    return cell;
}

/* Hides a value from the optimiser, so that a call before this is not a tail call. */
PW_INLINE pw_word opaque(pw_word value) { return pw_hide(value); }

/* The list 1, 2, ..., length, and a check for it. */
pw_word count_to(pw_word length);
void check_count(pw_word list, pw_word length);

/* Allocates garbage of several sizes, overwriting whatever was wrongly freed. */
void churn(pw_word rounds);

#endif
