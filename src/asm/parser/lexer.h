// Splits a statement into tokens.
#ifndef ASM_PARSER_LEXER_H
#define ASM_PARSER_LEXER_H

#include "asm/sources.h"

typedef enum TokenKind {
    TOKEN_END,
    TOKEN_NAME,
    TOKEN_NUMBER, // anything that starts with a digit; its value depends on the radix
    TOKEN_STRING,
    TOKEN_OPEN_STRING, // its closing quote is missing
    TOKEN_SIGN,
    TOKEN_STRAY, // a character that has no meaning
} TokenKind;

typedef struct Token {
    TokenKind kind;
    char sign;    // the ASCII character of a sign, or a string's quote
    bool is_wide; // typed as a full-width or curly character, or after such a space
    Mark mark;
    const char *text; // a string's lies between its quotes
    uint32_t length;
} Token;

typedef ARRAY(Token) Tokens;

// Replaces the tokens. The last is always TOKEN_END.
void lex(const char *line, Tokens *tokens);

bool token_is(const Token *token, const char *word);
// Appends a string's characters, with each doubled quote made single.
void token_append_string(const Token *token, Text *out);

#endif
