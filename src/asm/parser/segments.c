// SEGMENT, GROUP, ASSUME, ORG and ALIGN.
#include <stdlib.h>
#include <string.h>

#include "asm/parser/parser.h"

enum { MOST_SEGMENTS = 4096, MOST_OPEN_SEGMENTS = 64, PARAGRAPH = 16 };

static bool has_segments(const Facts *facts) {
    return facts->has_full_segments || facts->has_simplified_segments;
}

bool is_fragment(const Parser *p) {
    return !has_segments(&p->known) && !has_segments(&p->now.facts);
}

bool is_single_frame(const Parser *p) {
    const bool has_com_org = (p->known.has_com_org || p->now.facts.has_com_org) && !p->known.ignores_com_org;
    return is_fragment(p) || p->now.is_tiny || (has_com_org && !p->known.has_full_segments);
}

static void apply_attributes(ModuleSegment *segment, const ModuleSegment *attributes) {
    segment->alignment = attributes->alignment != 0 ? attributes->alignment : segment->alignment;
    segment->use32 |= attributes->use32;
    if (attributes->combine != COMBINE_PRIVATE) {
        segment->combine = attributes->combine;
        segment->paragraph = attributes->paragraph;
    }
    if (attributes->class_name != NULL) {
        free(segment->class_name);
        segment->class_name = alloc_string(attributes->class_name);
    }
}

uint32_t segment_declare(Parser *p, const Token *name, const ModuleSegment *attributes) {
    Module *module = p->module;
    Symbol *symbol = name_table_get(&p->names, name->text, name->length);
    const bool is_known = symbol != NULL && symbol->kind == SYMBOL_SEGMENT;
    const uint32_t index = is_known ? symbol->value.target.index : (uint32_t)module->segments.count;
    if (index == MOST_SEGMENTS) {
        fail_limit(p, name->mark, "a source has at most 4,096 segments");
        return NO_SEGMENT;
    }
    if (!is_known || symbol->pass < p->pass) {
        const Expr value = {.target = {.kind = BASE_SEGMENT, .index = index}, .part = PART_SEGMENT};
        if (symbol_define(p, name, SYMBOL_SEGMENT, &value) == NULL) {
            return NO_SEGMENT;
        }
    }
    if (!is_known) {
        *ARRAY_PUSH(module->segments) = (ModuleSegment){.name = alloc_substring(name->text, name->length),
                                                        .class_name = alloc_string(""),
                                                        .alignment = PARAGRAPH,
                                                        .defined_at = p->statement->line.origin};
        (void)ARRAY_PUSH(p->segment_states);
    }
    module->segments.items[index].is_absent = false;
    apply_attributes(&module->segments.items[index], attributes);
    return index;
}

void segment_open(Parser *p, uint32_t index, bool needs_ends) {
    *ARRAY_PUSH(p->open_segments) = (OpenSegment){.index = index, .needs_ends = needs_ends};
    p->now.last_variable = NULL;
}

static void close_innermost(Parser *p) {
    p->now.last_closed_segment = current_segment(p);
    p->now.last_variable = NULL;
    p->open_segments.count--;
}

void segments_close_all(Parser *p, Mark mark) {
    while (in_segment(p)) {
        if (p->open_segments.items[p->open_segments.count - 1].needs_ends) {
            accept_leniently(p, LENIENT_BLOCK_LEFT_OPEN, mark);
        }
        close_innermost(p);
    }
}

// No name that a source can spell has a space.
static bool open_fragment(Parser *p) {
    const Token name = name_token(p, "(the fragment)");
    const uint32_t index = segment_declare(p, &name, &(ModuleSegment){0});
    if (index == NO_SEGMENT) {
        return false;
    }
    segment_open(p, index, false);
    current_state(p)->offset = p->module->load.is_bin ? 0 : p->fragment_origin;
    return true;
}

