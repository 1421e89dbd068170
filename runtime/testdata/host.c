/* Scenarios for what surrounds a program: its input, its memory and its stack. */
#include "pw_internal.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support.h"

static const char *text_argument(pw_word index) { return (const char *)pw_argument(index); }
static size_t number_argument(pw_word index) { return strtoull(text_argument(index), NULL, 10); }

/* Only a child goes on from here. Its parent prints the most memory that it had, in KB. */
static void report_peak_memory(void) {
    if (fork() == 0) return;
    int status;
    struct rusage usage;
    CHECK(wait3(&status, 0, &usage) > 0 && WIFEXITED(status));
    printf("%ld\n", usage.ru_maxrss);
    exit(WEXITSTATUS(status));
}

static void dialogue(void) {
    pw_put_char('a');
    pw_put_char(pw_get_char());
    printf("b");
    pw_print_string(pw_read_word());
    pw_put_char((pw_word)getchar());
    pw_print_string(pw_read_line());
    pw_print_string(pw_read_line());
}

/* Ends without flushing, so it prints only what a read has flushed. */
static void filter(void) {
    while (pw_string_length(pw_read_line())) pw_put_char('.');
    _exit(0);
}

/* Takes "line" or "word", and the megabytes to keep meanwhile. The input must repeat the alphabet. */
static void long_text(void) {
    report_peak_memory();
    pw_word (*read_text)(void) = *text_argument(1) == 'l' ? pw_read_line : pw_read_word;
    state = pw_allocate_atomic(number_argument(2) * PW_MB / sizeof(pw_word));
    const char *text = (const char *)read_text();
    size_t length = pw_string_length((pw_word)text);
    for (size_t i = 0; i < length; i++) CHECK(text[i] == (char)('a' + i % 26));
    CHECK(text[length] == 0);
    pw_print_int(length);
}

static void memory_quota(void) { pw_print_int(pw_memory_quota(text_argument(1))); }

static void limits_within(void) {
    pw_settings settings = pw_settings_within(number_argument(1));
    printf("%zu %zu\n", settings.stack_bytes, settings.heap_bytes);
}

/* A list of boxes also strains the mark stack. */
NOINLINE static pw_word fill_stack_then_heap(bool boxed) {
    if (pw_stack_pointer() - pw_stack.limit > 16384) return opaque(fill_stack_then_heap(boxed));
    while (opaque(true)) state = cons(boxed ? cons(0, 0) : 0, state);
    return 0;
}

static void fill_everything(void) {
    report_peak_memory();
    while (pw_root_top < pw_stack.ceiling - 16) *pw_root_top++ = 0;
    fill_stack_then_heap(*text_argument(1) == 'b');
}

static void unprobed_frame(void) {
    volatile char frame[number_argument(1) * PW_MB];
    frame[0] = 1;
    pw_print_int((pw_word)frame[0]);
}

const scenario host_scenarios[] = {
    {"dialogue", dialogue},
    {"filter", filter},
    {"long-text", long_text},
    {"memory-quota", memory_quota},
    {"limits-within", limits_within},
    {"fill-everything", fill_everything},
    {"unprobed-frame", unprobed_frame},
    {NULL, NULL},
};
