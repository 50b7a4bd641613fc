#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

enum { LONGEST_COMPARED_NAME = 64 };

static void reserve(Text *text, size_t extra) {
    if (text->bytes == NULL || text->length + extra >= text->capacity) {
        text->capacity = (text->length + extra) * 3 / 2 + 32;
        text->bytes = alloc_resize(text->bytes, text->capacity, 1);
    }
}

void text_append(Text *text, const void *bytes, size_t length) {
    reserve(text, length);
    if (length > 0) {
        memcpy(text->bytes + text->length, bytes, length);
    }
    text->length += length;
    text->bytes[text->length] = '\0';
}

void text_append_char(Text *text, char character) {
    text_append(text, &character, 1);
}

void text_append_string(Text *text, const char *string) {
    text_append(text, string, strlen(string));
}

void text_printf(Text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(text, format, arguments);
    va_end(arguments);
}

void text_vprintf(Text *text, const char *format, va_list arguments) {
    va_list trial;
    va_copy(trial, arguments);
    const int length = vsnprintf(NULL, 0, format, trial);
    va_end(trial);
    if (length > 0) {
        reserve(text, (size_t)length);
        vsnprintf(text->bytes + text->length, (size_t)length + 1, format, arguments);
        text->length += (size_t)length;
    }
}

void text_truncate(Text *text, size_t length) {
    if (length < text->length) {
        text->length = length;
        text->bytes[length] = '\0';
    }
}

const char *text_string(const Text *text) {
    return text->bytes != NULL ? text->bytes : "";
}

char *text_release(Text *text) {
    char *bytes = text->bytes != NULL ? text->bytes : alloc_string("");
    *text = (Text){0};
    return bytes;
}

void text_free(Text *text) {
    free(text->bytes);
    *text = (Text){0};
}

static int folded(char character) {
    return character >= 'A' && character <= 'Z' ? character - 'A' + 'a' : character;
}

bool name_starts_with(const char *name, const char *prefix) {
    for (; *prefix != '\0'; name++, prefix++) {
        if (folded(*name) != folded(*prefix)) {
            return false;
        }
    }
    return true;
}

bool name_equals(const char *left, const char *right) {
    return name_starts_with(left, right) && left[strlen(right)] == '\0';
}

bool name_ends_with(const char *name, const char *suffix) {
    const size_t length = strlen(name);
    const size_t suffix_length = strlen(suffix);
    return length >= suffix_length && name_equals(name + length - suffix_length, suffix);
}

static size_t smaller(size_t left, size_t right) {
    return left < right ? left : right;
}

// Insertions, deletions, replacements and swaps of neighbours count one each.
static size_t edit_distance(const char *left, size_t left_length, const char *right, size_t right_length) {
    size_t rows[3][LONGEST_COMPARED_NAME + 1] = {{0}};
    for (size_t j = 0; j <= right_length; j++) {
        rows[0][j] = j;
    }
    for (size_t i = 1; i <= left_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        row[0] = i;
        for (size_t j = 1; j <= right_length; j++) {
            const size_t replaced = above[j - 1] + (folded(left[i - 1]) != folded(right[j - 1]));
            row[j] = smaller(replaced, smaller(above[j], row[j - 1]) + 1);
            if (i > 1 && j > 1 && folded(left[i - 1]) == folded(right[j - 2]) &&
                folded(left[i - 2]) == folded(right[j - 1])) {
                row[j] = smaller(row[j], rows[(i + 1) % 3][j - 2] + 1);
            }
        }
    }
    return rows[left_length % 3][right_length];
}

void nearest_name_offer(NearestName *nearest, const char *candidate) {
    const size_t wanted_length = strlen(nearest->wanted);
    const size_t length = strlen(candidate);
    if (wanted_length > LONGEST_COMPARED_NAME || length > LONGEST_COMPARED_NAME || length == 0) {
        return;
    }
    const size_t distance = edit_distance(nearest->wanted, wanted_length, candidate, length);
    const size_t longer = wanted_length > length ? wanted_length : length;
    const bool close = distance <= (longer + 2) / 3 && distance < longer;
    if (close && (nearest->best == NULL || distance < nearest->distance)) {
        nearest->best = candidate;
        nearest->distance = distance;
    }
}
