/* launcher REPORT PROGRAM ARGS... runs a program, and writes to the file REPORT its
   wait status, CPU seconds and peak resident bytes.

   Linux starts a child's peak memory at the size of its parent. This parent is small,
   where pawnsc would hide any program that needs less memory than the compiler. */
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __APPLE__
enum { MAXRSS_UNIT = 1 };
#else
enum { MAXRSS_UNIT = 1024 };
#endif

static double seconds(struct timeval t) { return (double)t.tv_sec + (double)t.tv_usec / 1e6; }

/* Twins in C and OCaml may recurse as deeply as Pawns and Haskell, which make their own stacks. */
static void allow_deep_recursion(void) {
    const rlim_t wanted = (rlim_t)1 << 30;
    struct rlimit stack;
    if (getrlimit(RLIMIT_STACK, &stack) != 0 || stack.rlim_cur >= wanted) return;
    stack.rlim_cur = stack.rlim_max < wanted ? stack.rlim_max : wanted;
    setrlimit(RLIMIT_STACK, &stack);
}

static int fail(const char *what) {
    perror(what);
    return 127;
}

int main(int argc, char **argv) {
    if (argc < 3) return 2;
    allow_deep_recursion();
    pid_t child = fork();
    if (child == 0) {
        execv(argv[2], argv + 2);
        return fail(argv[2]);
    }
    int status;
    struct rusage used;
    if (child < 0 || wait4(child, &status, 0, &used) < 0) return fail(argv[2]);
    FILE *report = fopen(argv[1], "w");
    if (!report) return fail(argv[1]);
    fprintf(report, "%d %.6f %lld\n", status, seconds(used.ru_utime) + seconds(used.ru_stime),
            (long long)used.ru_maxrss * MAXRSS_UNIT);
    return fclose(report) == 0 ? 0 : fail(argv[1]);
}
