#include "frontend/key_decoder.h"

#include <string.h>

#include "base/alloc.h"

enum { ESCAPE = 0x1B, DELETE = 0x7F, FIRST_FINAL = 0x40, LAST_FINAL = 0x7E, LARGEST_PARAMETER = 999 };
enum { BYTE_ORDER_MARK = 0xFEFF };
// xterm sends one more than the sum of these.
enum { MODIFIER_SHIFT = 1, MODIFIER_ALT = 2, MODIFIER_CONTROL = 4 };
enum { SCAN_CONTROL_2 = 0x03, SCAN_BACKSPACE = 0x0E };

// ESC [ or ESC O, then either its `letter`, or one of its `numbers` and '~'. The codes are INT 16h's.
typedef struct SpecialKey {
    char letter;
    uint8_t numbers[2];
    uint8_t plain;
    uint8_t shift;
    uint8_t control;
    uint8_t alt;
} SpecialKey;

static const SpecialKey special_keys[] = {
    {'A', {0}, 0x48, 0x48, 0x8D, 0x98},    // up
    {'B', {0}, 0x50, 0x50, 0x91, 0xA0},    // down
    {'C', {0}, 0x4D, 0x4D, 0x74, 0x9D},    // right
    {'D', {0}, 0x4B, 0x4B, 0x73, 0x9B},    // left
    {'H', {1, 7}, 0x47, 0x47, 0x77, 0x97}, // Home
    {'F', {4, 8}, 0x4F, 0x4F, 0x75, 0x9F}, // End
    {0, {2}, 0x52, 0x52, 0x92, 0xA2},      // Insert
    {0, {3}, 0x53, 0x53, 0x93, 0xA3},      // Delete
    {0, {5}, 0x49, 0x49, 0x84, 0x99},      // Page Up
    {0, {6}, 0x51, 0x51, 0x76, 0xA1},      // Page Down
    {'Z', {0}, 0x0F, 0x0F, 0x94, 0xA5},    // Shift-Tab
    {'P', {11}, 0x3B, 0x54, 0x5E, 0x68},   // F1
    {'Q', {12}, 0x3C, 0x55, 0x5F, 0x69},   // F2
    {'R', {13}, 0x3D, 0x56, 0x60, 0x6A},   // F3
    {'S', {14}, 0x3E, 0x57, 0x61, 0x6B},   // F4
    {0, {15}, 0x3F, 0x58, 0x62, 0x6C},     // F5
    {0, {17}, 0x40, 0x59, 0x63, 0x6D},     // F6
    {0, {18}, 0x41, 0x5A, 0x64, 0x6E},     // F7
    {0, {19}, 0x42, 0x5B, 0x65, 0x6F},     // F8
    {0, {20}, 0x43, 0x5C, 0x66, 0x70},     // F9
    {0, {21}, 0x44, 0x5D, 0x67, 0x71},     // F10
    {0, {23}, 0x85, 0x87, 0x89, 0x8B},     // F11
    {0, {24}, 0x86, 0x88, 0x8A, 0x8C},     // F12
};

static void put_extended(Text *keys, uint8_t code) {
    const uint8_t key[] = {0, code};
    text_append(keys, key, sizeof key);
}

// 0 if Alt and this character make no key.
static uint8_t alt_code(uint8_t byte) {
    static const struct {
        const char *row;
        uint8_t first;
    } rows[] = {{"qwertyuiop", 0x10}, {"asdfghjkl", 0x1E}, {"zxcvbnm", 0x2C}, {"1234567890-=", 0x78}};
    const int letter = byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte;
    for (size_t i = 0; i < COUNT_OF(rows) && byte != 0; i++) {
        const char *found = strchr(rows[i].row, letter);
        if (found != NULL) {
            return (uint8_t)(rows[i].first + (found - rows[i].row));
        }
    }
    return byte == DELETE ? SCAN_BACKSPACE : 0;
}

// A sequence that is no PC key gives nothing.
static void put_special(uint8_t final, uint32_t number, uint32_t modifiers, Text *keys) {
    for (size_t i = 0; i < COUNT_OF(special_keys); i++) {
        const SpecialKey *key = &special_keys[i];
        const bool has_number = number != 0 && (key->numbers[0] == number || key->numbers[1] == number);
        if (final == '~' ? has_number : key->letter == (char) final) {
            put_extended(keys, (modifiers & MODIFIER_ALT) != 0       ? key->alt
                               : (modifiers & MODIFIER_CONTROL) != 0 ? key->control
                               : (modifiers & MODIFIER_SHIFT) != 0   ? key->shift
                                                                     : key->plain);
            return;
        }
    }
}

