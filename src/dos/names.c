#include "dos/names.h"

#include <stdio.h>
#include <string.h>

enum { FIRST_NON_ASCII = 0x80, UTF8_TAIL_MASK = 0xC0, UTF8_TAIL = 0x80 };

char dos_upper(char character) {
    return (char)(character >= 'a' && character <= 'z' ? character - 'a' + 'A' : character);
}

// FNV-1a.
uint32_t name_hash(uint32_t seed, const void *bytes, size_t length) {
    uint32_t hash = seed ^ 0x811C9DC5U;
    for (size_t i = 0; i < length; i++) {
        hash = (hash ^ ((const uint8_t *)bytes)[i]) * 0x01000193U;
    }
    return hash;
}

static bool ends_name(char character) {
    return (uint8_t)character <= ' ' || strchr(".\"/\\[]:|<>+=;,", character) != NULL;
}

static bool is_plain(char character) {
    return !ends_name(character) && character < 0x7F && (uint8_t)character < FIRST_NON_ASCII && character != '*' &&
           character != '?';
}

static const char *parse_field(const char *text, char *field, size_t size, bool allow_spaces) {
    memset(field, ' ', size);
    for (size_t at = 0; !ends_name(*text) || (allow_spaces && *text == ' '); text++) {
        if (*text == '*') {
            memset(field + at, '?', size - at);
            at = size;
        } else if (at < size) {
            field[at++] = dos_upper(*text);
        }
    }
    return text;
}

bool short_name_parse(const char *text, ShortName *name) {
    text = parse_field(text, name->bytes, STEM_LENGTH, true);
    text = parse_field(*text == '.' ? text + 1 : text, name->bytes + STEM_LENGTH, EXTENSION_LENGTH, true);
    return *text == '\0' && name->bytes[0] != ' ';
}

bool short_name_of_host(const char *host_name, ShortName *name) {
    for (const char *at = host_name; *at != '\0'; at++) {
        if (*at != '.' && !is_plain(*at)) {
            return false;
        }
    }
    if (!short_name_parse(host_name, name)) {
        return false;
    }
    char text[SHORT_TEXT_SIZE];
    uint8_t unit = 0;
    short_name_format(name, text);
    return name_equals(text, host_name) && short_name_device(name, &unit) == DEVICE_NONE;
}

static size_t alias_field(const char *start, const char *end, char *field, size_t size) {
    size_t length = 0;
    for (const char *at = start; at < end && length < size; at++) {
        if (*at != ' ' && *at != '.' && ((uint8_t)*at & UTF8_TAIL_MASK) != UTF8_TAIL) {
            field[length++] = (char)(is_plain(*at) ? dos_upper(*at) : '_');
        }
    }
    return length;
}

ShortName short_name_alias(const char *host_name, uint32_t number) {
    ShortName name;
    memset(name.bytes, ' ', sizeof name.bytes);
    const char *end = host_name + strlen(host_name);
    const char *dot = strrchr(host_name, '.');
    if (dot == NULL || dot == host_name) {
        dot = end;
    }
    char tail[16] = "";
    if (number != 0) {
        (void)snprintf(tail, sizeof tail, "~%u", (unsigned)number);
    }
    size_t tail_length = size_min(strlen(tail), STEM_LENGTH);
    size_t length = alias_field(host_name, dot, name.bytes, size_min(STEM_LENGTH - tail_length, STEM_LENGTH - 2));
    memcpy(name.bytes + length, tail, tail_length);
    alias_field(dot, end, name.bytes + STEM_LENGTH, EXTENSION_LENGTH);
    return name;
}

static size_t trimmed_length(const char *field, size_t size) {
    while (size > 0 && field[size - 1] == ' ') {
        size--;
    }
    return size;
}

void short_name_format(const ShortName *name, char text[SHORT_TEXT_SIZE]) {
    size_t length = trimmed_length(name->bytes, STEM_LENGTH);
    size_t extension = trimmed_length(name->bytes + STEM_LENGTH, EXTENSION_LENGTH);
    memcpy(text, name->bytes, length);
    if (extension > 0) {
        text[length++] = '.';
        memcpy(text + length, name->bytes + STEM_LENGTH, extension);
    }
    text[length + extension] = '\0';
}

bool short_name_equals(const ShortName *left, const ShortName *right) {
    return memcmp(left->bytes, right->bytes, SHORT_NAME_LENGTH) == 0;
}

bool short_name_is_wild(const ShortName *name) {
    return memchr(name->bytes, '?', SHORT_NAME_LENGTH) != NULL;
}

ShortName short_name_fill(const ShortName *pattern, const ShortName *name) {
    ShortName filled;
    for (size_t i = 0; i < SHORT_NAME_LENGTH; i++) {
        filled.bytes[i] = dos_upper((pattern->bytes[i] == '?' ? name : pattern)->bytes[i]);
    }
    return filled;
}

bool short_name_matches(const ShortName *pattern, const ShortName *name) {
    ShortName filled = short_name_fill(pattern, name);
    return short_name_equals(&filled, name);
}

Device short_name_device(const ShortName *name, uint8_t *unit) {
    static const struct {
        const char *stem;
        Device device;
        uint8_t unit;
    } DEVICES[] = {
        {"CON     ", DEVICE_CON, 0},     {"NUL     ", DEVICE_NUL, 0},     {"PRN     ", DEVICE_PRINTER, 0},
        {"LPT1    ", DEVICE_PRINTER, 0}, {"LPT2    ", DEVICE_PRINTER, 1}, {"LPT3    ", DEVICE_PRINTER, 2},
        {"AUX     ", DEVICE_SERIAL, 0},  {"COM1    ", DEVICE_SERIAL, 0},  {"COM2    ", DEVICE_SERIAL, 1},
        {"COM3    ", DEVICE_SERIAL, 2},  {"COM4    ", DEVICE_SERIAL, 3},
    };
    for (size_t i = 0; i < COUNT_OF(DEVICES); i++) {
        if (memcmp(name->bytes, DEVICES[i].stem, STEM_LENGTH) == 0) {
            *unit = DEVICES[i].unit;
            return DEVICES[i].device;
        }
    }
    return DEVICE_NONE;
}

size_t fcb_name_parse(const char *text, uint8_t options, FcbName *fcb) {
    const char *at = text + strspn(text, " \t");
    if ((options & PARSE_SKIP_SEPARATOR) != 0 && *at != '\0' && strchr(":;,=+", *at) != NULL) {
        at += 1 + strspn(at + 1, " \t");
    }
    if (!ends_name(at[0]) && at[1] == ':') {
        fcb->drive = (uint8_t)(dos_upper(at[0]) - 'A' + 1);
        at += 2;
    } else if ((options & PARSE_KEEP_DRIVE) == 0) {
        fcb->drive = 0;
    }
    if (!ends_name(*at) || (options & PARSE_KEEP_STEM) == 0) {
        at = parse_field(at, fcb->name.bytes, STEM_LENGTH, false);
    }
    if (*at == '.') {
        at = parse_field(at + 1, fcb->name.bytes + STEM_LENGTH, EXTENSION_LENGTH, false);
    } else if ((options & PARSE_KEEP_EXTENSION) == 0) {
        memset(fcb->name.bytes + STEM_LENGTH, ' ', EXTENSION_LENGTH);
    }
    return (size_t)(at - text);
}

bool drive_is_valid(uint8_t drive) {
    return drive == 0 || drive == DRIVE_C;
}
