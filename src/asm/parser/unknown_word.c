// Explains a statement that starts with no instruction, directive or macro.
#include <stdlib.h>
#include <string.h>

#include "asm/parser/directives.h"

static bool is_emu8086_macro(const Token *word) {
    static const char *const names[] = {"PRINT", "PRINTN", "PUTC", "GOTOXY", "CURSORON", "CURSOROFF"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (token_is(word, names[i])) {
            return true;
        }
    }
    return word->length > strlen("DEFINE_") && name_starts_with(word->text, "DEFINE_");
}

static bool may_be_label(const Token *word, bool is_nearly_known) {
    const Token *next = word + 1;
    const bool precedes_instruction = next->kind == TOKEN_NAME && mnemonic_find(next->text, next->length) != NULL;
    return word->text[0] != '.' && (precedes_instruction || (next->kind == TOKEN_END && !is_nearly_known));
}

// The second word may be the mistyped one, as in `PORT EUQ 283H`. NULL if it is near no such directive.
static const char *meant_second_word(const Token *word) {
    static const char *const names[] = {"EQU", "SEGMENT", "ENDS", "PROC", "ENDP", "MACRO", "LABEL"};
    char *wanted = alloc_substring(word[1].text, word[1].length);
    NearestName nearest = {.wanted = wanted};
    for (size_t i = 0; i < COUNT_OF(names) && word[1].kind == TOKEN_NAME; i++) {
        nearest_name_offer(&nearest, names[i]);
    }
    free(wanted);
    return nearest.distance == 1 ? nearest.best : NULL;
}

static void suggest_word(const Parser *p, const Token *word, Text *help) {
    char *wanted = alloc_substring(word->text, word->length);
    NearestName nearest = {.wanted = wanted};
    nearest_name_offer(&nearest, "MOV");
    preprocessor_offer_names(p->preprocessor, &nearest);
    directives_offer_names(&nearest);
    mnemonic_offer_names(&nearest);
    const Symbol *symbol = symbol_find(p, word->text, word->length);
    if (symbol != NULL && symbol->kind == SYMBOL_PROCEDURE) {
        text_printf(help, "to run a procedure, write `CALL %.80s`", wanted);
    } else if (is_emu8086_macro(word)) {
        text_append_string(help, "emu8086 has a macro of this name: add `INCLUDE emu8086.inc` at the top");
    } else if (may_be_label(word, nearest.distance == 1)) {
        text_printf(help, "a label ends with a colon: write `%.80s:`", wanted);
    } else if (meant_second_word(word) != NULL && symbol_find(p, word[1].text, word[1].length) == NULL) {
        text_printf(help, "did you mean `%.80s %s`?", wanted, meant_second_word(word));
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
bool fail_unknown_word(Parser *p) {
    const Token *word = peek(p, 0);
    if ((word->kind == TOKEN_NUMBER || word->kind == TOKEN_STRING) &&
        (is_sign(word + 1, ',') || word[1].kind == TOKEN_END)) {
        return fail(p, word->mark, "each line of data starts with its own DB or DW",
                    "a line cannot start with a value");
    }
    if (word->kind != TOKEN_NAME) {
        return fail_unexpected(p, "a label, an instruction or a directive");
    }
    if (p->pass > 1 && p->muted == 0 && !p->known.is_8086 && processor_of(word) != NULL) {
        diagnostics_clear(p->diagnostics);
        p->now.ended = p->now.is_abandoned = true;
        return fail(p, word->mark, "lab86 runs programs for the 8086",
                    "`%.*s` belongs to another processor: this is %s program", TOKEN_TEXT(word), processor_of(word));
    }
    const bool has_faulty_type = word[1].kind == TOKEN_NAME && is_sign(word + 2, '<') &&
                                 name_table_get(&p->reported_names, word[1].text, word[1].length) != NULL;
    const bool is_new = !has_faulty_type && name_table_get(&p->reported_names, word->text, word->length) == NULL;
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
