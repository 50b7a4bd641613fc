// Registers, built-in names, the program's names, and memory.
#include <stddef.h>
#include <string.h>

#include "debug/expression/parser.h"

typedef struct BuiltIn {
    const char *name;
    Operation operation;
    uint32_t where;
    uint8_t size;
    ValueKind kind;
    Unit unit;
} BuiltIn;

#define REGISTER(field)                                                                                                \
    {                                                                                                                  \
        .name = #field, .operation = OP_REGISTER, .where = offsetof(Registers, field),                                 \
        .size = sizeof(((Registers *)NULL)->field)                                                                     \
    }
#define FLAG(spelling, mask)                                                                                           \
    { .name = (spelling), .operation = OP_FLAG, .where = (mask) }

static const BuiltIn built_ins[] = {
    REGISTER(ax),
    REGISTER(bx),
    REGISTER(cx),
    REGISTER(dx),
    REGISTER(si),
    REGISTER(di),
    REGISTER(bp),
    REGISTER(sp),
    REGISTER(al),
    REGISTER(bl),
    REGISTER(cl),
    REGISTER(dl),
    REGISTER(ah),
    REGISTER(bh),
    REGISTER(ch),
    REGISTER(dh),
    REGISTER(eax),
    REGISTER(ebx),
    REGISTER(ecx),
    REGISTER(edx),
    REGISTER(esi),
    REGISTER(edi),
    REGISTER(ebp),
    REGISTER(esp),
    REGISTER(cs),
    REGISTER(ds),
    REGISTER(es),
    REGISTER(ss),
    REGISTER(fs),
    REGISTER(gs),
    REGISTER(ip),
    REGISTER(flags),
    FLAG("cf", FLAG_CF),
    FLAG("pf", FLAG_PF),
    FLAG("af", FLAG_AF),
    FLAG("zf", FLAG_ZF),
    FLAG("sf", FLAG_SF),
    FLAG("tf", FLAG_TF),
    FLAG("if", FLAG_IF),
    FLAG("df", FLAG_DF),
    FLAG("of", FLAG_OF),
    {.name = "time", .operation = OP_TIME, .kind = VALUE_REAL, .unit = UNIT_SECONDS},
    {.name = "cycles", .operation = OP_CYCLES},
    {.name = "exited", .operation = OP_EXITED},
    {.name = "exitcode", .operation = OP_EXIT_CODE},
    {.name = "halted", .operation = OP_HALTED},
    {.name = "line", .operation = OP_LINE},
    {.name = "output", .operation = OP_OUTPUT, .kind = VALUE_TEXT},
    {.name = "screen", .operation = OP_SCREEN, .kind = VALUE_TEXT},
    {.name = "warnings", .operation = OP_WARNINGS, .kind = VALUE_TEXT},
};

const char *expression_built_in_name(size_t index) {
    return index < COUNT_OF(built_ins) ? built_ins[index].name : NULL;
}

static const BuiltIn *find_built_in(const char *name) {
    for (size_t i = 0; i < COUNT_OF(built_ins); i++) {
        if (name_equals(name, built_ins[i].name)) {
            return &built_ins[i];
        }
    }
    return NULL;
}

static Node *add_built_in(Parser *parser, const BuiltIn *built_in, uint8_t computer, size_t start) {
    return parser_add(parser, start,
                      (Node){.operation = built_in->operation,
                             .kind = built_in->kind,
                             .unit = built_in->unit,
                             .bits = (uint8_t)(8 * built_in->size),
                             .computer = computer,
                             .integer = built_in->where,
                             .size = built_in->size});
}

static const AsmSymbol *find_symbol(const Parser *parser, uint8_t computer, const char *name) {
    const Assembly *program = parser->expression->names.programs[computer];
    return program != NULL ? assembly_find_symbol(program, name) : NULL;
}

