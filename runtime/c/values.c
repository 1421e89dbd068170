/* The primitives that build strings and arrays. */
#include "pw_internal.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* A string of `length` NULs. */
static char *new_string(size_t length) {
    pw_word cell = pw_allocate_atomic(1 + length / sizeof(pw_word) + 1);
    PW_FIELD(cell, 0) = length;
    return (char *)&PW_FIELD(cell, 1);
}

pw_word pw_string_from_bytes(const char *bytes, pw_word length) {
    char *string = new_string(length);
    if (length) memcpy(string, bytes, length);
    return (pw_word)string;
}

pw_word pw_show_int(pw_word number) {
    char digits[sizeof "-9223372036854775808"];
    int length = snprintf(digits, sizeof digits, "%" PRId64, (pw_int)number);
    return pw_string_from_bytes(digits, (pw_word)length);
}

pw_word pw_string_append(pw_word left, pw_word right) {
    size_t left_length = pw_string_length(left), right_length = pw_string_length(right);
    char *string = new_string(left_length + right_length);
    memcpy(string, (const char *)left, left_length);
    memcpy(string + left_length, (const char *)right, right_length);
    return (pw_word)string;
}

pw_word pw_string_equal(pw_word left, pw_word right) {
    size_t length = pw_string_length(left);
    return length == pw_string_length(right) && !memcmp((const char *)left, (const char *)right, length);
}

static pw_word new_array(pw_word (*allocate)(pw_word), pw_word size, pw_word element) {
    if ((pw_int)size < 0) pw_fail_array_size(NULL, size);
    pw_word array = allocate(1 + size);
    PW_FIELD(array, 0) = size;
    if (element != 0)
        for (pw_word i = 1; i <= size; i++) PW_FIELD(array, i) = element;
    return array;
}

pw_word pw_array_new(pw_word size, pw_word element) { return new_array(pw_allocate, size, element); }

pw_word pw_array_new_atomic(pw_word size, pw_word element) {
    return new_array(pw_allocate_atomic, size, element);
}
