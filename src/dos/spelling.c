#include "dos/spelling.h"

#include <string.h>

#include "dos/names.h"

enum { FIRST_NON_ASCII = 0x80 };

static size_t next_utf8(const char *text, uint32_t *character) {
    size_t length = utf8_decode((const uint8_t *)text, strlen(text), character);
    return length > 0 ? length : 1;
}

static size_t next_in_codepage(const Dos *dos, const char *text, uint32_t *character) {
    *character = (uint8_t)*text;
    if (*character < FIRST_NON_ASCII) {
        return 1;
    }
    size_t length = charset_decode(dos->charset, (const uint8_t *)text, strlen(text), character);
    return length > 0 ? length : 1;
}

bool spelling_is_ascii(const char *text) {
    while (*text != '\0' && (uint8_t)*text < FIRST_NON_ASCII) {
        text++;
    }
    return *text == '\0';
}

size_t spelling_step(const Dos *dos, const char *text) {
    size_t length = 0;
    while ((uint8_t)text[length] >= FIRST_NON_ASCII) {
        uint32_t character = 0;
        length += next_utf8(text + length, &character);
        if (character == REPLACEMENT_CHARACTER) {
            return next_in_codepage(dos, text, &character);
        }
    }
    return length > 0 ? length : 1;
}

void spelling_capitalize(const Dos *dos, char *text) {
    for (; *text != '\0'; text += spelling_step(dos, text)) {
        *text = dos_upper(*text);
    }
}

static uint32_t capital_of(uint32_t character) {
    static const struct {
        uint32_t first;
        uint32_t last;
        uint32_t capital; // of the first
    } SMALL_LETTERS[] = {
        {'a', 'z', 'A'},       {0xE0, 0xF6, 0xC0},    {0xF8, 0xFE, 0xD8},
        {0x3B1, 0x3C9, 0x391}, {0x430, 0x44F, 0x410}, {0x450, 0x45F, 0x400},
    };
    for (size_t i = 0; i < COUNT_OF(SMALL_LETTERS); i++) {
        if (character >= SMALL_LETTERS[i].first && character <= SMALL_LETTERS[i].last) {
            return character - SMALL_LETTERS[i].first + SMALL_LETTERS[i].capital;
        }
    }
    return character;
}

bool spelling_equals(const char *left, const char *right) {
    while (*left != '\0' && *right != '\0') {
        uint32_t ours = 0;
        uint32_t theirs = 0;
        left += next_utf8(left, &ours);
        right += next_utf8(right, &theirs);
        if (capital_of(ours) != capital_of(theirs) || ours == REPLACEMENT_CHARACTER) {
            return false;
        }
    }
    return *left == *right;
}

// Many common Chinese characters are a good two-byte sequence of UTF-8 by chance, but longer ones are seldom chance.
static bool reads_as_utf8(const Dos *dos, const char *name) {
    bool likely = !codepage_has_pairs(dos->codepage);
    while (*name != '\0') {
        uint32_t character = 0;
        size_t length = next_utf8(name, &character);
        if (character == REPLACEMENT_CHARACTER) {
            return false;
        }
        likely = likely || length > 2;
        name += length;
    }
    return likely;
}

void spelling_to_host(const Dos *dos, const char *guest_name, Text *host_name) {
    if (reads_as_utf8(dos, guest_name)) {
        text_append_string(host_name, guest_name);
        return;
    }
    for (const char *at = guest_name; *at != '\0';) {
        uint32_t character = 0;
        size_t length = next_in_codepage(dos, at, &character);
        // Bytes that mean nothing must still give different names.
        utf8_append(host_name, character != REPLACEMENT_CHARACTER ? character : cp437_glyph((uint8_t)*at));
        at += length;
    }
}

bool spelling_to_guest(const Dos *dos, const char *host_name, Text *guest_name) {
    while (*host_name != '\0') {
        uint32_t character = 0;
        host_name += next_utf8(host_name, &character);
        if (character < ' ' || character == REPLACEMENT_CHARACTER ||
            !charset_encode(dos->charset, character, guest_name)) {
            return false;
        }
    }
    return true;
}
