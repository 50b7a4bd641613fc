#include "base/text_file.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/text_file_guess.h"

enum {
    CTRL_Z = 0x1A,
    ASCII_END = 0x80,
    RAW_BYTES = 0x10FE00, // in the last private-use plane
    HIGH_SURROGATE = 0xD800,
    LOW_SURROGATE = 0xDC00,
    SURROGATE_BITS = 10,
    SURROGATE_MASK = 0x3FF,
    FIRST_PAIRED = 0x10000,
};

bool text_file_is_raw_byte(uint32_t character) {
    return character >= RAW_BYTES && character <= RAW_BYTES + UINT8_MAX;
}

static uint32_t utf16_unit(const uint8_t *bytes, bool is_big_endian) {
    return (uint32_t)bytes[!is_big_endian] << 8 | bytes[is_big_endian];
}

static void read_utf16(const uint8_t *bytes, size_t size, Text *out) {
    const bool is_big_endian = bytes[0] == 0 || (bytes[0] == 0xFE && bytes[1] == 0xFF);
    for (size_t i = 0; i + 2 <= size; i += 2) {
        uint32_t character = utf16_unit(bytes + i, is_big_endian);
        const uint32_t next = i + 4 <= size ? utf16_unit(bytes + i + 2, is_big_endian) : 0;
        if (character - HIGH_SURROGATE <= SURROGATE_MASK && next - LOW_SURROGATE <= SURROGATE_MASK) {
            character = FIRST_PAIRED + ((character & SURROGATE_MASK) << SURROGATE_BITS | (next & SURROGATE_MASK));
            i += 2;
        }
        utf8_append(out, text_file_is_raw_byte(character) ? REPLACEMENT_CHARACTER : character);
    }
}

static void read_utf8(const uint8_t *bytes, size_t size, Text *out) {
    for (size_t i = 0; i < size;) {
        uint32_t character = 0;
        const size_t length = utf8_decode(bytes + i, size - i, &character);
        const bool is_malformed =
            character == REPLACEMENT_CHARACTER && (length != 3 || memcmp(bytes + i, "\xEF\xBF\xBD", 3) != 0);
        const bool is_raw = is_malformed || text_file_is_raw_byte(character);
        utf8_append(out, is_raw ? RAW_BYTES + (uint32_t)bytes[i] : character);
        i += is_raw ? 1 : length;
    }
}

typedef struct Decoded {
    uint32_t character;
    uint32_t length; // 0: not yet known
} Decoded;

// Only what encodes back to the same bytes counts as a character.
static Decoded decode_reversibly(Charset *charset, const uint8_t *bytes, size_t count) {
    uint32_t character = 0;
    const size_t length = charset != NULL ? charset_decode(charset, bytes, count, &character) : 0;
    Text back = {0};
    const bool is_reversible = length > 0 && charset_encode(charset, character, &back) && back.length == length &&
                               memcmp(back.bytes, bytes, length) == 0;
    text_free(&back);
    return is_reversible ? (Decoded){character, (uint32_t)length} : (Decoded){RAW_BYTES + (uint32_t)bytes[0], 1};
}

static void read_codepage(uint32_t codepage, const uint8_t *bytes, size_t size, Text *out) {
    Charset *charset = charset_open(codepage);
    Decoded *by_pair = alloc_zeroed((size_t)ASCII_END << 8, sizeof *by_pair);
    for (size_t i = 0; i < size;) {
        Decoded decoded = {bytes[i], 1};
        if (bytes[i] >= ASCII_END) {
            const uint8_t pair[] = {bytes[i], i + 1 < size ? bytes[i + 1] : 0};
            Decoded *known = &by_pair[(pair[0] - ASCII_END) << 8 | pair[1]];
            if (known->length == 0) {
                *known = decode_reversibly(charset, pair, sizeof pair);
            }
            decoded = *known;
        }
        utf8_append(out, decoded.character);
        i += decoded.length;
    }
    free(by_pair);
    charset_close(charset);
}

static TextEncoding to_utf8(const uint8_t *bytes, size_t size, Text *out) {
    const TextEncoding encoding = text_file_guess(bytes, size);
    switch (encoding) {
    case ENCODING_ASCII:
        text_append(out, bytes, size);
        break;
    case ENCODING_UTF16:
        read_utf16(bytes, size, out);
        break;
    case ENCODING_UTF8:
        read_utf8(bytes, size, out);
        break;
    default:
        read_codepage(encoding, bytes, size, out);
        break;
    }
    return encoding;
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

void text_file_encode(Charset *charset, const char *text, size_t length, Text *bytes) {
    for (size_t i = 0; i < length;) {
        uint32_t character = 0;
        const size_t decoded = utf8_decode((const uint8_t *)text + i, length - i, &character);
        const size_t taken = decoded > 0 ? decoded : length - i;
        if (text_file_is_raw_byte(character)) {
            text_append_char(bytes, (char)(character - RAW_BYTES));
        } else if (charset == NULL || !charset_encode(charset, character, bytes)) {
            text_append(bytes, text + i, taken);
        }
        i += taken;
    }
}