bool ensure_segment(Parser *p, Mark mark, bool for_code) {
    if (in_segment(p)) {
        return true;
    }
    if (is_fragment(p)) {
        return open_fragment(p);
    }
    accept_leniently(p, LENIENT_OUTSIDE_SEGMENT, mark);
    const uint32_t resumed =
        for_code && p->now.last_code_segment != NO_SEGMENT ? p->now.last_code_segment : p->now.last_closed_segment;
    if (resumed != NO_SEGMENT && !p->now.has_model && p->module->segments.items[resumed].combine != COMBINE_STACK) {
        segment_open(p, resumed, false);
        return true;
    }
    // In a .COM, code and data outside segments stay in the order written, as emu8086 leaves them.
    return open_simplified(p, for_code || is_single_frame(p) ? SIMPLIFIED_CODE : SIMPLIFIED_DATA, NULL);
}

static bool parse_class(Parser *p, ModuleSegment *attributes) {
    const Token *token = take(p);
    if (token->sign == '"') {
        accept_leniently(p, LENIENT_CLASS_QUOTES, token->mark);
    }
    free(attributes->class_name);
    attributes->class_name = alloc_substring(token->text, token->length);
    return true;
}

static bool parse_attribute(Parser *p, ModuleSegment *attributes, bool *has_word_size) {
    static const struct {
        const char *name;
        uint32_t alignment;
        Combine combine;
    } words[] = {{"BYTE", 1, COMBINE_PRIVATE},   {"WORD", 2, COMBINE_PRIVATE},   {"DWORD", 4, COMBINE_PRIVATE},
                 {"PARA", 16, COMBINE_PRIVATE},  {"PAGE", 256, COMBINE_PRIVATE}, {"PUBLIC", 0, COMBINE_PUBLIC},
                 {"MEMORY", 0, COMBINE_PUBLIC},  {"STACK", 0, COMBINE_STACK},    {"COMMON", 0, COMBINE_COMMON},
                 {"PRIVATE", 0, COMBINE_PRIVATE}};
    if (peek(p, 0)->kind == TOKEN_STRING) {
        return parse_class(p, attributes);
    }
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (take_word(p, words[i].name)) {
            attributes->alignment = words[i].alignment != 0 ? words[i].alignment : attributes->alignment;
            attributes->combine = words[i].alignment == 0 ? words[i].combine : attributes->combine;
            return true;
        }
    }
    if (token_is(peek(p, 0), "USE16") || token_is(peek(p, 0), "USE32")) {
        attributes->use32 = token_is(take(p), "USE32");
        *has_word_size = true;
        return true;
    }
    int64_t paragraph = 0;
    if (take_word(p, "AT")) {
        const bool valid = parse_constant(p, &paragraph);
        attributes->combine = COMBINE_AT;
        attributes->paragraph = (uint16_t)paragraph;
        return valid;
    }
    return fail_unexpected(p, "an alignment (PARA), a combination (PUBLIC, STACK), or a class in quotes");
}

bool directive_segment(Parser *p, const Token *name, const Token *keyword, uint32_t variant) {
    (void)variant;
    p->now.facts.has_full_segments = true;
    ModuleSegment attributes = {0};
    bool has_word_size = false;
    while (!at_end(p) && parse_attribute(p, &attributes, &has_word_size)) {
    }
    const Symbol *earlier = symbol_find(p, name->text, name->length);
    const bool is_reopened = earlier != NULL && earlier->pass == p->pass;
    if (!has_word_size && !is_reopened && p->now.level >= LEVEL_386 && !p->now.has_model && !p->now.is_ideal) {
        attributes.use32 = true;
        warn_use32(p, keyword->mark);
    }
    const uint32_t index = segment_declare(p, name, &attributes);
    free(attributes.class_name);
    if (in_segment(p) && !p->now.has_model && !p->open_segments.items[p->open_segments.count - 1].needs_ends) {
        close_innermost(p);
    }
    if (p->open_segments.count == MOST_OPEN_SEGMENTS) {
        return fail(p, keyword->mark, "end each with ENDS", "too many segments are open");
    }
    if (index != NO_SEGMENT) {
        segment_open(p, index, true);
    }
    return !p->statement->failed;
}

