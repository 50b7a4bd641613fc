// A text file as an editor saved it, turned into UTF-8 with '\n' line ends.
#ifndef BASE_TEXT_FILE_H
#define BASE_TEXT_FILE_H

#include <stdint.h>

#include "base/text.h"

enum { TEXT_FILE_LIMIT = 16 << 20 };

// Windows code page numbers.
typedef enum TextEncoding {
    ENCODING_ASCII = 0,
    ENCODING_GBK = 936,
    ENCODING_UTF16 = 1200,
    ENCODING_WINDOWS_1252 = 1252,
    ENCODING_UTF8 = 65001,
} TextEncoding;

// Reads a BOM, UTF-16 with or without one, UTF-8, GBK or Windows-1252; CR LF or CR; and stops at a final Ctrl-Z.
// Appends to `out` and tells which encoding it found.
TextEncoding text_file_decode(const uint8_t *bytes, size_t size, Text *out);

#endif
