/* Run-time failures: flush the output, print one line, exit with status 1. */
#include "pw_internal.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

static void begin_line(const char *position) {
    fflush(NULL);
    if (position) fprintf(stderr, "%s: ", position);
    fputs("error: ", stderr);
}

/* Skips the exit handlers, which could print a second line. */
PW_FAILS static void end_line(void) {
    fputc('\n', stderr);
    fflush(stderr);
    _exit(1);
}

void pw_fail(const char *format, ...) {
    begin_line(NULL);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    end_line();
}

void pw_fail_memory(void) { pw_fail("out of memory (PAWNS_HEAP_MAX sets the limit)"); }

void pw_fail_case(const char *position) {
    begin_line(position);
    fputs("no case matches", stderr);
    end_line();
}

void pw_fail_division(const char *position) {
    begin_line(position);
    fputs("division by zero", stderr);
    end_line();
}

void pw_fail_index(const char *position, pw_word index, pw_word size) {
    begin_line(position);
    fprintf(stderr, "index %" PRId64 " is out of bounds for size %" PRId64, (pw_int)index, (pw_int)size);
    end_line();
}

void pw_fail_array_size(const char *position, pw_word size) {
    begin_line(position);
    fprintf(stderr, "array size %" PRId64 " is negative", (pw_int)size);
    end_line();
}

void pw_fail_error(const char *position, pw_word message) {
    begin_line(position);
    const char *bytes = (const char *)message;
    size_t length = pw_string_length(message);
    for (size_t i = 0; i < length; i++) {
        if (bytes[i] != '\n')
            fputc(bytes[i], stderr);
        else if (i + 1 < length)
            fputs("\\n", stderr);
    }
    end_line();
}
