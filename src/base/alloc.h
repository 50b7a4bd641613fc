// Allocation that never returns NULL: with every input bounded, running out of memory ends the process with status 125.
#ifndef BASE_ALLOC_H
#define BASE_ALLOC_H

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

void *alloc_zeroed(size_t count, size_t size) __attribute__((returns_nonnull));
void *alloc_resize(void *block, size_t count, size_t size) __attribute__((returns_nonnull));
char *alloc_string(const char *string) __attribute__((returns_nonnull));
char *alloc_substring(const char *start, size_t length) __attribute__((returns_nonnull));

// A growable array, empty when zeroed. Free `items` when done.
#define ARRAY(Type)                                                                                                    \
    struct {                                                                                                           \
        Type *items; /* NOLINT(bugprone-macro-parentheses) */                                                          \
        size_t count;                                                                                                  \
        size_t capacity;                                                                                               \
    }

// Appends a zeroed element and gives its address, which holds until the next push.
#define ARRAY_PUSH(array)                                                                                              \
    ((array).items = alloc_room((array).items, (array).count, &(array).capacity,                                       \
                                sizeof((array).items[0])), /* NOLINT(bugprone-sizeof-expression) */                    \
     &(array).items[(array).count++])

void *alloc_room(void *items, size_t count, size_t *capacity, size_t size) __attribute__((returns_nonnull));

#endif
