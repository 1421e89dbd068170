/* Runs the scenario that the first argument names. One whose name starts with
 * "c-" is a program with hand-written C. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support.h"

pw_word state;

void failed(const char *file, int line, const char *condition) {
    fprintf(stderr, "%s:%d: failed: %s\n", file, line, condition);
    exit(70);
}

pw_word count_to(pw_word length) {
    pw_word list = 0;
    for (; length > 0; length--) list = cons(length, list);
    return list;
}

void check_count(pw_word list, pw_word length) {
    for (pw_word i = 1; i <= length; i++, list = PW_FIELD(list, 1)) CHECK(list && PW_FIELD(list, 0) == i);
    CHECK(list == 0);
}

void churn(pw_word rounds) {
    for (pw_word i = 0; i < rounds; i++) {
        opaque(cons(0, 0));
        pw_allocate(1 + i % 5);
        pw_allocate_atomic(1 + i % 3);
    }
}

static int run_scenario(int argc, char **argv) {
    CHECK(argc > 1);
    const scenario *tables[] = {collector_scenarios, primitive_scenarios, failure_scenarios, host_scenarios};
    for (size_t i = 0; i < sizeof tables / sizeof *tables; i++)
        for (const scenario *s = tables[i]; s->name; s++)
            if (!strcmp(s->name, argv[1])) {
                s->run();
                return 0;
            }
    failed(__FILE__, __LINE__, "no such scenario");
}

int main(int argc, char **argv) {
    pw_root root = {&state, 1};
    pw_program program = {&root, 1, argc > 1 && !strncmp(argv[1], "c-", 2) ? PW_HAS_C : 0};
    pw_start(&program, run_scenario, argc, argv);
}
