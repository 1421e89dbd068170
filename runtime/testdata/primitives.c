/* Scenarios for the primitives. The test compares what they print. */
#include <stdio.h>

#include "support.h"

static void strings(void) {
    static const PW_STRING(3) with_nul = {3, "a\0b"}, other = {3, "a\0c"};
    pw_word literal = (pw_word)with_nul.bytes, empty = pw_string_from_bytes(NULL, 0);
    CHECK(pw_string_equal(pw_string_append(empty, literal), literal) == 1);
    CHECK(pw_string_equal(literal, (pw_word)other.bytes) == 0);
    CHECK(pw_string_equal(literal, empty) == 0);
    pw_word eight = pw_show_int(12345678);
    CHECK(((const char *)eight)[8] == 0);
    pw_print_string(pw_string_append(pw_show_int((pw_word)INT64_MIN), literal));
    printf("|");
    pw_put_char(256 + 'x');
    pw_print_int((pw_word)-7);
}

static void arrays(void) {
    for (pw_word size = 0; size < 10000; size = 2 * size + 1) {
        pw_word lists = pw_array_new(size, count_to(2)), numbers = pw_array_new_atomic(size, size % 3);
        churn(10);
        CHECK(PW_FIELD(lists, 0) == size && PW_FIELD(numbers, 0) == size);
        for (pw_word i = 1; i <= size; i++) {
            check_count(PW_FIELD(lists, i), 2);
            CHECK(PW_FIELD(numbers, i) == size % 3);
        }
    }
}

static void print_field(pw_word string) {
    pw_print_string(string);
    pw_put_char('|');
}

static void input(void) {
    pw_print_int(pw_get_char());
    print_field(pw_read_word());
    for (int i = 0; i < 4; i++) print_field(pw_read_line());
    print_field(pw_read_word());
    pw_print_int(pw_get_char());
}

static void arguments(void) {
    for (pw_word i = 0; i < pw_argument_count(); i++) print_field(pw_argument(i));
    pw_exit(3);
}

const scenario primitive_scenarios[] = {
    {"strings", strings}, {"arrays", arrays}, {"input", input}, {"arguments", arguments}, {NULL, NULL},
};
