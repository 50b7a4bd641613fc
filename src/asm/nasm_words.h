// Just enough of NASM's syntax to tell what a line is.
#ifndef ASM_NASM_WORDS_H
#define ASM_NASM_WORDS_H

#include <stdbool.h>
#include <stddef.h>

// A name, a number, a quoted string or one sign. Empty at the line's end or its comment.
typedef struct NasmWord {
    const char *text;
    size_t length;
} NasmWord;

NasmWord nasm_first_word(const char *line);
NasmWord nasm_next_word(NasmWord word);
// Whether it is one of these lower-case words, which single spaces separate. Ignores its case.
bool nasm_word_is(NasmWord word, const char *choices);

// Ends the line at `*rest` with a NUL, returns it and moves on. NULL after the last.
char *nasm_take_line(char **rest);

#endif