void warn_use32(Parser *p, Mark mark) {
    if (p->muted == 0 && !p->now.has_warned_use32) {
        p->now.has_warned_use32 = true;
        diagnose(p->diagnostics, SEVERITY_WARNING, "use32", &p->statement->line, mark,
                 "after `.386` a segment is 32-bit, and such code does not run under DOS",
                 "add USE16, or put `.386` after `.MODEL`");
    }
}

bool directive_ends(Parser *p, const Token *name, const Token *keyword, uint32_t variant) {
    (void)variant;
    const char *open_name = p->now.open_layout != NULL ? p->now.open_layout->name
                            : in_segment(p)            ? p->module->segments.items[current_segment(p)].name
                                                       : NULL;
    if (open_name == NULL) {
        accept_leniently(p, LENIENT_STRAY_BLOCK_END, keyword->mark);
        return true;
    }
    if (name == NULL ? !p->now.is_ideal : !token_is(name, open_name)) {
        accept_leniently(p, LENIENT_BLOCK_END_NAME, name != NULL ? name->mark : keyword->mark);
    }
    if (p->now.open_layout != NULL) {
        layout_close(p);
        return true;
    }
    if (is_fragment(p)) {
        return true;
    }
    size_t depth = p->open_segments.count;
    for (size_t i = 0; i < p->open_segments.count && name != NULL; i++) {
        depth = token_is(name, p->module->segments.items[p->open_segments.items[i].index].name) ? i + 1 : depth;
    }
    if (current_procedure(p) != NULL && current_procedure(p)->segment == current_segment(p)) {
        procedures_close_all(p, keyword->mark);
    }
    while (p->open_segments.count >= depth) {
        close_innermost(p);
    }
    return true;
}

Base group_declare(Parser *p, const Token *name) {
    const Symbol *symbol = name_table_get(&p->names, name->text, name->length);
    const bool is_known = symbol != NULL && symbol->kind == SYMBOL_GROUP;
    const Base group = {.kind = BASE_GROUP,
                        .index = is_known ? symbol->value.target.index : (uint32_t)p->module->groups.count};
    if ((!is_known || symbol->pass < p->pass) &&
        symbol_define(p, name, SYMBOL_GROUP, &(Expr){.target = group, .part = PART_SEGMENT}) == NULL) {
        return (Base){0};
    }
    if (!is_known) {
        *ARRAY_PUSH(p->module->groups) =
            (ModuleName){.name = alloc_substring(name->text, name->length), .at = p->statement->line.origin};
    }
    return group;
}

// BASE_NONE if it is not known yet, or after an error.
static Base parse_segment_name(Parser *p) {
    const Token *first = peek(p, 0);
    Expr value;
    if (parse_expression(p, &value) && !value.is_unknown && value.part != PART_SEGMENT) {
        fail(p, mark_since(p, first), NULL, "this is not the name of a segment or a group");
    }
    return value.part == PART_SEGMENT && !p->statement->failed ? value.target : (Base){0};
}

bool directive_group(Parser *p, const Token *name, const Token *keyword, uint32_t variant) {
    (void)keyword;
    (void)variant;
    const Base group = group_declare(p, name);
    do {
        const Base member = parse_segment_name(p);
        if (member.kind == BASE_SEGMENT) {
            p->now.changed |= !base_equals(p->module->segments.items[member.index].group, group);
            p->module->segments.items[member.index].group = group;
        }
    } while (!p->statement->failed && take_sign(p, ','));
    return !p->statement->failed;
}

// Slides and templates name segments that the program does not have. That harms nothing.
static Base parse_assumed(Parser *p) {
    const Token *token = peek(p, 0);
    Expr unused;
    if (take_word(p, "NOTHING") || take_word(p, "ERROR")) {
        return (Base){0};
    }
    if (token->kind == TOKEN_NAME && !token_is(token, "SEG") && symbol_find(p, token->text, token->length) == NULL &&
        !model_name_value(p, token, &unused)) {
        accept_leniently(p, LENIENT_ASSUME_FORM, take(p)->mark);
        return (Base){0};
    }
    return parse_segment_name(p);
}

