#include "base/text_file.h"

#include <iconv.h>
#include <string.h>

enum { CTRL_Z = 0x1A };

// False if the bytes are not in that encoding. With `skip` above 0, it passes over that many bad bytes instead.
static bool convert(const char *encoding, const uint8_t *bytes, size_t size, size_t skip, Text *out) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return false;
    }
    text_truncate(out, 0);
    char *input = (char *)bytes;
    bool valid = true;
    while (size > 0 && valid) {
        char chunk[4096];
        char *output = chunk;
        size_t room = sizeof chunk;
        iconv(converter, &input, &size, &output, &room);
        text_append(out, chunk, sizeof chunk - room);
        if (room == sizeof chunk && size > 0) {
            const size_t skipped = skip < size ? skip : size;
            valid = skip > 0;
            text_append_string(out, "\xEF\xBF\xBD");
            input += skipped;
            size -= skipped;
        }
    }
    iconv_close(converter);
    return valid;
}

// Without a BOM, UTF-16 shows as a zero in every other byte of its first characters.
static const char *utf16_order(const uint8_t *bytes, size_t size) {
    if (size >= 2 && bytes[0] + bytes[1] == 0xFF + 0xFE) {
        return bytes[0] == 0xFF ? "UTF-16LE" : "UTF-16BE";
    }
    if (size >= 4 && (bytes[0] == 0) != (bytes[1] == 0) && (bytes[0] == 0) == (bytes[2] == 0)) {
        return bytes[1] == 0 ? "UTF-16LE" : "UTF-16BE";
    }
    return NULL;
}

// An accented letter before a plain one is valid GBK too, but Chinese has mostly two high bytes to a character.
static bool looks_like_gbk(const uint8_t *bytes, size_t size) {
    size_t pairs = 0;
    size_t singles = 0;
    for (size_t i = 0; i < size; i++) {
        if (bytes[i] >= 0x80) {
            const bool paired = i + 1 < size && bytes[i] >= 0xA1 && bytes[i + 1] >= 0xA1;
            pairs += paired;
            singles += !paired;
            i += paired;
        }
    }
    return pairs > 2 * singles;
}

static TextEncoding to_utf8(const uint8_t *bytes, size_t size, Text *out) {
    const char *utf16 = utf16_order(bytes, size);
    if (utf16 != NULL) {
        convert(utf16, bytes, size, 2, out);
        return ENCODING_UTF16;
    }
    size_t plain = 0;
    while (plain < size && bytes[plain] < 0x80) {
        plain++;
    }
    if (plain == size) {
        text_append(out, bytes, size);
        return ENCODING_ASCII;
    }
    if (convert("UTF-8", bytes, size, size >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0, out)) {
        return ENCODING_UTF8;
    }
    if (looks_like_gbk(bytes, size) && convert("GBK", bytes, size, 1, out)) {
        return ENCODING_GBK;
    }
    convert("CP1252", bytes, size, 1, out);
    return ENCODING_WINDOWS_1252;
}

TextEncoding text_file_decode(const uint8_t *bytes, size_t size, Text *out) {
    Text utf8 = {0};
    const TextEncoding encoding = to_utf8(bytes, size, &utf8);
    const char *at = text_string(&utf8);
    const char *end = at + utf8.length;
    at += strncmp(at, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    for (const char *last = end; last > at && (last[-1] == CTRL_Z || strchr("\r\n", last[-1]) != NULL); last--) {
        end = last[-1] == CTRL_Z ? last - 1 : end;
    }
    while (at < end) {
        const char *carriage_return = memchr(at, '\r', (size_t)(end - at));
        const char *stop = carriage_return != NULL ? carriage_return : end;
        text_append(out, at, (size_t)(stop - at));
        at = stop + (stop < end);
        if (carriage_return != NULL && (at == end || *at != '\n')) {
            text_append_char(out, '\n');
        }
    }
    text_free(&utf8);
    return encoding;
}
