// A text file as an editor saved it, turned into UTF-8 with '\n' line ends.
#ifndef BASE_TEXT_FILE_H
#define BASE_TEXT_FILE_H

#include <stdint.h>

#include "base/charset.h"

enum { TEXT_FILE_LIMIT = 16 << 20 };

// Windows code page numbers.
typedef enum TextEncoding {
    ENCODING_ASCII = 0,
    ENCODING_PC = 437,
    ENCODING_GBK = 936,
    ENCODING_UTF16 = 1200,
    ENCODING_WINDOWS_1251 = 1251, // Cyrillic
    ENCODING_WINDOWS_1252 = 1252, // Western
    ENCODING_WINDOWS_1253 = 1253, // Greek
    ENCODING_WINDOWS_1254 = 1254, // Turkish
    ENCODING_UTF8 = 65001,
} TextEncoding;

// Reads any of these, with or without a BOM; CR LF or CR; and stops at a final Ctrl-Z. Appends to `out` and tells which
// encoding it found. A byte that is no character there becomes a private-use character that stands for it.
TextEncoding text_file_decode(const uint8_t *bytes, size_t size, Text *out);
bool text_file_is_raw_byte(uint32_t character);

// Appends the bytes that a piece of decoded text had in the file, even if its encoding was guessed wrongly. With a NULL
// `charset` they are UTF-8.
void text_file_encode(Charset *charset, const char *text, size_t length, Text *bytes);

#endif
