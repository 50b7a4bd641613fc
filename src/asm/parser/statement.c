// Tells what a statement is: labels, then a directive or an instruction.
#include <stdlib.h>
#include <string.h>

#include "asm/parser/parser.h"

typedef enum NameUse {
    NAME_NEVER,
    NAME_OPTIONAL, // before it
    NAME_REQUIRED, // before it
    NAME_OPENS,    // required; IDEAL mode puts it after
    NAME_CLOSES,   // optional, on either side
} NameUse;

typedef struct Directive {
    const char *name;
    DirectiveHandler *handler;
    NameUse name_use;
    uint32_t variant;
    bool is_later; // not a reserved word in MASM 5.10
} Directive;

// clang-format off
#define DATA(word, size, later) {word, directive_data, NAME_OPTIONAL, size, later}
#define NAMED(word, handler, use, variant) {word, handler, use, variant, false}
#define PLAIN(word, handler, variant) {word, handler, NAME_NEVER, variant, false}
#define LATER(word, handler, variant) {word, handler, NAME_NEVER, variant, true}

static const Directive directives[] = {
    DATA("DB", 1, false), DATA("DW", 2, false), DATA("DD", 4, false), DATA("DF", 6, false), DATA("DQ", 8, false),
    DATA("DT", 10, false), DATA("BYTE", 1, true), DATA("SBYTE", 1, true), DATA("WORD", 2, true), DATA("SWORD", 2, true),
    DATA("DWORD", 4, true), DATA("SDWORD", 4, true), DATA("FWORD", 6, true), DATA("QWORD", 8, true),
    DATA("TBYTE", 10, true), DATA("REAL4", 4, true), DATA("REAL8", 8, true), DATA("REAL10", 10, true),

    NAMED("EQU", directive_equ, NAME_REQUIRED, 0), NAMED("LABEL", directive_label, NAME_OPENS, 0),
    NAMED("SEGMENT", directive_segment, NAME_OPENS, 0), NAMED("ENDS", directive_ends, NAME_CLOSES, 0),
    NAMED("PROC", directive_proc, NAME_OPENS, 0), NAMED("ENDP", directive_endp, NAME_CLOSES, 0),
    NAMED("STRUC", directive_struc, NAME_OPENS, 0), {"STRUCT", directive_struc, NAME_OPENS, 0, true},
    {"UNION", directive_struc, NAME_OPENS, 1, true}, NAMED("RECORD", directive_record, NAME_OPENS, 0),
    NAMED("GROUP", directive_group, NAME_OPENS, 0),

    PLAIN("ASSUME", directive_assume, 0), PLAIN("ORG", directive_org, 0), PLAIN("EVEN", directive_align, 2),
    PLAIN("ALIGN", directive_align, 0), PLAIN("END", directive_end, 0), PLAIN("PUBLIC", directive_public, 0),
    PLAIN("EXTRN", directive_extrn, 0), LATER("EXTERN", directive_extrn, 0), PLAIN("LOCAL", directive_local, 0),
    LATER("ARG", directive_arg, 0), LATER("USES", directive_uses, 0), PLAIN(".RADIX", directive_radix, 0),

    PLAIN(".MODEL", directive_model, 0), PLAIN(".STACK", directive_stack, 0),
    PLAIN(".CODE", directive_simplified, SIMPLIFIED_CODE), PLAIN(".DATA", directive_simplified, SIMPLIFIED_DATA),
    PLAIN(".DATA?", directive_simplified, SIMPLIFIED_BSS), PLAIN(".CONST", directive_simplified, SIMPLIFIED_CONST),
    PLAIN(".FARDATA", directive_simplified, SIMPLIFIED_FAR_DATA),
    PLAIN(".FARDATA?", directive_simplified, SIMPLIFIED_FAR_BSS),
    LATER(".STARTUP", directive_startup, 0), LATER(".EXIT", directive_exit, 0),

    LATER("MODEL", directive_model, 0), LATER("STACK", directive_stack, 0),
    LATER("CODESEG", directive_simplified, SIMPLIFIED_CODE), LATER("DATASEG", directive_simplified, SIMPLIFIED_DATA),
    LATER("UDATASEG", directive_simplified, SIMPLIFIED_BSS), LATER("CONST", directive_simplified, SIMPLIFIED_CONST),
    LATER("FARDATA", directive_simplified, SIMPLIFIED_FAR_DATA),
    LATER("UFARDATA", directive_simplified, SIMPLIFIED_FAR_BSS),
    LATER("STARTUPCODE", directive_startup, 0), LATER("EXITCODE", directive_exit, 0), LATER("RADIX", directive_radix, 0),
    LATER("IDEAL", directive_switch, SWITCH_IDEAL), LATER("MASM", directive_switch, SWITCH_MASM),
    LATER("JUMPS", directive_switch, SWITCH_JUMPS), LATER("NOJUMPS", directive_switch, SWITCH_NO_JUMPS),
    PLAIN("DOSSEG", directive_switch, SWITCH_DOSSEG), LATER(".DOSSEG", directive_switch, SWITCH_DOSSEG),
    PLAIN(".ALPHA", directive_switch, SWITCH_ALPHA),

    PLAIN(".8086", directive_cpu, LEVEL_8086), PLAIN(".186", directive_cpu, LEVEL_186),
    PLAIN(".286", directive_cpu, LEVEL_286), PLAIN(".286C", directive_cpu, LEVEL_286),
    PLAIN(".286P", directive_cpu, LEVEL_286), PLAIN(".386", directive_cpu, LEVEL_386),
    PLAIN(".386C", directive_cpu, LEVEL_386), PLAIN(".386P", directive_cpu, LEVEL_386),
    LATER(".486", directive_cpu, LEVEL_386), LATER(".486P", directive_cpu, LEVEL_386),
    LATER(".586", directive_cpu, LEVEL_386), LATER(".586P", directive_cpu, LEVEL_386),
    LATER(".686", directive_cpu, LEVEL_386), LATER("P8086", directive_cpu, LEVEL_8086),
    LATER("P186", directive_cpu, LEVEL_186), LATER("P286", directive_cpu, LEVEL_286),
    LATER("P286N", directive_cpu, LEVEL_286), LATER("P286P", directive_cpu, LEVEL_286),
    LATER("P386", directive_cpu, LEVEL_386), LATER("P386N", directive_cpu, LEVEL_386),
    LATER("P386P", directive_cpu, LEVEL_386), LATER("P486", directive_cpu, LEVEL_386),
    LATER("P586", directive_cpu, LEVEL_386),

    PLAIN("NAME", directive_name, 0), PLAIN("TITLE", directive_ignored, 0), PLAIN("SUBTTL", directive_ignored, 0),
    PLAIN("PAGE", directive_ignored, 0), PLAIN(".LIST", directive_ignored, 0), PLAIN(".XLIST", directive_ignored, 0),
    PLAIN(".LALL", directive_ignored, 0), PLAIN(".SALL", directive_ignored, 0), PLAIN(".XALL", directive_ignored, 0),
    PLAIN(".CREF", directive_ignored, 0), PLAIN(".XCREF", directive_ignored, 0), PLAIN(".SEQ", directive_ignored, 0),
    PLAIN(".LFCOND", directive_ignored, 0), PLAIN(".SFCOND", directive_ignored, 0),
    PLAIN(".TFCOND", directive_ignored, 0), PLAIN(".8087", directive_ignored, 0), PLAIN(".287", directive_ignored, 0),
    PLAIN(".387", directive_ignored, 0), PLAIN("INCLUDELIB", directive_ignored, 0),
    LATER(".NOLIST", directive_ignored, 0), LATER("SUBTITLE", directive_ignored, 0),
    LATER("OPTION", directive_ignored, 0), LATER("LOCALS", directive_ignored, 0),
    LATER("NOLOCALS", directive_ignored, 0), LATER("SMART", directive_ignored, 0),
    LATER("NOSMART", directive_ignored, 0), LATER("WARN", directive_ignored, 0), LATER("NOWARN", directive_ignored, 0),
    LATER("MASM51", directive_ignored, 0), LATER("QUIRKS", directive_ignored, 0),

    LATER(".IF", directive_unsupported, 0), LATER(".ELSE", directive_unsupported, 0),
    LATER(".ELSEIF", directive_unsupported, 0), LATER(".ENDIF", directive_unsupported, 0),
    LATER(".WHILE", directive_unsupported, 0), LATER(".ENDW", directive_unsupported, 0),
    LATER(".REPEAT", directive_unsupported, 0), LATER(".UNTIL", directive_unsupported, 0),
    LATER(".UNTILCXZ", directive_unsupported, 0), LATER(".BREAK", directive_unsupported, 0),
    LATER(".CONTINUE", directive_unsupported, 0), LATER("INVOKE", directive_unsupported, 0),
};
// clang-format on

