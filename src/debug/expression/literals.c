// Numbers, characters and strings.
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "debug/expression/parser.h"
#include "sim/quantity.h"

#define DIGITS "0123456789"

typedef struct UnitName {
    const char *name;
    Unit unit;
    double times;
    double over;
} UnitName;

static const UnitName units[] = {
    {"ms", UNIT_SECONDS, 1, 1e3}, {"us", UNIT_SECONDS, 1, 1e6}, {"ns", UNIT_SECONDS, 1, 1e9},
    {"s", UNIT_SECONDS, 1, 1},    {"Hz", UNIT_HERTZ, 1, 1},     {"kHz", UNIT_HERTZ, 1e3, 1},
    {"MHz", UNIT_HERTZ, 1e6, 1},  {"GHz", UNIT_HERTZ, 1e9, 1},  {"V", UNIT_VOLTS, 1, 1},
    {"mV", UNIT_VOLTS, 1, 1e3},   {"%", UNIT_PERCENT, 1, 100},  {"", UNIT_NONE, 1, 1},
};

static const UnitName *find_unit(const char *name) {
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (name_equals(name, units[i].name)) {
            return &units[i];
        }
    }
    return NULL;
}

// With one division, so that 100ms and 0.1s are the same double.
static Node *make_real(Parser *parser, size_t start, size_t length, const UnitName *unit) {
    const char *text = parser->line + start;
    const char *point = memchr(text, '.', length);
    double digits = 0;
    double scale = 1;
    for (const char *at = text; at < text + length && scale < 1e18; at++) {
        digits = at == point ? digits : digits * 10 + (*at - '0');
        scale *= point != NULL && at > point ? 10 : 1;
    }
    if (digits / scale > (double)INT64_MAX) {
        return parser_fail(parser, start, parser->end, "the number is too large");
    }
    return parser_add(
        parser, start,
        (Node){.kind = VALUE_REAL, .unit = unit->unit, .real = digits * unit->times / (scale * unit->over)});
}

static Node *make_integer(Parser *parser, size_t start) {
    char *text = alloc_substring(parser->line + start, parser->end - start);
    Text problem = {0};
    int64_t value = 0;
    Node *node = NULL;
    if (quantity_parse_integer(text, &value, &problem)) {
        const bool is_decimal = text[strspn(text, DIGITS)] == '\0';
        node = parser_add(parser, start, (Node){.integer = value, .bits = is_decimal ? 0 : value > UINT8_MAX ? 16 : 8});
    } else {
        parser_fail(parser, start, parser->end, "%s", text_string(&problem));
    }
    text_free(&problem);
    free(text);
    return node;
}

static Node *refuse_unit(Parser *parser, size_t start, const char *name) {
    NearestName nearest = {.wanted = name};
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        nearest_name_offer(&nearest, units[i].name);
    }
    parser_fail(parser, start, parser->end, "`%s` is not a unit (ns us ms s Hz kHz MHz mV V %%)", name);
    parser_hint(parser, &nearest);
    return NULL;
}

Node *parse_number(Parser *parser) {
    const size_t start = parser->at;
    const char *text = parser->line + start;
    size_t length = strspn(text, DIGITS);
    const bool has_point = text[length] == '.';
    length += has_point ? 1 + strspn(text + length + 1, DIGITS) : 0;
    parser->at += length;
    // `10%3` is a remainder.
    const bool is_percent = text[length] == '%' && word_length(text + length + 1) == 0 && text[length + 1] != '(';
    const char *suffix = is_percent ? "%" : parser_word(parser);
    const UnitName *unit = find_unit(suffix);
    parser_take(parser, strlen(suffix));
    if (unit == NULL) {
        const bool looks_whole = strspn(suffix, DIGITS "abcdefhxoABCDEFHXO") == strlen(suffix);
        return looks_whole && !has_point ? make_integer(parser, start) : refuse_unit(parser, start, suffix);
    }
    const UnitName *apart = unit->unit == UNIT_NONE ? find_unit(parser_word(parser)) : NULL;
    if (apart != NULL && apart->unit != UNIT_NONE) {
        return parser_fail(parser, start, parser->at + strlen(apart->name),
                           "a unit is written against its number; did you mean `%.*s%s`?", (int)length, text,
                           apart->name);
    }
    return has_point || unit->unit != UNIT_NONE ? make_real(parser, start, length, unit) : make_integer(parser, start);
}

