// The values of numbers and strings.
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "asm/parser/parser.h"

typedef enum DigitsResult { DIGITS_GOOD, DIGITS_WRONG, DIGITS_TOO_MANY } DigitsResult;

static DigitsResult read_digits(const char *digits, uint32_t count, uint32_t radix, int64_t *value) {
    uint64_t total = 0;
    for (uint32_t i = 0; i < count; i++) {
        const int character = tolower((unsigned char)digits[i]);
        if (character == ' ' || character == '_') {
            continue;
        }
        const uint32_t digit = (uint32_t)(isdigit(character) ? character - '0' : character - 'a' + 10);
        if (!isxdigit(character) || digit >= radix) {
            return DIGITS_WRONG;
        }
        if (total > (UINT64_MAX - digit) / radix) {
            return DIGITS_TOO_MANY;
        }
        total = total * radix + digit;
    }
    *value = (int64_t)total;
    return count > 0 ? DIGITS_GOOD : DIGITS_WRONG;
}

// 0 if the character is none. B and D stay suffixes under .RADIX 16, as in MASM 5.
static uint32_t radix_of_suffix(char suffix) {
    static const char suffixes[] = "hbyoqdt";
    static const uint8_t radixes[] = {16, 2, 2, 8, 8, 10, 10};
    const char *found = strchr(suffixes, tolower((unsigned char)suffix));
    return found != NULL ? radixes[found - suffixes] : 0;
}

static bool fail_digits(Parser *p, const Token *token, uint32_t radix) {
    Text help = {0};
    char *mended = alloc_substring(token->text, token->length);
    for (char *at = mended; *at != '\0'; at++) {
        *at = *at == 'O' || *at == 'o' ? '0' : *at == 'l' || *at == 'I' ? '1' : *at;
    }
    int64_t value = 0;
    const bool has_suffix = radix_of_suffix(token->text[token->length - 1]) == 16;
    if (read_digits(token->text, token->length, 16, &value) == DIGITS_GOOD && radix != 2) {
        text_printf(&help, "a hexadecimal number ends in H: write `%.*sH`", TOKEN_TEXT(token));
    } else if (read_digits(mended, token->length - (has_suffix || radix == 2), radix, &value) == DIGITS_GOOD) {
        text_printf(&help, "it has a letter that looks like a digit: write `%.80s`", mended);
    } else if (radix == 2 && token->length > 2 && tolower((unsigned char)token->text[token->length - 2]) == 'd' &&
               read_digits(token->text, token->length - 2, 2, &value) == DIGITS_GOOD) {
        text_printf(&help, "a binary number ends in B alone: write `%.*sB`", (int)token->length - 2, token->text);
    } else {
        text_append_string(&help, radix == 2
                                      ? "a binary number has only the digits 0 and 1; a hexadecimal one ends in H"
                                      : "if it is meant as a name, start it with a letter");
    }
    fail(p, token->mark, text_string(&help), "`%.*s` is not a number", TOKEN_TEXT(token));
    text_free(&help);
    free(mended);
    return false;
}

bool number_is_real(const Token *token) {
    return token->kind == TOKEN_NUMBER && memchr(token->text, '.', token->length) != NULL;
}

bool number_value(Parser *p, const Token *token, int64_t *value) {
    if (number_is_real(token)) {
        return fail(p, token->mark, "only DD, DQ and DT can hold one", "a number with a fraction cannot stand here");
    }
    const char *digits = token->text;
    uint32_t count = token->length;
    uint32_t radix = radix_of_suffix(digits[count - 1]);
    if (count > 2 && name_starts_with(digits, "0x")) {
        accept_leniently(p, LENIENT_NUMBER_0X, token->mark);
        digits += 2;
        count -= radix == 16 ? 3 : 2;
        radix = 16;
    } else if (radix != 0) {
        count--;
    } else {
        radix = p->now.radix;
    }
    const DigitsResult result = read_digits(digits, count, radix, value);
    if (result == DIGITS_TOO_MANY) {
        return fail(p, token->mark, NULL, "this number does not fit in 64 bits");
    }
    if (result == DIGITS_WRONG) {
        return fail_digits(p, token, radix);
    }
    // Digits in fours, like `0011_0111d`, are bits with the wrong suffix.
    if (radix == 10 && count == strlen("0011_0111") && digits[4] == '_' && strspn(digits, "01_") == count) {
        return fail(p, token->mark, "a binary number ends in B", "`%.*s` looks binary, but is decimal",
                    TOKEN_TEXT(token));
    }
    if (memchr(digits, ' ', count) != NULL) {
        accept_leniently(p, LENIENT_NUMBER_SPACES, token->mark);
    } else if (memchr(digits, '_', count) != NULL) {
        accept_leniently(p, LENIENT_NUMBER_UNDERSCORE, token->mark);
    }
    return true;
}

bool hex_without_zero(const Token *token, int64_t *value) {
    return token->length >= 2 && radix_of_suffix(token->text[token->length - 1]) == 16 &&
           memchr(token->text, '_', token->length) == NULL &&
           read_digits(token->text, token->length - 1, 16, value) == DIGITS_GOOD;
}

void string_bytes(Parser *p, const Token *token, Text *bytes) {
    Text characters = {0};
    token_append_string(token, &characters);
    const Line *line = &p->statement->line;
    const uint32_t file = sources_codepage(p->sources, line->origin.file) != 0 ? line->origin.file : line->source.file;
    sources_encode(p->sources, file, text_string(&characters), characters.length, bytes);
    text_free(&characters);
}
