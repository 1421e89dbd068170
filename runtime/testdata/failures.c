/* Scenarios that fail, each after printing 1, which must not be lost. */
#include "support.h"

#define POSITION "a.pawns:2:3"
#define FAILURE(name, action) static void name(void) { pw_print_int(1); action; }

NOINLINE static pw_word descend(pw_word depth) { return opaque(depth) ? opaque(descend(depth + 1)) : 0; }

static const PW_STRING(10) two_lines = {10, "100%\nsure\n"};

FAILURE(missed_case, pw_fail_case(POSITION))
FAILURE(division, pw_fail_division(POSITION))
FAILURE(bad_index, pw_fail_index(POSITION, (pw_word)-1, 4))
FAILURE(bad_size, pw_fail_array_size(POSITION, (pw_word)-5))
FAILURE(user_error, pw_fail_error(POSITION, (pw_word)two_lines.bytes))
FAILURE(endless_recursion, descend(1))
FAILURE(endless_list, check_count(count_to(INT64_MAX), INT64_MAX))
FAILURE(huge_array, pw_array_new(INT64_MAX, 0))

const scenario failure_scenarios[] = {
    {"case", missed_case},
    {"division", division},
    {"index", bad_index},
    {"size", bad_size},
    {"error", user_error},
    {"endless-recursion", endless_recursion},
    {"endless-list", endless_list},
    {"huge-array", huge_array},
    {NULL, NULL},
};
