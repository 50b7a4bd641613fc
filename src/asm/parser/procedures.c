// PROC and ENDP, with their arguments, locals and saved registers.
#include <inttypes.h>

#include "asm/parser/parser.h"

enum { MOST_OPEN_PROCEDURES = 1000, MOST_ARGUMENTS = 64 };

typedef struct StackItem {
    const Token *name;
    Expr type;
    uint32_t bytes;
} StackItem;

Procedure *current_procedure(const Parser *p) {
    return p->procedures.count > 0 ? &p->procedures.items[p->procedures.count - 1] : NULL;
}

// `name`, `name:type`, `name[count]:type`, `name:[FAR] PTR [type]`, or TASM's `name:type:count`.
static bool parse_stack_item(Parser *p, StackItem *item) {
    *item = (StackItem){.name = expect_name(p, "a name"), .type = {.size = 2}};
    int64_t count = 1;
    if (item->name == NULL || (take_sign(p, '[') && !(parse_constant(p, &count) && expect_sign(p, ']')))) {
        return false;
    }
    if (take_sign(p, ':')) {
        const bool has_type = take_type(p, &item->type);
        if (take_word(p, "PTR") || item->type.distance != DISTANCE_ANY) {
            const bool is_far = has_type ? item->type.distance == DISTANCE_FAR : p->now.has_far_data;
            take_type(p, &item->type);
            item->type = (Expr){.size = is_far ? 4 : 2};
        } else if (!has_type) {
            return fail_unexpected(p, "a type such as WORD");
        }
        if (take_sign(p, ':') && !parse_constant(p, &count)) {
            return false;
        }
    }
    if (count < 1 || count > SEGMENT_LIMIT || count * item->type.size > SEGMENT_LIMIT) {
        return fail(p, mark_since(p, item->name), NULL, "this does not fit on a stack");
    }
    item->bytes = (uint32_t)(count * item->type.size + 1) & ~1U;
    return true;
}

static void define_stack_item(Parser *p, const StackItem *item, int64_t offset) {
    const Expr value = {.value = offset,
                        .base = {.kind = REGISTER_WORD, .number = NUMBER_BP},
                        .is_address = true,
                        .in_brackets = true,
                        .size = item->type.size,
                        .layout = item->type.layout};
    Symbol *symbol = symbol_define_scoped(p, item->name, SYMBOL_EQUATE, &value, current_procedure(p)->scope);
    if (symbol != NULL) {
        symbol->line_size = item->bytes;
    }
}

// TASM's `= name` after the list names its size.
static void define_total(Parser *p, uint32_t bytes) {
    const Token *name = expect_name(p, "a name for their size");
    if (name != NULL) {
        symbol_define_scoped(p, name, SYMBOL_EQUATE, &(Expr){.value = bytes}, current_procedure(p)->scope);
    }
}

static bool parse_arguments(Parser *p, Procedure *procedure) {
    StackItem items[MOST_ARGUMENTS];
    uint32_t count = 0;
    do {
        if (count == MOST_ARGUMENTS) {
            return fail(p, peek(p, 0)->mark, NULL, "a procedure has at most 64 arguments");
        }
        if (!parse_stack_item(p, &items[count++])) {
            return false;
        }
    } while (take_sign(p, ','));
    const uint32_t above_frame = procedure->is_far ? 6 : 4;
    for (uint32_t i = 0; i < count; i++) {
        const StackItem *item = &items[procedure->language == LANGUAGE_PASCAL ? count - 1 - i : i];
        define_stack_item(p, item, above_frame + procedure->argument_bytes);
        procedure->argument_bytes += item->bytes;
    }
    return !p->statement->failed;
}

static bool parse_saved_registers(Parser *p, Procedure *procedure, bool takes_commas) {
    do {
        const Token *token = peek(p, 0);
        const AsmRegister reg =
            token->kind == TOKEN_NAME ? register_find(token->text, token->length) : (AsmRegister){0};
        if (reg.kind < REGISTER_WORD || reg.kind > REGISTER_SEGMENT ||
            procedure->saved_count == COUNT_OF(procedure->saved)) {
            return fail_unexpected(p, "a 16-bit register to save");
        }
        take(p);
        procedure->saved[procedure->saved_count++] = reg;
    } while ((takes_commas && take_sign(p, ',')) || (peek(p, 0)->kind == TOKEN_NAME && !is_sign(peek(p, 1), ':')));
    return true;
}

bool directive_proc(Parser *p, const Token *name, const Token *keyword, uint32_t variant) {
    (void)variant;
    if (!ensure_segment(p, keyword->mark, true)) {
        return false;
    }
    if (p->procedures.count == MOST_OPEN_PROCEDURES) {
        return fail(p, keyword->mark, "end each with ENDP", "too many procedures are open");
    }
    emit_fragment_exit(p);
    Procedure procedure = {.scope = scope_open(p),
                           .segment = current_segment(p),
                           .is_far = p->now.has_far_code,
                           .language = p->now.language};
    bool is_public = p->now.language != LANGUAGE_NONE;
    while (true) {
        if (token_is(peek(p, 0), "NEAR") || token_is(peek(p, 0), "FAR")) {
            procedure.is_far = token_is(take(p), "FAR");
        } else if (token_is(peek(p, 0), "PUBLIC") || token_is(peek(p, 0), "PRIVATE")) {
            is_public = token_is(take(p), "PUBLIC");
        } else if (is_sign(peek(p, 0), ':') && peek(p, 1)->kind == TOKEN_END) {
            accept_leniently(p, LENIENT_SPARE_COLON, take(p)->mark);
        } else if (!take_language(p, &procedure.language)) {
            break;
        }
    }
    Expr place = current_location(p);
    place.distance = procedure.is_far ? DISTANCE_FAR : DISTANCE_NEAR;
    procedure.symbol = symbol_define(p, name, SYMBOL_PROCEDURE, &place);
    if (procedure.symbol != NULL) {
        procedure.symbol->is_public |= is_public;
    }
    p->now.last_variable = NULL;
    *ARRAY_PUSH(p->procedures) = procedure;
    if (take_word(p, "USES") && !parse_saved_registers(p, current_procedure(p), false)) {
        return false;
    }
    const bool has_arguments = take_sign(p, ',') || is_sign(peek(p, 1), ':');
    current_procedure(p)->builds_frame = has_arguments;
    return (!has_arguments || parse_arguments(p, current_procedure(p))) && !p->statement->failed;
}

