/* Input and output. It goes through stdio, to interleave with hand-written C's. */
#include "pw_internal.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static pw_word check_write(bool written) {
    if (!written) pw_fail("cannot write to standard output: %s", strerror(errno));
    return 0;
}

void pw_finish_output(void) {
    check_write(fflush(stdout) == 0);
    if (ferror(stdout)) pw_fail("cannot write to standard output");
}

pw_word pw_put_char(pw_word byte) { return check_write(putchar_unlocked((unsigned char)byte) != EOF); }

pw_word pw_print_string(pw_word string) {
    size_t length = pw_string_length(string);
    return check_write(fwrite((const char *)string, 1, length, stdout) == length);
}

pw_word pw_print_int(pw_word number) { return check_write(printf("%" PRId64 "\n", (pw_int)number) >= 0); }

static int next_byte(void) {
    int byte = getchar_unlocked();
    if (byte == EOF && ferror(stdin)) pw_fail("cannot read standard input: %s", strerror(errno));
    return byte;
}

pw_word pw_get_char(void) { return (pw_word)(pw_int)next_byte(); }

/* The line or word being read. */
static struct { char *bytes; size_t length, capacity; } text;

static void add_to_text(int byte) {
    if (text.length == text.capacity) {
        text.capacity = pw_max(256, 2 * text.capacity);
        text.bytes = realloc(text.bytes, text.capacity);
        if (!text.bytes) pw_fail_memory();
    }
    text.bytes[text.length++] = (char)byte;
}

static pw_word take_text(void) {
    size_t length = text.length;
    text.length = 0;
    return pw_string_from_bytes(text.bytes, length);
}

pw_word pw_read_line(void) {
    for (int byte = 0; byte != '\n' && (byte = next_byte()) != EOF;) add_to_text(byte);
    return take_text();
}

pw_word pw_read_word(void) {
    int byte = next_byte();
    while (isspace(byte)) byte = next_byte();
    for (; byte != EOF && !isspace(byte); byte = next_byte()) add_to_text(byte);
    ungetc(byte, stdin);
    return take_text();
}