// The word just taken names nothing. With `any_name`, it need not have been the program's.
static Node *refuse_name(Parser *parser, uint8_t computer, bool any_name) {
    const Names *names = &parser->expression->names;
    const char *name = text_string(&parser->word);
    const size_t start = parser->end - parser->word.length;
    if (any_name && sim_find_part(machine_sim(names->machine), computer, name) != NULL) {
        return parser_fail(parser, start, parser->end, "`%s` is a part: add a dot and one of its pins or values", name);
    }
    if (names->programs[1 - computer] != NULL && find_symbol(parser, 1 - computer, name) != NULL) {
        return parser_fail(parser, start, parser->end, "`%s` is a name of the other machine; did you mean `%c.%s`?",
                           name, "ba"[computer], name);
    }
    const Assembly *program = names->programs[computer];
    NearestName nearest = {.wanted = name};
    for (size_t i = 0; program != NULL && i < program->symbols.count; i++) {
        nearest_name_offer(&nearest, program->symbols.items[i].name);
    }
    for (size_t i = 0; any_name && i < COUNT_OF(built_ins); i++) {
        nearest_name_offer(&nearest, built_ins[i].name);
    }
    parser_fail(parser, start, parser->end, "unknown name `%s`%s", name,
                program == NULL ? " (no program is loaded from source)" : "");
    if (any_name && function_find(name) >= 0) {
        text_printf(&parser->mistake->text, "; did you mean `%s(...)`?", name);
    } else if (name_ends_with(name, "h") && strspn(name, "0123456789abcdefABCDEF") == strlen(name) - 1 &&
               name[1] != '\0') {
        text_printf(&parser->mistake->text, "; did you mean `0%s`?", name);
    } else {
        parser_hint(parser, &nearest);
    }
    return NULL;
}

const AsmSymbol *parse_symbol(Parser *parser, uint8_t *computer) {
    if (!parse_computer(parser, computer)) {
        return NULL;
    }
    const char *name = parser_word(parser);
    if (*name == '\0') {
        parser_fail(parser, parser->at, parser->at, "a name of the program is missing");
        return NULL;
    }
    parser_take(parser, strlen(name));
    const AsmSymbol *symbol = find_symbol(parser, *computer, name);
    if (symbol == NULL) {
        refuse_name(parser, *computer, false);
    }
    return symbol;
}

// Makes a node read its symbol's own bytes.
static Node *make_variable(Parser *parser, Node *node) {
    const AsmSymbol *symbol = node->symbol;
    node->operation = OP_MEMORY;
    node->size = symbol->kind == ASM_VARIABLE && symbol->element_size > 0 ? symbol->element_size : 1;
    if (node->size > sizeof(int64_t)) {
        return parser_fail(parser, node->start, node->end,
                           "`%s` has %u bytes, too many for a number; use `bytes(%s, %u)` or `word [%s]`", symbol->name,
                           node->size, symbol->name, node->size, symbol->name);
    }
    node->bits = (uint8_t)(8 * node->size);
    return node;
}

static Node *parse_whole_number(Parser *parser, Scope *scope) {
    Node *node = parse_nested(parser, scope);
    return node != NULL && require_integer(parser, node) ? node : NULL;
}

Node *parse_address(Parser *parser, uint8_t computer, uint32_t size, size_t start) {
    const Scope fresh = {.computer = computer, .in_brackets = true, .wants_anchor = true};
    Scope scope = fresh;
    Node node = {
        .operation = OP_MEMORY, .size = size, .bits = (uint8_t)(8 * size), .left = parse_whole_number(parser, &scope)};
    if (node.left != NULL && parser_accept(parser, ':')) {
        // A variable before the colon holds the segment.
        if (scope.anchor != NULL && scope.anchor->symbol->kind == ASM_VARIABLE &&
            make_variable(parser, scope.anchor) == NULL) {
            return NULL;
        }
        node.right = node.left;
        scope = fresh;
        node.left = parse_whole_number(parser, &scope);
    }
    if (node.left == NULL) {
        return NULL;
    }
    const Node *anchor = scope.anchor;
    if (node.right == NULL && anchor != NULL) {
        node.right = parser_add(
            parser, start, (Node){.operation = OP_SEGMENT, .computer = anchor->computer, .symbol = anchor->symbol});
    } else if (node.right == NULL) {
        node.right = add_built_in(parser, find_built_in(scope.uses_stack ? "ss" : "ds"), computer, start);
    }
    // In `byte [b.ds:10h]` the memory is b's too.
    node.computer = node.right->computer > computer ? node.right->computer : computer;
    return parser_add(parser, start, node);
}

static Node *parse_index(Parser *parser, uint8_t computer) {
    Node *index = parse_whole_number(parser, &(Scope){.computer = computer, .in_brackets = true});
    return index != NULL && parser_expect(parser, ']') ? index : NULL;
}

// Its offset, with any `[index]` that follows. It may be what the enclosing brackets take their segment from.
static Node *parse_offset(Parser *parser, const AsmSymbol *symbol, uint8_t computer, size_t start) {
    Node node = {.operation = OP_OFFSET, .bits = 16, .computer = computer, .symbol = symbol};
    if (parser_accept(parser, '[')) {
        node.left = parse_index(parser, computer);
        if (node.left == NULL) {
            return NULL;
        }
    }
    Node *added = parser_add(parser, start, node);
    if (parser->scope.wants_anchor) {
        parser->scope.wants_anchor = false;
        parser->scope.anchor = added;
    }
    return added;
}