// The functions named take_ return how many bytes they used, or 0 if the key is not complete.

static size_t take_sequence(const uint8_t *bytes, size_t count, Text *keys) {
    // The Linux console has its own F1 to F5: ESC [ [ A to E.
    if (count > 2 && bytes[1] == '[' && bytes[2] == '[') {
        static const uint8_t numbers[] = {11, 12, 13, 14, 15};
        if (count > 3 && bytes[3] >= 'A' && bytes[3] <= 'E') {
            put_special('~', numbers[bytes[3] - 'A'], 0, keys);
        }
        return count > 3 ? 4 : 0;
    }
    uint32_t parameters[2] = {0};
    size_t parameter = 0;
    for (size_t i = 2; i < count; i++) {
        const uint8_t byte = bytes[i];
        if (byte >= FIRST_FINAL && byte <= LAST_FINAL) {
            put_special(byte, parameters[0], parameters[1] > 0 ? parameters[1] - 1 : 0, keys);
            return i + 1;
        }
        if (byte < ' ' || byte > LAST_FINAL) {
            return i;
        }
        if (byte == ';') {
            parameter++;
        } else if (byte >= '0' && byte <= '9' && parameter < COUNT_OF(parameters) &&
                   parameters[parameter] <= LARGEST_PARAMETER) {
            parameters[parameter] = parameters[parameter] * 10 + (uint32_t)(byte - '0');
        }
    }
    return count == KEY_SEQUENCE_CAPACITY ? count : 0;
}

static size_t take_escape(const uint8_t *bytes, size_t count, bool is_all, Text *keys) {
    if (count == 1 && !is_all) {
        return 0;
    }
    if (count > 1 && (bytes[1] == '[' || bytes[1] == 'O') && !(is_all && count == 2)) {
        const size_t length = take_sequence(bytes, count, keys);
        return length == 0 && is_all ? count : length;
    }
    if (count > 1 && alt_code(bytes[1]) != 0) {
        put_extended(keys, alt_code(bytes[1]));
        return 2;
    }
    text_append_char(keys, ESCAPE);
    return 1;
}

// On a pipe, a NUL and the byte after it are one key, as DOS spells it.
static size_t take_nul(const KeyDecoder *decoder, bool is_all, Text *keys) {
    if (decoder->pending_count > 1) {
        put_extended(keys, decoder->pending[1]);
        return 2;
    }
    if (!decoder->from_terminal && !is_all) {
        return 0;
    }
    put_extended(keys, SCAN_CONTROL_2);
    return 1;
}

// Bytes that are not UTF-8 are typed as they are.
static size_t take_character(KeyDecoder *decoder, bool is_all, Text *keys) {
    uint32_t character = 0;
    const size_t length = utf8_decode(decoder->pending, decoder->pending_count, &character);
    if (length == 0 && !is_all) {
        return 0;
    }
    if (character == REPLACEMENT_CHARACTER) {
        text_append(keys, decoder->pending, 1);
        return 1;
    }
    if (character != BYTE_ORDER_MARK && !charset_encode(decoder->charset, character, keys)) {
        decoder->lacking = character;
        text_append_char(keys, '?');
    }
    return length;
}

static size_t take_key(KeyDecoder *decoder, bool is_all, Text *keys) {
    const uint8_t first = decoder->pending[0];
    const bool after_return = decoder->after_return;
    decoder->after_return = first == '\r';
    if (first == '\n') {
        text_append_string(keys, after_return ? "" : "\r");
        return 1;
    }
    if (first == DELETE && decoder->from_terminal) {
        text_append_char(keys, '\b');
        return 1;
    }
    if (first == ESCAPE && decoder->from_terminal) {
        return take_escape(decoder->pending, decoder->pending_count, is_all, keys);
    }
    return first == 0 ? take_nul(decoder, is_all, keys) : take_character(decoder, is_all, keys);
}

static void take_keys(KeyDecoder *decoder, bool is_all, Text *keys) {
    while (decoder->pending_count > 0) {
        const size_t length = take_key(decoder, is_all, keys);
        if (length == 0) {
            return;
        }
        decoder->pending_count -= length;
        memmove(decoder->pending, decoder->pending + length, decoder->pending_count);
    }
}

void key_decoder_put(KeyDecoder *decoder, uint8_t byte, Text *keys) {
    decoder->pending[decoder->pending_count++] = byte;
    take_keys(decoder, false, keys);
}

void key_decoder_settle(KeyDecoder *decoder, Text *keys) {
    take_keys(decoder, true, keys);
}
