#include "asm/nasm_words.h"

#include <ctype.h>
#include <string.h>

static bool is_name_character(char character) {
    const unsigned char byte = (unsigned char)character;
    return byte > 0x7F || isalnum(byte) || (byte != 0 && strchr("_.$#@~?%", byte) != NULL);
}

NasmWord nasm_first_word(const char *line) {
    NasmWord word = {line + strspn(line, " \t\f\v"), 0};
    const char first = word.text[0];
    if (first == '\'' || first == '"' || first == '`') {
        const char *close = strchr(word.text + 1, first);
        word.length = close != NULL ? (size_t)(close + 1 - word.text) : strlen(word.text);
        return word;
    }
    while (is_name_character(word.text[word.length])) {
        word.length++;
    }
    word.length += word.length == 0 && first != 0 && first != ';';
    return word;
}

NasmWord nasm_next_word(NasmWord word) {
    return nasm_first_word(word.text + word.length);
}

bool nasm_word_is(NasmWord word, const char *choices) {
    while (*choices != 0) {
        size_t same = 0;
        while (same < word.length && choices[same] == tolower((unsigned char)word.text[same]) && choices[same] != ' ') {
            same++;
        }
        choices += same;
        if (same == word.length && (*choices == ' ' || *choices == 0)) {
            return true;
        }
        while (*choices != 0 && *choices++ != ' ') {
        }
    }
    return false;
}

char *nasm_take_line(char **rest) {
    char *line = *rest;
    if (line == NULL || *line == 0) {
        return NULL;
    }
    char *end = line + strcspn(line, "\n");
    *rest = end + (*end != 0);
    *end = 0;
    return line;
}
