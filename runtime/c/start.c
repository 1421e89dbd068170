/* Starts and ends a program, and keeps its command line. */
#include "pw_internal.h"

#include <stdlib.h>
#include <string.h>

static struct {
    int (*entry)(int, char **);
    int argc;
    char **argv;
} command;

static void run_entry(void) { exit(command.entry(command.argc, command.argv)); }

void pw_start(const pw_program *program, int (*entry)(int, char **), int argc, char **argv) {
    command.entry = entry;
    command.argc = argc;
    command.argv = argv;
    pw_settings settings = pw_read_settings();
    pw_stack_reserve(settings.stack_bytes);
    pw_gc_start(program, &settings);
    /* A handler, so that it also runs when hand-written C calls exit. */
    atexit(pw_finish_output);
    pw_stack_run(run_entry);
}

pw_word pw_exit(pw_word status) { exit((int)(status & 0xff)); }

pw_word pw_argument_count(void) { return command.argc > 0 ? (pw_word)command.argc - 1 : 0; }

pw_word pw_argument(pw_word index) {
    if (index >= pw_argument_count()) pw_fail_index(NULL, index, pw_argument_count());
    const char *argument = command.argv[1 + index];
    return pw_string_from_bytes(argument, strlen(argument));
}
