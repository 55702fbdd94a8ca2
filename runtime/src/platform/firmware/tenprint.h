/* Running a BASIC program, compiled with `tenprint build --emit obj`, from C. */
#ifndef TENPRINT_H
#define TENPRINT_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { TENPRINT_OUTPUT = 1, TENPRINT_ERRORS = 2 };
enum { TENPRINT_NO_KEY = -1, TENPRINT_END_OF_INPUT = -2 };
enum { TENPRINT_FOR_EVER = -1 };

struct tenprint_host {
    /* Passed to each function below. */
    void *context;
    /* Shows text, in which '\n' ends a line. `stream` is TENPRINT_OUTPUT or TENPRINT_ERRORS. */
    void (*write)(void *context, int stream, const char *bytes, size_t count);
    /* Returns the next key, without echoing it, or one of the two constants. It may wait for
       `milliseconds`, which may be TENPRINT_FOR_EVER. NULL means that there is no input. */
    int (*read)(void *context, int32_t milliseconds);
    /* A clock that never goes back. With NULL, pauses and time limits pass at once. */
    uint64_t (*milliseconds)(void *context);
    /* Memory for arrays, strings and files. It is taken at first need and kept for later runs. */
    void *heap;
    size_t heap_size;
};

/* Runs the program, and returns its status: 0 after END or STOP, 1 after an error, and 130 after
   Ctrl-C. It may be called again once it has returned, but never twice at once. */
int tenprint_run(const struct tenprint_host *host);

#ifdef __cplusplus
}
#endif

#endif
