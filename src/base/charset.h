// UTF-8, and the code pages in which a guest's bytes stand for text.
#ifndef BASE_CHARSET_H
#define BASE_CHARSET_H

#include <stdint.h>

#include "base/text.h"

enum { CODEPAGE_PC = 437, CODEPAGE_UTF8 = 65001, REPLACEMENT_CHARACTER = 0xFFFD, CHARSET_MAX_BYTES = 4 };

void utf8_append(Text *text, uint32_t character);
// Reads the first character and returns its length, or 0 if the bytes end within it. A malformed sequence reads as
// REPLACEMENT_CHARACTER.
size_t utf8_decode(const uint8_t *bytes, size_t count, uint32_t *character);
// The terminal columns that a character takes: 0, 1 or 2.
uint32_t unicode_width(uint32_t character);

// What a PC's screen shows for a byte, so never a control character: 01h is a face, and 00h a space.
uint32_t cp437_glyph(uint8_t byte);
// The other way round. False if the PC's font lacks the character.
bool cp437_find(uint32_t character, uint8_t *byte);
// Whether the bytes are a line and the corner that ends it. As UTF-8 they would be some rare letter.
bool cp437_is_corner(uint8_t line, uint8_t corner);

// Whether Chinese, Japanese or Korean characters take two bytes in it, as in GBK.
bool codepage_has_pairs(uint32_t codepage);

typedef struct Charset Charset;

// NULL if the host cannot convert the code page, or if it is no superset of ASCII.
Charset *charset_open(uint32_t codepage);
void charset_close(Charset *charset);
uint32_t charset_codepage(const Charset *charset);

// Like utf8_decode(), but it never gives a control character: ASCII's come as cp437_glyph() shows them.
size_t charset_decode(Charset *charset, const uint8_t *bytes, size_t count, uint32_t *character);
// Appends the character's bytes. False if the code page lacks it.
bool charset_encode(Charset *charset, uint32_t character, Text *bytes);

#endif