static void close_procedure(Parser *p) {
    const Procedure *procedure = current_procedure(p);
    const int64_t end = p->segment_states.items[procedure->segment].offset;
    if (procedure->symbol != NULL && end > procedure->symbol->value.value) {
        procedure->symbol->extent = (uint32_t)(end - procedure->symbol->value.value);
    }
    p->procedures.count--;
}

bool directive_endp(Parser *p, const Token *name, const Token *keyword, uint32_t variant) {
    (void)variant;
    if (current_procedure(p) == NULL) {
        accept_leniently(p, LENIENT_STRAY_BLOCK_END, keyword->mark);
        return true;
    }
    size_t depth = 0;
    for (size_t i = 0; i < p->procedures.count && name != NULL; i++) {
        const Symbol *symbol = p->procedures.items[i].symbol;
        depth = symbol == NULL || token_is(name, symbol->name) ? i + 1 : depth;
    }
    if (depth == 0 && (name != NULL || !p->now.is_ideal)) {
        accept_leniently(p, LENIENT_BLOCK_END_NAME, name != NULL ? name->mark : keyword->mark);
    } else if (depth > 0 && depth < p->procedures.count) {
        accept_leniently(p, LENIENT_BLOCK_LEFT_OPEN, keyword->mark);
    }
    do {
        close_procedure(p);
    } while (depth > 0 && p->procedures.count >= depth);
    return true;
}

void procedures_close_all(Parser *p, Mark mark) {
    while (current_procedure(p) != NULL) {
        accept_leniently(p, LENIENT_BLOCK_LEFT_OPEN, mark);
        close_procedure(p);
    }
}

static Procedure *procedure_head(Parser *p, const Token *keyword) {
    Procedure *procedure = current_procedure(p);
    if (procedure == NULL || (procedure->has_begun && !p->now.is_ideal)) {
        fail(p, keyword->mark, NULL, "`%.*s` must come right after a PROC or MACRO line", TOKEN_TEXT(keyword));
        return NULL;
    }
    return procedure;
}

// TASM builds the frame only for a language; without one the program does it itself.
bool directive_local(Parser *p, const Token *name, const Token *keyword, uint32_t variant) {
    (void)name;
    (void)variant;
    Procedure *procedure = procedure_head(p, keyword);
    StackItem item;
    do {
        if (procedure == NULL || !parse_stack_item(p, &item)) {
            return false;
        }
        procedure->local_bytes += item.bytes;
        define_stack_item(p, &item, -(int64_t)procedure->local_bytes);
    } while (take_sign(p, ','));
    const bool names_total = take_sign(p, '=');
    if (names_total) {
        define_total(p, procedure->local_bytes);
    }
    procedure->builds_frame |= procedure->language != LANGUAGE_NONE || (!p->now.is_ideal && !names_total);
    return !p->statement->failed;
}

bool directive_arg(Parser *p, const Token *name, const Token *keyword, uint32_t variant) {
    (void)name;
    (void)variant;
    Procedure *procedure = procedure_head(p, keyword);
    if (procedure == NULL || !parse_arguments(p, procedure)) {
        return false;
    }
    if (take_sign(p, '=')) {
        define_total(p, procedure->argument_bytes);
    }
    procedure->builds_frame |= procedure->language != LANGUAGE_NONE;
    return !p->statement->failed;
}

bool directive_uses(Parser *p, const Token *name, const Token *keyword, uint32_t variant) {
    (void)name;
    (void)variant;
    Procedure *procedure = procedure_head(p, keyword);
    return procedure != NULL && parse_saved_registers(p, procedure, true);
}

void procedure_begin(Parser *p) {
    Procedure *procedure = current_procedure(p);
    if (procedure == NULL || procedure->has_begun) {
        return;
    }
    procedure->has_begun = true;
    if (procedure->builds_frame) {
        run_generated(p, "PUSH BP");
        run_generated(p, "MOV BP, SP");
        if (procedure->local_bytes > 0) {
            run_generated(p, "SUB SP, 0%" PRIX32 "h", procedure->local_bytes);
        }
    }
    for (uint8_t i = 0; i < procedure->saved_count; i++) {
        run_generated(p, "PUSH %s", register_name(procedure->saved[i]));
    }
}

uint32_t procedure_leave(Parser *p) {
    const Procedure *procedure = current_procedure(p);
    for (uint8_t i = procedure->saved_count; i > 0; i--) {
        run_generated(p, "POP %s", register_name(procedure->saved[i - 1]));
    }
    if (!procedure->builds_frame) {
        return 0;
    }
    if (procedure->local_bytes > 0) {
        run_generated(p, "MOV SP, BP");
    }
    run_generated(p, "POP BP");
    return procedure->language >= LANGUAGE_PASCAL ? procedure->argument_bytes : 0;
}
