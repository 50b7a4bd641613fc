// Tells what a statement is: labels, then a directive or an instruction.
#include <stdlib.h>
#include <string.h>

#include "asm/parser/directives.h"

static const Mnemonic *mnemonic_of(const Token *token) {
    return token->kind == TOKEN_NAME ? mnemonic_find(token->text, token->length) : NULL;
}

static const Symbol *layout_named(const Parser *p, const Token *token) {
    const Symbol *symbol = token->kind == TOKEN_NAME ? symbol_find(p, token->text, token->length) : NULL;
    return symbol != NULL && symbol->kind == SYMBOL_LAYOUT ? symbol : NULL;
}

// Is the second word a directive that defines the first? Either may be a reserved word: `ADD PROC` defines ADD, but
// `JMP LABEL`, `MOV DB, AL`, `INC WORD PTR [SI]` and IDEAL's `PROC DB` do not.
static bool defines_first_word(const Parser *p, const Directive *second) {
    const Token *first = peek(p, 0);
    const Token *third = peek(p, 2);
    const Mnemonic *mnemonic = mnemonic_of(first);
    const Directive *leading = directive_of(p, first);
    if (second->name_use == NAME_NEVER || first->text[0] == '.') {
        return false;
    }
    if (mnemonic == NULL && leading == NULL) {
        return true;
    }
    if (second->handler == directive_data) {
        const bool is_type = second->is_later && (leading != NULL ? leading->name_use != NAME_NEVER
                                                                  : third->kind == TOKEN_NAME && !token_is(third, "?"));
        const bool is_operand =
            third->kind == TOKEN_END || (third->kind == TOKEN_SIGN && strchr("-(", third->sign) == NULL);
        return !is_type && (!is_operand || (mnemonic != NULL && mnemonic_level(mnemonic) > p->now.level));
    }
    if (leading != NULL && (token_is(first, "TITLE") || token_is(first, "SUBTTL"))) {
        return second->handler == directive_equ;
    }
    const bool takes_more = second->handler == directive_equ || second->handler == directive_label;
    const Symbol *named = symbol_find(p, peek(p, 1)->text, peek(p, 1)->length);
    return third->kind == TOKEN_END ? !takes_more && named == NULL : !is_sign(third, ',');
}

// A faulty directive has not defined its own name, or those of its `name:type` list. Their uses are no new mistakes.
static void excuse_names(Parser *p, const Token *name, const Token *keyword) {
    if (name != NULL) {
        name_table_set(&p->reported_names, name->text, name->length, p);
    }
    for (const Token *token = keyword + 1; token->kind != TOKEN_END; token++) {
        if (token->kind == TOKEN_NAME && is_sign(token + 1, ':')) {
            name_table_set(&p->reported_names, token->text, token->length, p);
        }
    }
}

static bool run_directive(Parser *p, const Directive *directive, const Token *name) {
    const Token *keyword = take(p);
    if (name == NULL && directive->name_use >= NAME_OPENS && peek(p, 0)->kind == TOKEN_NAME) {
        name = take(p);
        if (!p->now.is_ideal) {
            accept_leniently(p, LENIENT_NAME_AFTER_DIRECTIVE, mark_since(p, keyword));
        }
    }
    if (name == NULL && (directive->name_use == NAME_REQUIRED || directive->name_use == NAME_OPENS)) {
        return fail(p, keyword->mark, NULL, "`%.*s` needs a name before it", TOKEN_TEXT(keyword));
    }
    const bool valid = directive->handler(p, name, keyword, directive->variant);
    if (!valid && diagnostics_error_count(p->diagnostics) > 0) {
        excuse_names(p, name, keyword);
    }
    return valid;
}

// DEBUG writes a segment prefix before the instruction, or on a line of its own.
static bool run_segment_prefix(Parser *p, const Token *name, AsmRegister segment) {
    static const uint8_t prefixes[SEGMENT_REGISTER_COUNT] = {0x26, 0x2E, 0x36, 0x3E, 0x64, 0x65};
    char prefix = (char)prefixes[segment.number];
    accept_leniently(p, LENIENT_SEGMENT_PREFIX_LINE, name->mark);
    const DataBlock block = {.bytes = {.bytes = &prefix, .length = 1}, .initialized_size = 1};
    const bool valid = emit_code(p, &block, NULL);
    p->now.prefix_is_open = valid && !at_end(p);
    return valid;
}

static bool run_label(Parser *p) {
    const Token *name = take(p);
    const Token *colon = take(p);
    const bool is_global = take_sign(p, ':');
    const Directive *next = directive_of(p, peek(p, 0));
    if (next != NULL && next->name_use >= NAME_REQUIRED && next->name_use != NAME_CLOSES && !is_sign(peek(p, 1), ':') &&
        !p->now.is_ideal) {
        accept_leniently(p, LENIENT_SPARE_COLON, colon->mark);
        return run_directive(p, next, name);
    }
    if (!ensure_segment(p, name->mark, next == NULL || next->handler != directive_data)) {
        return false;
    }
    procedure_begin(p);
    const AsmRegister reg = register_find(name->text, name->length);
    if (reg.kind == REGISTER_SEGMENT && reg.number <= NUMBER_DS) {
        return run_segment_prefix(p, name, reg);
    }
    return symbol_define_label(p, name, is_global) != NULL;
}