bool directive_assume(Parser *p, const Token *name, const Token *keyword, uint32_t variant) {
    (void)name;
    (void)keyword;
    (void)variant;
    p->now.has_assume = true;
    if (take_word(p, "NOTHING")) {
        memset(p->now.assumed, 0, sizeof p->now.assumed);
        return true;
    }
    do {
        const Token *token = peek(p, 0);
        const AsmRegister reg =
            token->kind == TOKEN_NAME ? register_find(token->text, token->length) : (AsmRegister){0};
        if (reg.kind != REGISTER_SEGMENT) {
            return fail_unexpected(p, "CS, DS, ES or SS");
        }
        take(p);
        if (!expect_sign(p, ':')) {
            return false;
        }
        p->now.assumed[reg.number] = parse_assumed(p);
        const Token *after = peek(p, 0);
        if (!at_end(p) && (!take_sign(p, ',') || at_end(p))) {
            accept_leniently(p, LENIENT_ASSUME_FORM, after->mark);
        }
    } while (!at_end(p) && !p->statement->failed);
    return !p->statement->failed;
}

bool directive_org(Parser *p, const Token *name, const Token *keyword, uint32_t variant) {
    (void)name;
    (void)variant;
    const Token *first = peek(p, 0);
    Expr value;
    if (!parse_expression(p, &value) || value.is_unknown) {
        return fail_quietly(p);
    }
    const Mark mark = mark_since(p, first);
    const bool is_first_org = value.value == COM_ORIGIN && p->now.facts.instruction_count == 0;
    if (is_first_org && (!in_segment(p) || (current_state(p)->is_simplified && !p->now.has_explicit_model))) {
        p->now.facts.has_com_org = true;
        if (!is_fragment(p)) {
            if (!p->known.ignores_com_org) {
                accept_leniently(p, LENIENT_ORG_BEFORE_MODEL, mark_since(p, keyword));
            }
            return true;
        }
    }
    if (!ensure_segment(p, keyword->mark, true)) {
        return false;
    }
    const Base here = current_location(p).target;
    if (!expr_is_number(&value) && !base_equals(value.target, here)) {
        return fail(p, mark, NULL, "ORG needs a number, or a place in this segment");
    }
    p->module->has_org = true;
    return set_location(p, value.value, mark);
}

// MASM pads code with `XCHG BX,BX` and NOP, and data with zeros.
bool directive_align(Parser *p, const Token *name, const Token *keyword, uint32_t variant) {
    (void)name;
    int64_t alignment = variant;
    if ((variant == 0 && !parse_constant(p, &alignment)) || !ensure_segment(p, keyword->mark, false)) {
        return false;
    }
    if (alignment < 1 || alignment > SEGMENT_LIMIT || (alignment & (alignment - 1)) != 0) {
        return fail(p, mark_since(p, keyword), NULL, "ALIGN needs a power of 2");
    }
    SegmentState *state = current_state(p);
    const uint32_t missing = (uint32_t)(-(int64_t)state->offset & (alignment - 1));
    DataBlock padding = {.initialized_size = missing};
    for (uint32_t left = missing; left > 0; left--) {
        const uint8_t filler = (missing - left) % 2 == 1 ? 0xDB : left == 1 ? 0x90 : 0x87;
        text_append_char(&padding.bytes, (char)(state->has_code ? filler : 0));
    }
    const bool follows_code = state->has_code && state->code_end == state->offset;
    const bool valid = emit_block(p, SPAN_PADDING, &padding, NULL);
    state->code_end = follows_code ? state->offset : state->code_end;
    p->now.last_variable = NULL;
    data_block_free(&padding);
    return valid;
}
