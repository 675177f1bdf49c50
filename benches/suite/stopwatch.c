/* stopwatch REPORT COMMAND...: runs the command, and writes its seconds and peak kilobytes to REPORT.
 *
 * Python cannot measure this itself: a child's peak memory starts at that of the process that made it.
 */
#define _DEFAULT_SOURCE
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { FAILED = 127 };

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static int fail(const char *what) {
    perror(what);
    return FAILED;
}

int main(int argc, char **argv) {
    if (argc < 3) {
        fputs("usage: stopwatch REPORT COMMAND...\n", stderr);
        return FAILED;
    }
    const double began = now();
    const pid_t child = fork();
    if (child == 0) {
        execvp(argv[2], argv + 2);
        _exit(fail(argv[2]));
    }
    int status;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) < 0) return fail("stopwatch");
    const double seconds = now() - began;

    FILE *report = fopen(argv[1], "w");
    if (report == NULL) return fail(argv[1]);
    fprintf(report, "%f %ld\n", seconds, usage.ru_maxrss);
    if (fclose(report) != 0) return fail(argv[1]);
    return WIFEXITED(status) ? WEXITSTATUS(status) : FAILED;
}
