#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Every value is one word, and C for Pawns converts freely between their types. */
#pragma GCC diagnostic ignored "-Wpragmas"
#ifdef __clang__
#pragma GCC diagnostic ignored "-Wunknown-warning-option"
#pragma GCC diagnostic ignored "-Wmain-return-type"
#pragma GCC diagnostic ignored "-Wvoid-pointer-to-int-cast"
#pragma GCC diagnostic ignored "-Wdeprecated-non-prototype"
#pragma GCC diagnostic warning "-Wreturn-type"
#endif
#pragma GCC diagnostic ignored "-Wint-conversion"
#pragma GCC diagnostic ignored "-Wincompatible-pointer-types"
#pragma GCC diagnostic ignored "-Wdiscarded-qualifiers"
#pragma GCC diagnostic ignored "-Wpointer-to-int-cast"
#pragma GCC diagnostic ignored "-Wint-to-pointer-cast"
#pragma GCC diagnostic ignored "-Wswitch-unreachable"
#pragma GCC diagnostic ignored "-Wbuiltin-declaration-mismatch"
#pragma GCC diagnostic warning "-Wreturn-mismatch"
#pragma GCC diagnostic warning "-Wimplicit-int"
#pragma GCC diagnostic warning "-Wimplicit-function-declaration"
#undef linux
#undef unix

#define PAWNS_UNUSED __attribute__((__unused__))
#define PAWNS_INLINE static __inline__ PAWNS_UNUSED
#define PAWNS_QUOTE(text) #text
#define PAWNS_SYMBOL(prefix, name) __asm__(PAWNS_QUOTE(prefix) name)
typedef uint64_t PAWNS_word;
typedef PAWNS_word __attribute__((__may_alias__)) PAWNS_field;
#define PAWNS_AT(value, offset) ((PAWNS_field *)((PAWNS_word)(value) + (offset)))

typedef void *_void_ptr;
typedef void (*_func_ptr)(void *);
typedef struct PAWNS_closure *_closure;
typedef char *adt_string;
typedef intptr_t adt_int, adt_char;
typedef uintptr_t adt_uint;

PAWNS_word pw_allocate(PAWNS_word);
PAWNS_word pw_allocate_atomic(PAWNS_word);
PAWNS_word pw_string_from_bytes(const char *, PAWNS_word);

/* Zeroed memory from the collector. There is room for a pointer just past the end. */
#define PAWNS_WORDS(bytes) (((size_t)(bytes) / 16 + 1) * 2)
#define GC_MALLOC(bytes) ((void *)pw_allocate(PAWNS_WORDS(bytes)))
#define GC_MALLOC_ATOMIC(bytes) ((void *)pw_allocate_atomic(PAWNS_WORDS(bytes)))
#define GC_NEW(type) ((type *)GC_MALLOC(sizeof(type)))
#define GC_STRDUP(text) PAWNS_string(text)
#define GC_FREE(memory) ((void)(memory))
#define GC_INIT() ((void)0)
#define GC_malloc(bytes) GC_MALLOC(bytes)
#define GC_malloc_atomic(bytes) GC_MALLOC_ATOMIC(bytes)
#define GC_free(memory) GC_FREE(memory)
#ifndef ADT_MALLOC
#define ADT_MALLOC(bytes) GC_MALLOC(bytes)
#endif
#ifndef ADT_FREE
#define ADT_FREE(memory) GC_FREE(memory)
#endif

/* A String with the bytes of a C string. */
PAWNS_INLINE char *PAWNS_string(const char *PAWNS_1) {
    return (char *)pw_string_from_bytes(PAWNS_1, PAWNS_1 ? strlen(PAWNS_1) : 0);
}

/* Mends the C string in a Just, which is a cell of one word with no tag. */
PAWNS_INLINE PAWNS_word PAWNS_maybe_string(PAWNS_word PAWNS_1) {
    if (PAWNS_1) *PAWNS_AT(PAWNS_1, 0) = (PAWNS_word)PAWNS_string((char *)*PAWNS_AT(PAWNS_1, 0));
    return PAWNS_1;
}

_void_ptr PAWNS_apply(_closure, _void_ptr);
/* The closure of a C function that has 1 to 5 parameters. */
_closure PAWNS_closure_of(_func_ptr, intptr_t);
#define _cl0(function, arity) PAWNS_closure_of((_func_ptr)(function), arity)

#ifndef PAWNS_PROBE
#define default() break; } default: {
#define end_switch() }}}
/* C's own `else (x)++;` keeps its meaning. */
#define else(...) PAWNS_FIRST(__VA_OPT__(else (__VA_ARGS__),) } else {,)
#define PAWNS_FIRST(first, ...) first
#define end_if() }}
#endif