// Reads what follows a backslash, and gives its length: 0 if it is no escape.
static size_t read_escape(const char *text, uint8_t *byte) {
    static const char letters[] = "rnetab0\"'\\";
    static const char meanings[] = "\r\n\x1B\t\a\b\0\"'\\";
    if (*text == 'x' && isxdigit((unsigned char)text[1]) && isxdigit((unsigned char)text[2])) {
        *byte = (uint8_t)strtoul((const char[]){text[1], text[2], '\0'}, NULL, 16);
        return 3;
    }
    const char *letter = *text != '\0' ? strchr(letters, *text) : NULL;
    *byte = letter != NULL ? (uint8_t)meanings[letter - letters] : 0;
    return letter != NULL;
}

static bool read_quoted(Parser *parser, Text *bytes) {
    const char *text = parser->line + parser->at;
    size_t at = 1;
    while (text[at] != text[0]) {
        if (text[at] == '\0') {
            parser_fail(parser, parser->at, parser->at + at, "the closing %c is missing", text[0]);
            return false;
        }
        uint8_t byte = (uint8_t)text[at];
        const size_t escaped = text[at] == '\\' ? read_escape(text + at + 1, &byte) : 0;
        if (text[at] == '\\' && escaped == 0) {
            parser_fail(parser, parser->at + at, parser->at + at + 1,
                        "unknown escape; there are \\r \\n \\t \\e \\xNN \\\" and, for a backslash, \\\\");
            return false;
        }
        text_append_char(bytes, (char)byte);
        at += 1 + escaped;
    }
    parser_take(parser, at + 1);
    return true;
}

Node *parse_quoted(Parser *parser) {
    const size_t start = parser->at;
    Node *node = parser_add(parser, start, (Node){.kind = VALUE_TEXT});
    if (!read_quoted(parser, &node->text)) {
        return NULL;
    }
    node->end = parser->end;
    if (parser->line[start] == '"') {
        return node;
    }
    if (node->text.length != 1) {
        return parser_fail(parser, start, parser->end,
                           "single quotes hold one ASCII character; text goes in double quotes");
    }
    node->kind = VALUE_INTEGER;
    node->bits = 8;
    node->integer = (uint8_t)text_string(&node->text)[0];
    return node;
}

// Appends a run of escapes, which stand for the guest's bytes, and gives its length.
static size_t adapt_escapes(const char *text, Charset *charset, Operation other, Text *out) {
    Text bytes = {0};
    size_t at = 0;
    while (text[at] == '\\') {
        uint8_t byte = 0;
        at += 1 + read_escape(text + at + 1, &byte);
        text_append_char(&bytes, (char)byte);
    }
    Text decoded = {0};
    if (other != OP_BYTES) {
        decode_guest_text(charset, (const uint8_t *)text_string(&bytes), bytes.length, true, &decoded);
    }
    const Text *adapted = other != OP_BYTES ? &decoded : &bytes;
    for (size_t i = 0; i < adapted->length; i++) {
        const uint8_t byte = (uint8_t)adapted->bytes[i];
        if (other == OP_SCREEN && byte != '\n' && byte <= INT8_MAX) {
            utf8_append(out, cp437_glyph(byte));
        } else {
            text_append_char(out, (char)byte);
        }
    }
    text_free(&decoded);
    text_free(&bytes);
    return at;
}

void adapt_string(Parser *parser, Node *string, const Node *other) {
    if (other->operation != OP_OUTPUT && other->operation != OP_SCREEN && other->operation != OP_BYTES) {
        return;
    }
    Charset *charset = expression_charset(parser->expression, other->computer);
    text_truncate(&string->text, 0);
    for (size_t at = string->start + 1; at < string->end - 1;) {
        const char *text = parser->line + at;
        if (*text == '\\') {
            at += adapt_escapes(text, charset, other->operation, &string->text);
            continue;
        }
        uint32_t character = 0;
        const size_t length = utf8_decode((const uint8_t *)text, string->end - 1 - at, &character);
        const bool is_valid = length > 0 && character != REPLACEMENT_CHARACTER;
        if (!is_valid || other->operation != OP_BYTES || !charset_encode(charset, character, &string->text)) {
            text_append(&string->text, text, is_valid ? length : 1);
        }
        at += is_valid ? length : 1;
    }
}
