/* Output. It goes through stdio, to interleave with hand-written C's. */
#include "pw_internal.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static pw_word check_write(bool written) {
    if (!written) pw_fail("cannot write to standard output: %s", strerror(errno));
    return 0;
}

void pw_flush_output(void) { check_write(fflush(stdout) == 0); }

void pw_finish_output(void) {
    pw_flush_output();
    if (ferror(stdout)) pw_fail("cannot write to standard output");
}

pw_word pw_put_char(pw_word byte) { return check_write(putchar_unlocked((unsigned char)byte) != EOF); }

pw_word pw_print_string(pw_word string) {
    size_t length = pw_string_length(string);
    return check_write(fwrite((const char *)string, 1, length, stdout) == length);
}

pw_word pw_print_int(pw_word number) { return check_write(printf("%" PRId64 "\n", (pw_int)number) >= 0); }
