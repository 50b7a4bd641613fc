#include "asm/parser/lexer.h"

#include <string.h>

#include "base/charset.h"

enum { FULL_WIDTH_FIRST = 0xFF01, FULL_WIDTH_LAST = 0xFF5E };

// One character, as the ASCII one that slides and Chinese keyboards mean by it. Other characters above ASCII are 80h.
typedef struct Character {
    uint8_t plain;
    uint8_t length;
} Character;

static uint8_t plain_twin(uint32_t code) {
    static const struct {
        uint16_t code;
        char plain;
    } twins[] = {{0x00A0, ' '}, {0x3000, ' '}, {0x2002, ' '},  {0x2003, ' '},  {0x2009, ' '},  {0x200B, ' '},
                 {0x202F, ' '}, {0xFEFF, ' '}, {0x2018, '\''}, {0x2019, '\''}, {0x2032, '\''}, {0x00B4, '\''},
                 {0x201C, '"'}, {0x201D, '"'}, {0x2013, '-'},  {0x2014, '-'},  {0x2212, '-'},  {0x00D7, '*'},
                 {0x3001, ','}, {0x3002, '.'}, {0x3010, '['},  {0x3011, ']'},  {0x2236, ':'}};
    for (size_t i = 0; i < COUNT_OF(twins); i++) {
        if (twins[i].code == code) {
            return (uint8_t)twins[i].plain;
        }
    }
    const uint8_t narrow = (uint8_t)(code - FULL_WIDTH_FIRST + '!');
    const bool is_sign = code >= FULL_WIDTH_FIRST && code <= FULL_WIDTH_LAST && strchr("\"'$()*+,-./:;<=>?[]", narrow);
    return is_sign ? narrow : 0x80;
}

static Character character_at(const char *at) {
    if ((uint8_t)*at < 0x80) {
        return (Character){.plain = (uint8_t)*at, .length = 1};
    }
    size_t available = 1;
    while (available < CHARSET_MAX_BYTES && at[available] != '\0') {
        available++;
    }
    uint32_t code = 0;
    const size_t length = utf8_decode((const uint8_t *)at, available, &code);
    return (Character){.plain = plain_twin(code), .length = (uint8_t)(length > 0 ? length : 1)};
}

static bool is_digit(uint8_t character) {
    return character >= '0' && character <= '9';
}

static bool is_name_character(uint8_t character) {
    const uint8_t letter = character | 0x20;
    return (letter >= 'a' && letter <= 'z') || is_digit(character) || character == '_' || character == '@' ||
           character == '$' || character == '?' || character == 0x80;
}

static const char *skip_name(const char *at) {
    for (Character next = character_at(at); is_name_character(next.plain); next = character_at(at)) {
        at += next.length;
    }
    return at;
}

// `0001 0101B` is one number.
static const char *skip_spaced_binary(const char *start, const char *end) {
    for (const char *at = start; *at == '0' || *at == '1';) {
        at += strspn(at, "01");
        if ((*at == 'b' || *at == 'B') && at >= end && skip_name(at) == at + 1) {
            return at + 1;
        }
        at += strspn(at, " ");
    }
    return end;
}

static const char *skip_number(const char *start) {
    const char *at = skip_name(start);
    if (at - start > 3 && name_starts_with(at - 3, "DUP")) {
        return at - 3;
    }
    if (*at != '.' || at != start + strspn(start, "0123456789")) {
        return skip_spaced_binary(start, at);
    }
    at += 1 + strspn(at + 1, "0123456789");
    if (*at == 'e' || *at == 'E') {
        at += at[1] == '+' || at[1] == '-' ? 2 : 1;
    }
    return skip_name(at);
}

// A plain quote is closed by its like. Only if there is none does a curly one serve.
static const char *scan_string(const char *start, Character open, Token *token) {
    token->text = start + open.length;
    const bool plain_only = open.length == 1 && strchr(token->text, open.plain) != NULL;
    const char *at = token->text;
    for (Character next = character_at(at); next.plain != '\0'; next = character_at(at)) {
        if (next.plain == open.plain && (next.length == 1 || !plain_only)) {
            if (next.length > 1 || at[1] != *at) {
                token->kind = TOKEN_STRING;
                token->is_wide |= next.length > 1;
                token->length = (uint32_t)(at - token->text);
                return at + next.length;
            }
            at++;
        }
        at += next.length;
    }
    token->kind = TOKEN_OPEN_STRING;
    token->length = (uint32_t)(at - token->text);
    return at;
}

// `.MODEL` is a name; the dot of `[BX].field` is a sign.
static bool dot_starts_name(const char *line, const char *at) {
    const bool follows_value = at > line && (is_name_character((uint8_t)at[-1]) || at[-1] == ']' || at[-1] == ')');
    return *at == '.' && !follows_value && is_name_character(character_at(at + 1).plain);
}

static const char *scan_token(const char *line, const char *at, Token *token) {
    const Character first = character_at(at);
    token->text = at;
    token->sign = (char)first.plain;
    token->is_wide |= first.length > 1 && first.plain != 0x80;
    if (first.plain == '\'' || first.plain == '"') {
        return scan_string(at, first, token);
    }
    const char *end = at + first.length;
    if (is_digit(first.plain)) {
        token->kind = TOKEN_NUMBER;
        end = skip_number(at);
    } else if (is_name_character(first.plain) || dot_starts_name(line, at)) {
        token->kind = TOKEN_NAME;
        end = skip_name(end);
    } else {
        token->kind = strchr("+-*/()[]<>{},:.=#", first.plain) != NULL ? TOKEN_SIGN : TOKEN_STRAY;
    }
    token->length = (uint32_t)(end - at);
    if (token->is_wide && token->length == first.length && (first.plain == '?' || first.plain == '$')) {
        token->text = first.plain == '?' ? "?" : "$";
        token->length = 1;
    }
    return end;
}

void lex(const char *line, Tokens *tokens) {
    tokens->count = 0;
    for (const char *at = line;;) {
        Token *token = ARRAY_PUSH(*tokens);
        Character next = character_at(at);
        for (; next.plain != '\0' && next.plain <= ' '; next = character_at(at)) {
            token->is_wide |= next.length > 1;
            at += next.length;
        }
        token->mark.start = (uint32_t)(at - line);
        if (next.plain == '\0' || next.plain == ';') {
            token->text = at;
            token->is_wide |= next.length > 1;
            return;
        }
        at = scan_token(line, at, token);
        token->mark.length = (uint32_t)(at - line) - token->mark.start;
    }
}

bool token_is(const Token *token, const char *word) {
    return token->kind == TOKEN_NAME && token->length == strlen(word) && name_starts_with(token->text, word);
}

void token_append_string(const Token *token, Text *out) {
    for (uint32_t i = 0; i < token->length; i++) {
        text_append_char(out, token->text[i]);
        i += token->text[i] == token->sign;
    }
}
