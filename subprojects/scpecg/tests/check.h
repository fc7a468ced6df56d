/* The little that the library's tests share; they may not need more than the library does. */
#pragma once

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <scpecg.h>

#define CHECK(condition) check(condition, #condition, __FILE__, __LINE__)
#define COUNT(array) (sizeof(array) / sizeof *(array))

static inline void check(bool holds, const char *text, const char *file, int line)
{
    if (holds)
        return;
    fprintf(stderr, "%s:%d: failed: %s\n", file, line, text);
    exit(1);
}

/* From 0 to `limit` - 1, the same on every machine. */
static inline int32_t random_below(uint32_t *state, uint32_t limit)
{
    *state = *state * 1664525u + 1013904223u;
    return (int32_t)((*state >> 8) % limit);
}