static bool run_operation(Parser *p) {
    const Token *first = peek(p, 0);
    if (is_sign(first, '/') && is_sign(peek(p, 1), '/')) {
        return take_spare_text(p);
    }
    if (token_is(peek(p, 1), "END") && peek(p, 2)->kind == TOKEN_END && in_segment(p) &&
        token_is(first, p->module->segments.items[current_segment(p)].name)) {
        accept_leniently(p, LENIENT_BLOCK_END_NAME, peek(p, 1)->mark);
        skip_rest(p);
        return directive_ends(p, first, first + 1, 0);
    }
    if (is_sign(first, '#')) {
        return parse_load_setting(p);
    }
    if (first->kind == TOKEN_NAME && is_sign(peek(p, 1), '=')) {
        p->statement->at += 2;
        return directive_assign(p, first, first + 1, 0);
    }
    const Directive *second = first->kind == TOKEN_NAME ? directive_of(p, peek(p, 1)) : NULL;
    if (second != NULL && defines_first_word(p, second)) {
        return run_directive(p, second, take(p));
    }
    const Mnemonic *mnemonic = mnemonic_of(first);
    const bool has_initializer = is_sign(peek(p, 2), '<') || token_is(peek(p, 3), "DUP");
    const Directive *directive = directive_of(p, first);
    const Symbol *layout =
        (mnemonic == NULL && directive == NULL) || has_initializer ? layout_named(p, peek(p, 1)) : NULL;
    if (layout != NULL && first->kind == TOKEN_NAME && !(directive != NULL && directive->name_use == NAME_OPTIONAL)) {
        p->statement->at += 2;
        return define_data(p, first, first + 1, &layout->value);
    }
    if (directive != NULL) {
        return run_directive(p, directive, NULL);
    }
    if (mnemonic == NULL) {
        layout = layout_named(p, first);
        return layout != NULL ? define_data(p, NULL, take(p), &layout->value) : fail_unknown_word(p);
    }
    if (p->now.open_layout != NULL) {
        fail(p, first->mark, "end it with ENDS first", "the structure `%s` cannot hold code", p->now.open_layout->name);
        layout_close(p);
        return false;
    }
    const bool valid = parse_instruction(p, mnemonic, take(p));
    p->now.prefix_is_open = valid && mnemonic_kind(mnemonic) == MNEMONIC_PREFIX && !at_end(p);
    return valid;
}

// `.DATA:` is the directive with a spare colon.
static bool is_label_here(const Parser *p) {
    const Token *first = peek(p, 0);
    return first->kind == TOKEN_NAME && is_sign(peek(p, 1), ':') && (first->text[0] != '.' || !is_directive(p, first));
}

void run_statement(Parser *p, Statement *statement) {
    Statement *outer = p->statement;
    p->statement = statement;
    statement->at = 0;
    statement->failed = false;
    statement->holds_data = false;
    statement->data_size = 0;
    lex(statement->line.text, &statement->tokens);
    const bool is_free_text = token_is(peek(p, 0), "TITLE") || token_is(peek(p, 0), "SUBTTL");
    for (size_t i = 0; i < statement->tokens.count && !is_free_text; i++) {
        if (statement->tokens.items[i].is_wide) {
            accept_leniently(p, LENIENT_WIDE_PUNCTUATION, statement->tokens.items[i].mark);
        }
    }
    if (is_sign(peek(p, 0), ',')) {
        accept_leniently(p, LENIENT_SPARE_COMMA, take(p)->mark);
    }
    bool valid = true;
    bool goes_on = true;
    while (valid && goes_on && !at_end(p)) {
        const bool is_label = is_label_here(p);
        const Directive *directive = directive_of(p, peek(p, 0));
        valid = is_label ? run_label(p) : run_operation(p);
        goes_on =
            is_label || p->now.prefix_is_open || (directive != NULL && directive->handler == directive_simplified);
    }
    if (valid && !at_end(p) && (statement->holds_data || !take_spare_text(p))) {
        fail_unexpected(p, "a comma, a `;` comment or the end of the line");
    }
    p->now.prefix_is_open = false;
    p->statement = outer;
}

void run_generated(Parser *p, const char *format, ...) {
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    Statement generated = {.line = p->statement->line};
    generated.line.text = text_string(&text);
    generated.line.is_verbatim = false;
    run_statement(p, &generated);
    free(generated.tokens.items);
    text_free(&text);
}
