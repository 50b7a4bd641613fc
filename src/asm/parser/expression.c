// Reads expressions, with MASM 5.10's operators and their precedence.
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "asm/parser/parser.h"

enum { EXPRESSION_DEPTH_LIMIT = 256 };

// From the loosest to the tightest.
typedef enum Level {
    LEVEL_SHORT,
    LEVEL_OR,
    LEVEL_AND,
    LEVEL_NOT,
    LEVEL_COMPARE,
    LEVEL_ADD,
    LEVEL_MULTIPLY,
    LEVEL_SIGN,
    LEVEL_HIGH,
    LEVEL_PTR,
    LEVEL_OVERRIDE,
    LEVEL_FIELD,
    LEVEL_LENGTH,
} Level;

typedef struct OperatorWord {
    const char *name;
    BinaryOperator binary;
    UnaryOperator unary;
    Level level;
    uint8_t size;      // of a type
    Distance distance; // likewise
} OperatorWord;

#define BINARY(word, at)                                                                                               \
    { #word, .binary = BINARY_##word, .level = (at) }
#define UNARY(word, at)                                                                                                \
    { #word, .unary = UNARY_##word, .level = (at) }

// clang-format off
static const OperatorWord words[] = {
    UNARY(SHORT, LEVEL_SHORT), {".TYPE", .unary = UNARY_DOT_TYPE, .level = LEVEL_SHORT},
    BINARY(OR, LEVEL_OR), BINARY(XOR, LEVEL_OR), BINARY(AND, LEVEL_AND), UNARY(NOT, LEVEL_NOT),
    BINARY(EQ, LEVEL_COMPARE), BINARY(NE, LEVEL_COMPARE), BINARY(LT, LEVEL_COMPARE),
    BINARY(LE, LEVEL_COMPARE), BINARY(GT, LEVEL_COMPARE), BINARY(GE, LEVEL_COMPARE),
    BINARY(MOD, LEVEL_MULTIPLY), BINARY(SHL, LEVEL_MULTIPLY), BINARY(SHR, LEVEL_MULTIPLY),
    UNARY(HIGH, LEVEL_HIGH), UNARY(LOW, LEVEL_HIGH),
    UNARY(OFFSET, LEVEL_PTR), UNARY(SEG, LEVEL_PTR), UNARY(TYPE, LEVEL_PTR), UNARY(THIS, LEVEL_PTR),
    UNARY(LENGTH, LEVEL_LENGTH), UNARY(SIZE, LEVEL_LENGTH), UNARY(LENGTHOF, LEVEL_LENGTH),
    UNARY(SIZEOF, LEVEL_LENGTH), UNARY(WIDTH, LEVEL_LENGTH), UNARY(MASK, LEVEL_LENGTH),
    {"BYTE", .size = 1}, {"SBYTE", .size = 1}, {"WORD", .size = 2}, {"SWORD", .size = 2},
    {"DWORD", .size = 4}, {"SDWORD", .size = 4}, {"FWORD", .size = 6}, {"QWORD", .size = 8}, {"TBYTE", .size = 10},
    {"NEAR", .distance = DISTANCE_NEAR}, {"FAR", .distance = DISTANCE_FAR},
    {"PTR", .size = 0}, {"DUP", .size = 0},
};
// clang-format on

static bool parse_level(Parser *p, Level level, Expr *expr);

void operator_words_fill(NameTable *table) {
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        name_table_set(table, words[i].name, strlen(words[i].name), (void *)&words[i]);
    }
}

static const OperatorWord *word_of(const Parser *p, const Token *token) {
    return token->kind == TOKEN_NAME ? name_table_get(&p->operator_words, token->text, token->length) : NULL;
}

static OperatorWord binary_here(const Parser *p) {
    const Token *token = peek(p, 0);
    const bool is_doubled = token->kind == TOKEN_SIGN && is_sign(peek(p, 1), token->sign);
    if (is_doubled && strchr("<>", token->sign) != NULL && peek(p, 2)->kind >= TOKEN_NAME &&
        peek(p, 2)->kind <= TOKEN_NUMBER) {
        return (OperatorWord){.binary = token->sign == '<' ? BINARY_SHL : BINARY_SHR, .level = LEVEL_MULTIPLY};
    }
    if (token->kind == TOKEN_SIGN) {
        const char *const signs = "+-*/";
        const char *found = strchr(signs, token->sign);
        const bool is_comment = token->sign == '/' && (is_sign(peek(p, 1), '/') || is_sign(peek(p, 1), '*'));
        if (found != NULL && !is_comment) {
            return (OperatorWord){.binary = (BinaryOperator)(BINARY_ADD + (found - signs)),
                                  .level = found - signs < 2 ? LEVEL_ADD : LEVEL_MULTIPLY};
        }
    }
    const OperatorWord *word = word_of(p, token);
    return word != NULL ? *word : (OperatorWord){0};
}

// Students name variables LENGTH, SIZE or WORD. Such a word is an operator only if an operand follows it.
static bool has_operand_after(const Parser *p) {
    const Token *token = peek(p, 0);
    const Token *next = peek(p, 1);
    if (next->kind != TOKEN_SIGN || next->sign == '(') {
        const OperatorWord *word = word_of(p, next);
        const bool is_infix = (word != NULL && word->binary != BINARY_NONE) || token_is(next, "DUP");
        return next->kind != TOKEN_END && (!is_infix || symbol_find(p, next->text, next->length) != NULL);
    }
    return strchr("[+-", next->sign) != NULL && symbol_find(p, token->text, token->length) == NULL;
}

bool take_type(Parser *p, Expr *type) {
    const Token *token = peek(p, 0);
    const OperatorWord *word = word_of(p, token);
    const Symbol *symbol = token->kind == TOKEN_NAME ? symbol_find(p, token->text, token->length) : NULL;
    if (word != NULL && (word->size > 0 || word->distance != DISTANCE_ANY)) {
        *type = (Expr){.is_type = true, .value = word->size, .size = word->size, .distance = word->distance};
    } else if (token_is(token, "PROC")) {
        *type = (Expr){.is_type = true, .distance = p->now.has_far_code ? DISTANCE_FAR : DISTANCE_NEAR};
    } else if (symbol != NULL && symbol->value.is_type) {
        *type = symbol->value;
    } else {
        return false;
    }
    if (type->distance != DISTANCE_ANY) {
        type->value = type->distance == DISTANCE_NEAR ? -1 : -2;
    }
    take(p);
    return true;
}

static bool parse_string(Parser *p, const Token *token, Expr *expr) {
    Text bytes = {0};
    string_bytes(p, token, &bytes);
    const size_t length = bytes.length;
    uint64_t value = 0;
    for (size_t i = 0; i < length; i++) {
        value = value << 8 | (uint8_t)bytes.bytes[i];
    }
    text_free(&bytes);
    expr->value = (int64_t)value;
    if (length == 0) {
        accept_leniently(p, LENIENT_EMPTY_STRING, token->mark);
    }
    return length <= 4 || fail(p, token->mark, "put the text in a variable with DB, and use its OFFSET",
                               "a string of %zu bytes is too long to be a number", length);
}

static bool value_of_symbol(Parser *p, const Token *name, Symbol *symbol, Expr *expr) {
    if (symbol->kind == SYMBOL_BROKEN) {
        return fail_quietly(p);
    }
    if (symbol->is_ambiguous && (current_procedure(p) == NULL || current_procedure(p)->scope != symbol->scope)) {
        return fail(p, name->mark, "give the one that is meant a name of its own",
                    "several procedures have a label `%.*s`", TOKEN_TEXT(name));
    }
    symbol->is_referenced = true;
    p->now.uses_variables |= symbol->kind == SYMBOL_VARIABLE;
    *expr = symbol->value;
    expr->is_forward |= symbol_is_forward(p, symbol);
    expr->symbol = expr->symbol != NULL ? expr->symbol : symbol;
    p->saw_forward |= expr->is_forward;
    if (expr->is_forward && p->first_look) {
        *expr = (Expr){.is_address = true, .is_forward = true, .is_unknown = true};
    }
    if (expr->is_unknown && p->pass > 1 && !p->first_look) {
        // Each pass works out one more link of a chain of forward EQUs.
        p->waits_for_value = true;
        return fail(p, name->mark, NULL, "the value of `%.*s` depends on itself", TOKEN_TEXT(name));
    }
    return true;
}

static Symbol *find_anonymous_label(const Parser *p, const Token *name) {
    char numbered[24];
    snprintf(numbered, sizeof numbered, "@@%" PRIu32, p->now.anonymous_labels - token_is(name, "@B"));
    return symbol_find(p, numbered, strlen(numbered));
}

static bool parse_name(Parser *p, Expr *expr) {
    const Token *name = peek(p, 0);
    const bool is_anonymous = token_is(name, "@F") || token_is(name, "@B");
    Symbol *symbol = is_anonymous ? find_anonymous_label(p, name) : symbol_find(p, name->text, name->length);
    if ((symbol == NULL || token_is(peek(p, 1), "PTR")) && take_type(p, expr)) {
        return true;
    }
    take(p);
    if (symbol != NULL) {
        if (symbol->layout != NULL && symbol->layout->is_record && is_sign(peek(p, 0), '<')) {
            return parse_record_value(p, symbol->layout, &expr->value);
        }
        return value_of_symbol(p, name, symbol, expr);
    }
    expr->reg = register_find(name->text, name->length);
    p->now.facts.is_8086 |= expr->reg.kind == REGISTER_WORD && expr->reg.number != NUMBER_SP;
    if (expr->reg.kind == REGISTER_FPU && take_sign(p, '(')) {
        int64_t number = 0;
        const bool valid = parse_constant(p, &number) && expect_sign(p, ')');
        expr->reg.number = (uint8_t)(number & 7);
        return valid;
    }
    if (expr->reg.kind != REGISTER_NONE || token_is(name, "?") || model_name_value(p, name, expr)) {
        return true;
    }
    if (token_is(name, "$")) {
        const bool placed = p->now.open_layout != NULL || ensure_segment(p, name->mark, false);
        *expr = current_location(p);
        expr->value += p->statement->data_size;
        return placed;
    }
    if (p->pass == 1) {
        *expr = (Expr){.is_address = true, .is_forward = true, .is_unknown = true};
        p->saw_forward = true;
        return true;
    }
    if (hex_without_zero(name, &expr->value)) {
        accept_leniently(p, LENIENT_HEX_WITHOUT_ZERO, name->mark);
        return true;
    }
    return fail_undefined(p, name);
}

static bool parse_bracketed(Parser *p, Expr *expr) {
    p->bracket_depth++;
    const bool valid = parse_expression(p, expr) && expect_sign(p, ']');
    p->bracket_depth--;
    apply_brackets(expr);
    return valid;
}

static bool parse_primary(Parser *p, Expr *expr) {
    *expr = (Expr){0};
    const Token *token = peek(p, 0);
    if (token->kind == TOKEN_NAME) {
        return parse_name(p, expr);
    }
    if (token->kind == TOKEN_NUMBER) {
        return number_value(p, take(p), &expr->value);
    }
    if (token->kind == TOKEN_STRING) {
        return parse_string(p, take(p), expr);
    }
    if (take_sign(p, '[')) {
        return parse_bracketed(p, expr);
    }
    if (take_sign(p, '(')) {
        return parse_expression(p, expr) && expect_sign(p, ')');
    }
    if (is_sign(token, '#')) {
        return fail(p, token->mark, "leave it out: a plain number is an immediate", "`#` has no meaning on the 8086");
    }
    return fail_unexpected(p, "a value");
}

// A field of the structure on the left goes before any other name.
static bool parse_field(Parser *p, const Expr *left, Expr *field) {
    const Token *name = peek(p, 0);
    Symbol *own = left->layout != NULL && left->layout->layout != NULL && name->kind == TOKEN_NAME
                      ? name_table_get(&left->layout->layout->field_names, name->text, name->length)
                      : NULL;
    return own != NULL ? value_of_symbol(p, take(p), own, field) : parse_primary(p, field);
}

// `a[b]`, `a(b)`, `[a]b` and `a.b` all add.
static bool parse_postfix(Parser *p, const Token *first, Expr *expr) {
    while (true) {
        const Token *token = peek(p, 0);
        const bool follows_bracket = is_sign(token - 1, ']') && word_of(p, token) == NULL &&
                                     (token->kind == TOKEN_NUMBER || token->kind == TOKEN_NAME);
        const bool is_field = take_sign(p, '.');
        if (!is_field && !follows_bracket && !is_sign(token, '[') && !is_sign(token, '(')) {
            return true;
        }
        Expr right;
        if (!(is_field ? parse_field(p, expr, &right) : parse_primary(p, &right))) {
            return false;
        }
        if (is_field && (right.size > 0 || right.is_unknown)) {
            expr->size = 0;
            expr->layout = NULL;
            expr->has_ptr = false;
            expr->value = expr->is_type ? 0 : expr->value;
        }
        if (is_field && right.is_type) {
            right.value = 0;
        }
        if (!apply_binary(p, BINARY_ADD, expr, &right, mark_since(p, first))) {
            return false;
        }
    }
}

// TASM's `[WORD BX]`, NASM's `BYTE [SI]` and emu8086's `B.[SI]` leave PTR out.
static bool take_type_without_ptr(Parser *p, Expr *type) {
    const Token *token = peek(p, 0);
    const OperatorWord *word = word_of(p, token);
    const bool is_size_letter = (token_is(token, "B") || token_is(token, "W")) && is_sign(peek(p, 1), '.');
    const Symbol *field = is_size_letter ? symbol_find(p, peek(p, 2)->text, peek(p, 2)->length) : NULL;
    if (is_size_letter && (field == NULL || field->kind != SYMBOL_FIELD)) {
        *type = (Expr){.is_type = true, .size = token_is(token, "B") ? 1 : 2};
        p->statement->at += 2;
        return true;
    }
    return word != NULL && word->unary == UNARY_NONE && !token_is(peek(p, 1), "PTR") && !is_sign(peek(p, 1), '+') &&
           !is_sign(peek(p, 1), '-') && has_operand_after(p) && take_type(p, type);
}

// `.TYPE` is how a macro asks whether a name exists, so it gives 0 where anything else is an error.
static bool take_undefined_name(Parser *p) {
    const Token *name = peek(p, 0);
    const bool is_alone = name->kind == TOKEN_NAME &&
                          (peek(p, 1)->kind == TOKEN_END || is_sign(peek(p, 1), ',') || is_sign(peek(p, 1), ')'));
    const bool is_undefined = is_alone && symbol_find(p, name->text, name->length) == NULL &&
                              register_find(name->text, name->length).kind == REGISTER_NONE && !token_is(name, "$");
    p->statement->at += is_undefined;
    return is_undefined;
}

static bool parse_prefixed(Parser *p, Level level, Expr *expr) {
    const Token *first = peek(p, 0);
    const OperatorWord *word = word_of(p, first);
    Expr type;
    if (is_sign(first, '-') || is_sign(first, '+')) {
        take(p);
        return parse_level(p, LEVEL_SIGN, expr) &&
               apply_unary(p, first->sign == '-' ? UNARY_MINUS : UNARY_PLUS, expr, mark_since(p, first));
    }
    if (word != NULL && word->unary != UNARY_NONE && has_operand_after(p)) {
        take(p);
        if (word->unary == UNARY_DOT_TYPE && take_undefined_name(p)) {
            return true;
        }
        return parse_level(p, word->level == LEVEL_LENGTH ? LEVEL_FIELD : word->level, expr) &&
               apply_unary(p, word->unary, expr, mark_since(p, first));
    }
    if (take_type_without_ptr(p, &type)) {
        if (!p->now.is_ideal) {
            accept_leniently(p, LENIENT_NO_PTR, first->mark);
        }
        if (!parse_level(p, LEVEL_PTR, expr)) {
            return false;
        }
        // `CALL FAR variable` goes through the pointer that it holds.
        if (type.distance == DISTANCE_FAR && expr->size > 0) {
            type = (Expr){.is_type = true, .size = 4};
        }
        return apply_ptr(p, &type, expr, mark_since(p, first));
    }
    if (!parse_primary(p, expr)) {
        return false;
    }
    // In `table-2[BX]` the brackets add to the whole difference.
    const bool is_factor = level > LEVEL_ADD && level < LEVEL_PTR && expr_is_number(expr) && is_sign(peek(p, 0), '[');
    return is_factor || parse_postfix(p, first, expr);
}

// A colon with nothing after it is the stray one of `JE next:`.
static bool parse_infixes(Parser *p, Level level, const Token *first, Expr *expr) {
    while (true) {
        const OperatorWord next = binary_here(p);
        const Expr left = *expr;
        Expr right;
        if (level <= LEVEL_OVERRIDE && is_sign(peek(p, 0), ':') && peek(p, 1)->kind != TOKEN_END) {
            take(p);
            if (!parse_level(p, LEVEL_OVERRIDE, expr) || !apply_override(p, &left, expr, mark_since(p, first))) {
                return false;
            }
        } else if (level <= LEVEL_PTR && take_word(p, "PTR")) {
            if (!parse_level(p, LEVEL_PTR, expr) || !apply_ptr(p, &left, expr, mark_since(p, first))) {
                return false;
            }
        } else if (level <= LEVEL_ADD && is_sign(peek(p, 0), '[')) {
            if (!parse_postfix(p, first, expr)) {
                return false;
            }
        } else if (next.binary != BINARY_NONE && next.level >= level) {
            const Token *word = take(p);
            if (is_sign(word, '<') || is_sign(word, '>')) {
                accept_leniently(p, LENIENT_C_SHIFT, take(p)->mark);
            }
            if (!parse_level(p, next.level + 1, &right) ||
                !apply_binary(p, next.binary, expr, &right, mark_since(p, first))) {
                return false;
            }
        } else {
            return true;
        }
    }
}

static bool parse_level(Parser *p, Level level, Expr *expr) {
    const Token *first = peek(p, 0);
    *expr = (Expr){0};
    if (p->depth > EXPRESSION_DEPTH_LIMIT) {
        return fail_limit(p, first->mark, "this expression is nested more than 256 deep");
    }
    p->depth++;
    const bool valid = parse_prefixed(p, level, expr) && parse_infixes(p, level, first, expr);
    p->depth--;
    return valid;
}

bool parse_expression(Parser *p, Expr *expr) {
    return parse_level(p, LEVEL_SHORT, expr);
}

bool parse_constant(Parser *p, int64_t *value) {
    const Token *first = peek(p, 0);
    Expr expr;
    if (!parse_expression(p, &expr)) {
        return false;
    }
    if (expr.is_unknown) {
        return fail_quietly(p);
    }
    *value = expr.value;
    return expr_is_number(&expr) || fail(p, mark_since(p, first),
                                         expr.reg.kind != REGISTER_NONE
                                             ? "a register has no value until the program runs"
                                             : "a variable has no value until the program runs: name a number with EQU",
                                         "this must be a constant");
}
