#include "base/alloc.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *checked(void *block) {
    if (block == NULL) {
        fputs("lab86: error: out of memory\n", stderr);
        exit(125);
    }
    return block;
}

void *alloc_zeroed(size_t count, size_t size) {
    return checked(calloc(count > 0 ? count : 1, size > 0 ? size : 1));
}

void *alloc_resize(void *block, size_t count, size_t size) {
    if (size != 0 && count > SIZE_MAX / size) {
        return checked(NULL);
    }
    const size_t bytes = count * size;
    return checked(realloc(block, bytes > 0 ? bytes : 1));
}

char *alloc_string(const char *string) {
    return alloc_substring(string, strlen(string));
}

char *alloc_substring(const char *start, size_t length) {
    char *copy = alloc_zeroed(length + 1, 1);
    if (length > 0) {
        memcpy(copy, start, length);
    }
    return copy;
}

void *alloc_room(void *items, size_t count, size_t *capacity, size_t size) {
    if (count >= *capacity) {
        *capacity = count < 4 ? 8 : count * 2;
        items = alloc_resize(items, *capacity, size);
    }
    memset((char *)items + count * size, 0, size);
    return items;
}
