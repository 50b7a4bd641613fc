// Finds the words, strings and comment of a line. Punctuation pasted from slides counts as its ASCII twin.
#ifndef ASM_PREPROCESSOR_SCAN_H
#define ASM_PREPROCESSOR_SCAN_H

#include <stdbool.h>
#include <stddef.h>

typedef struct Slice {
    const char *start;
    const char *end;
} Slice;

static inline size_t slice_length(Slice slice) {
    return (size_t)(slice.end - slice.start);
}

static inline bool slice_is_empty(Slice slice) {
    return slice.start == slice.end;
}

Slice slice_of(const char *string);
// These two ignore letter case.
int slice_compare(Slice left, Slice right);
bool slice_is(Slice slice, const char *word);
bool slice_is_one_of(Slice slice, const char *const *words, size_t count);

// The character at `at`, with every kind of blank as ' '.
char pp_peek(const char *at);
const char *pp_step(const char *at);
const char *pp_skip_blanks(const char *at);
// Moves past blanks, `wanted` and more blanks, if `wanted` is there.
bool pp_accept(const char **at, char wanted);
// At the line's end, or its comment.
bool pp_at_end(const char *at);

bool pp_is_digit(char character);
bool pp_is_quote(const char *at);
bool pp_is_name_part(const char *at);
// The name or number at `at`; empty if there is none.
Slice pp_word(const char *at);
// Moves past the string that opens at `at`. One that is never closed takes the rest of the line.
const char *pp_skip_string(const char *at);
// Moves past one character of a <text>, a character after !, or a string that is closed.
const char *pp_step_in_literal(const char *at);
// Moves past the <text> that opens at `at`; NULL if it is never closed.
const char *pp_skip_literal(const char *at);
// From `at` to the comment, without blanks at either end.
Slice pp_code(const char *at);
// The same, but only as far as the first comma outside strings.
Slice pp_operand(const char *at);

#endif