static Node *parse_program_name(Parser *parser, const AsmSymbol *symbol, uint8_t computer, size_t start) {
    if (symbol->kind == ASM_CONSTANT) {
        return parser_add(parser, start, (Node){.integer = symbol->value});
    }
    if (symbol->kind == ASM_SEGMENT) {
        return parser_add(parser, start,
                          (Node){.operation = OP_SEGMENT, .bits = 16, .computer = computer, .symbol = symbol});
    }
    const bool is_read = !parser->scope.wants_anchor && (symbol->kind == ASM_VARIABLE || parser_peek(parser) == '[');
    Node *node = parse_offset(parser, symbol, computer, start);
    return node != NULL && is_read ? make_variable(parser, node) : node;
}

static Node *parse_offset_or_seg(Parser *parser, bool is_offset, uint8_t computer, size_t start) {
    const AsmSymbol *symbol = parse_symbol(parser, &computer);
    if (symbol == NULL) {
        return NULL;
    }
    if (symbol->kind == ASM_CONSTANT) {
        return parser_fail(parser, start, parser->end, "`%s` is a constant, and has no address", symbol->name);
    }
    return is_offset ? parse_offset(parser, symbol, computer, start)
                     : parser_add(parser, start,
                                  (Node){.operation = OP_SEGMENT, .bits = 16, .computer = computer, .symbol = symbol});
}

// After `byte`, `word` or `dword`.
static Node *parse_memory(Parser *parser, uint32_t size, uint8_t computer, size_t start) {
    if (name_equals(parser_word(parser), "ptr")) {
        parser_take(parser, parser->word.length);
    }
    if (!parser_accept(parser, '[')) {
        return parser_fail(parser, start, parser->end, "an address in brackets must follow, as in `byte [ds:si]`");
    }
    Node *node = parse_address(parser, computer, size, start);
    if (node == NULL || !parser_expect(parser, ']')) {
        return NULL;
    }
    node->end = parser->end;
    return node;
}

static Node *parse_part_value(Parser *parser, uint8_t computer, size_t start) {
    Reading reading;
    if (!parse_reading(parser, computer, &reading)) {
        return NULL;
    }
    const bool is_bus = reading.kind == READING_LEVELS && reading.count > 1;
    return parser_add(parser, start,
                      (Node){.operation = OP_READING,
                             .kind = reading_value_kind(&reading),
                             .unit = reading_unit(&reading),
                             .bits = is_bus ? (uint8_t)reading.count : 0,
                             .computer = computer,
                             .reading = reading});
}

static Node *refuse_function(Parser *parser, const char *name) {
    NearestName nearest = {.wanted = name};
    function_offer_names(&nearest);
    parser_fail(parser, parser->end - strlen(name), parser->end, "unknown function `%s`", name);
    parser_hint(parser, &nearest);
    return NULL;
}

Node *parse_name(Parser *parser) {
    const size_t start = parser->at;
    uint8_t computer = parser->scope.computer;
    if (!parse_computer(parser, &computer)) {
        return NULL;
    }
    const char *name = parser_word(parser);
    if (*name == '\0') {
        return parser_fail(parser, start, parser->at, "a name is missing after the dot");
    }
    if (parser->line[parser->at + strlen(name)] == '.') {
        return parse_part_value(parser, computer, start);
    }
    parser_take(parser, strlen(name));
    if (parser_peek(parser) == '(') {
        const int32_t function = function_find(name);
        return function >= 0 ? parse_call(parser, function, computer, start) : refuse_function(parser, name);
    }
    const AsmSymbol *symbol = find_symbol(parser, computer, name);
    const uint32_t size = name_equals(name, "byte")    ? 1
                          : name_equals(name, "word")  ? 2
                          : name_equals(name, "dword") ? 4
                                                       : 0;
    if (size > 0 && (symbol == NULL || parser_peek(parser) == '[')) {
        return parse_memory(parser, size, computer, start);
    }
    const bool is_offset = name_equals(name, "offset");
    if ((is_offset || name_equals(name, "seg")) && (symbol == NULL || word_length(parser->line + parser->at) > 0)) {
        return parse_offset_or_seg(parser, is_offset, computer, start);
    }
    const BuiltIn *built_in = find_built_in(name);
    if (symbol != NULL && (built_in == NULL || parser->scope.in_brackets || parser_peek(parser) == '[')) {
        return parse_program_name(parser, symbol, computer, start);
    }
    parser->scope.uses_stack |= name_equals(name, "bp") || name_equals(name, "sp");
    return built_in != NULL ? add_built_in(parser, built_in, computer, start) : refuse_name(parser, computer, true);
}