void directives_fill(NameTable *table) {
    for (size_t i = 0; i < COUNT_OF(directives); i++) {
        name_table_set(table, directives[i].name, strlen(directives[i].name), (void *)&directives[i]);
    }
}

static const Directive *directive_of(const Parser *p, const Token *token) {
    return token->kind == TOKEN_NAME ? name_table_get(&p->directives, token->text, token->length) : NULL;
}

bool is_directive(const Parser *p, const Token *token) {
    const Directive *directive = directive_of(p, token);
    return directive != NULL && !directive->is_later;
}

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
    if (second == NULL || second->name_use == NAME_NEVER || first->text[0] == '.') {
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
    return directive->handler(p, name, keyword, directive->variant);
}

static void suggest_word(const Parser *p, const Token *word, Text *help) {
    char *wanted = alloc_substring(word->text, word->length);
    NearestName nearest = {.wanted = wanted};
    nearest_name_offer(&nearest, "MOV");
    preprocessor_offer_names(p->preprocessor, &nearest);
    for (size_t i = 0; i < COUNT_OF(directives); i++) {
        if (!directives[i].is_later) {
            nearest_name_offer(&nearest, directives[i].name);
        }
    }
    mnemonic_offer_names(&nearest);
    const Symbol *symbol = symbol_find(p, word->text, word->length);
    if (symbol != NULL && symbol->kind == SYMBOL_PROCEDURE) {
        text_printf(help, "to run a procedure, write `CALL %.80s`", wanted);
    } else if (mnemonic_of(word + 1) != NULL || (word[1].kind == TOKEN_END && nearest.distance != 1)) {
        text_printf(help, "a label ends with a colon: write `%.80s:`", wanted);
    } else if (nearest.best != NULL) {
        text_printf(help, "did you mean `%s`?", nearest.best);
    } else {
        text_append_string(help, "a comment starts with `;`, a variable needs DB or DW, and a macro needs its INCLUDE");
    }
    free(wanted);
}

// Courses that teach the 8086 often teach these too, and their files have the same extension.
static const char *processor_of(const Token *word) {
    static const char *const processors[][2] = {
        {"an 8085", " LXI MVI LDA STA LHLD LDAX STAX XTHL "},
        {"an 8051", " DJNZ SJMP LJMP MOVX MOVC CJNE ACALL LCALL "},
        {"an AVR", " .INCLUDE .DEF .DSEG .CSEG LDI RJMP RCALL SBI CBI "},
    };
    for (size_t i = 0; i < COUNT_OF(processors); i++) {
        for (const char *at = processors[i][1]; at[1] != '\0'; at = strchr(at + 1, ' ')) {
            char known[16] = {0};
            memcpy(known, at + 1, strcspn(at + 1, " "));
            if (token_is(word, known)) {
                return processors[i][0];
            }
        }
    }
    return NULL;
}

// The word may be a label without its colon, or a variable with a mistyped DB: its uses are not errors of their own.
static bool fail_unknown_word(Parser *p) {
    const Token *word = peek(p, 0);
    if (word->kind != TOKEN_NAME) {
        return fail_unexpected(p, "a label, an instruction or a directive");
    }
    if (p->pass > 1 && p->muted == 0 && !p->known.is_8086 && processor_of(word) != NULL) {
        diagnostics_clear(p->diagnostics);
        p->now.ended = p->now.is_abandoned = true;
        return fail(p, word->mark, "lab86 runs programs for the 8086",
                    "`%.*s` belongs to another processor: this is %s program", TOKEN_TEXT(word), processor_of(word));
    }
    const bool is_new = name_table_get(&p->reported_names, word->text, word->length) == NULL;
    if (is_new && p->muted == 0 && diagnostics_error_count(p->diagnostics) <= DIAGNOSTIC_LIMIT) {
        Text help = {0};
        suggest_word(p, word, &help);
        fail(p, word->mark, text_string(&help), "`%.*s` is not an instruction, a directive or a macro",
             TOKEN_TEXT(word));
        text_free(&help);
        name_table_set(&p->reported_names, word->text, word->length, p);
    }
    fail_quietly(p);
    if (symbol_find(p, word->text, word->length) == NULL) {
        symbol_define(p, word, SYMBOL_BROKEN, &(Expr){0});
    }
    return false;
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
    if (defines_first_word(p, second)) {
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
