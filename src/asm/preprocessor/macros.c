// Defines and calls macros, and runs repeat blocks.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "asm/preprocessor/state.h"

static bool read_parameter(Preprocessor *pp, const char **at, Body *body) {
    const Slice name = pp_word(*at);
    if (slice_is_empty(name) || pp_is_digit(*name.start)) {
        pp_error(pp, "macro", pp_operand(*at), NULL, "a parameter must be a plain name");
        return false;
    }
    Parameter *parameter = ARRAY_PUSH(body->parameters);
    parameter->name = alloc_substring(name.start, slice_length(name));
    *at = pp_skip_blanks(name.end);
    if (!pp_accept(at, ':')) {
        return true;
    }
    if (pp_accept(at, '=')) {
        parameter->fallback = pp_read_argument(pp, at);
        return true;
    }
    const Slice tag = pp_word(*at);
    parameter->is_required = slice_is(tag, "REQ");
    parameter->takes_the_rest = slice_is(tag, "VARARG") || slice_is(tag, "REST");
    if (!parameter->is_required && !parameter->takes_the_rest) {
        pp_error(pp, "macro", tag, "a macro's parameters have no types",
                 "only :REQ, :VARARG or :=default may follow a parameter");
    }
    *at = pp_skip_blanks(tag.end);
    return true;
}

static void read_parameters(Preprocessor *pp, const char *at, Body *body) {
    while (!pp_at_end(at) && read_parameter(pp, &at, body)) {
        if (!pp_accept(&at, ',') && pp_is_name_part(at)) {
            pp_lenient(pp, LENIENT_MACRO_FORM, pp_word(at));
        }
    }
}

static void install(Preprocessor *pp, Body *body) {
    Macro *macro = name_table_get(&pp->macros, body->name, strlen(body->name));
    if (macro == NULL) {
        macro = alloc_zeroed(1, sizeof(Macro));
        name_table_set(&pp->macros, body->name, strlen(body->name), macro);
    } else {
        pp_release_body(macro->body);
    }
    body->users++;
    *macro = (Macro){.body = body, .defined_in = pp_stamp(pp)};
}

void pp_define_macro(Preprocessor *pp, const Statement *statement) {
    Slice name = statement->name;
    const char *at = statement->operands;
    bool is_usual = pp_skip_blanks(name.end) == statement->word.start;
    if (slice_is_empty(name)) {
        name = pp_word(at);
        at = pp_skip_blanks(name.end);
        (void)pp_accept(&at, ',');
        is_usual = pp->is_ideal;
    }
    if (slice_is_empty(name)) {
        pp_error(pp, "macro", statement->word, "write its name before the word MACRO", "this macro has no name");
    } else if (!is_usual) {
        pp_lenient(pp, LENIENT_MACRO_FORM, name);
    }
    Body *body = pp_create_body(pp, name);
    read_parameters(pp, at, body);
    if (pp_collect_body(pp, body) && body->name != NULL) {
        install(pp, body);
    }
    pp_release_body(body);
}

// Numbers belong to the line that causes them, so a call that only later passes see does not shift the others.
static char *make_local_name(Preprocessor *pp, SourceRef origin) {
    char name[32];
    const size_t length = (size_t)snprintf(name, sizeof name, "%u:%u", origin.file, origin.line);
    LocalNumbers *locals = name_table_get(&pp->local_numbers, name, length);
    if (locals == NULL) {
        locals = alloc_zeroed(1, sizeof(LocalNumbers));
        name_table_set(&pp->local_numbers, name, length, locals);
    }
    if (locals->used_in != pp->pass) {
        locals->used_in = pp->pass;
        locals->used = 0;
    }
    if (locals->used == locals->numbers.count) {
        *ARRAY_PUSH(locals->numbers) = pp->local_count++;
    }
    (void)pp_charge(pp, sizeof name, 0);
    return alloc_substring(name, (size_t)snprintf(name, sizeof name, "??%04X", locals->numbers.items[locals->used++]));
}

static void name_locals(Preprocessor *pp, Frame *frame) {
    const SourceRef origin = frame->origin.line != 0 ? frame->origin : frame->body->source;
    for (size_t i = 0; i < frame->body->locals.count; i++) {
        *ARRAY_PUSH(frame->values) = make_local_name(pp, origin);
    }
}

void pp_call_macro(Preprocessor *pp, const Statement *statement) {
    const Macro *macro = statement->macro;
    if (macro->purged_in == pp->pass) {
        return; // MASM 5 keeps the name, with an empty body
    }
    if (macro->defined_in < pp->pass) {
        pp_lenient(pp, LENIENT_MACRO_BEFORE_DEFINITION, statement->word);
    }
    Strings values = {0};
    Frame *frame = pp_read_arguments(pp, statement, &values) ? pp_push_body(pp, macro->body) : NULL;
    if (frame == NULL) {
        pp_free_strings(&values);
        return;
    }
    frame->values = values;
    name_locals(pp, frame);
}

static uint64_t read_count(Preprocessor *pp, const Statement *statement) {
    const Slice expression = pp_code(statement->operands);
    int64_t count;
    if (pp_evaluate(pp, expression, &count) && count < 0) {
        pp_error(pp, "macro", expression, NULL, "a repeat count cannot be negative");
    }
    return count < 0 ? 0 : (uint64_t)count;
}

static void read_characters(Preprocessor *pp, const char *at, Strings *items) {
    Text text = {0};
    if (*at == '<') {
        (void)pp_read_literal(pp, &at, &text);
    } else {
        for (; !pp_at_end(at) && pp_peek(at) != ' '; at++) {
            text_append_char(&text, *at);
        }
    }
    enum { CONTINUATION_MASK = 0xC0, CONTINUATION = 0x80 };
    for (const char *start = text_string(&text); *start != '\0';) {
        size_t length = 1;
        while (((uint8_t)start[length] & CONTINUATION_MASK) == CONTINUATION) {
            length++;
        }
        *ARRAY_PUSH(*items) = alloc_substring(start, length);
        start += length;
    }
    text_free(&text);
}

static void read_list(Preprocessor *pp, const char *at, Strings *items) {
    const char *end = *at == '<' ? pp_skip_literal(at) : NULL;
    if (end == NULL) {
        pp_error(pp, "macro", pp_code(at), "write it like IRP reg, <AX, BX>", "the list must stand between < and >");
        return;
    }
    // The line without the closing bracket, so that errors in the items are marked in their places.
    const size_t start = (size_t)(at + 1 - pp->line.text);
    Text line = {0};
    text_append(&line, pp->line.text, (size_t)(end - 1 - pp->line.text));
    pp_rewrite(pp, &line);
    pp_read_items(pp, pp->line.text + start, items);
}

void pp_start_repeat(Preprocessor *pp, const Statement *statement) {
    const char *at = statement->operands;
    Body *body = pp_create_body(pp, (Slice){at, at});
    Strings items = {0};
    char *condition = NULL;
    uint64_t count = 0;
    if (statement->kind == STATEMENT_REPT) {
        count = read_count(pp, statement);
    } else if (statement->kind == STATEMENT_WHILE) {
        condition = alloc_string(at);
        count = UINT64_MAX;
    } else if (read_parameter(pp, &at, body) && pp_expect_comma(pp, &at)) {
        (statement->kind == STATEMENT_IRP ? read_list : read_characters)(pp, at, &items);
        count = items.count;
        (void)pp_charge(pp, items.count * sizeof(Text), 0);
    }
    const bool has_work = pp_collect_body(pp, body) && (body->lines.count > 0 || condition != NULL);
    Frame *frame = has_work ? pp_push_body(pp, body) : NULL;
    if (frame != NULL) {
        frame->round_count = count;
        frame->items = items;
        frame->condition = condition;
        frame->next_line = body->lines.count; // so that reading starts the first round
    } else {
        pp_free_strings(&items);
        free(condition);
    }
    pp_release_body(body);
}

static bool still_holds(Preprocessor *pp, const Frame *frame) {
    const SourceRef source = frame->body->source;
    pp->line = (Line){frame->condition, source, frame->origin.line != 0 ? frame->origin : source, frame->macro, false};
    int64_t value;
    return pp_count_line(pp) && pp_charge(pp, strlen(frame->condition), 0) &&
           pp_evaluate(pp, pp_code(frame->condition), &value) && value != 0;
}

bool pp_start_round(Preprocessor *pp, Frame *frame) {
    if (frame->round == frame->round_count || (frame->condition != NULL && !still_holds(pp, frame))) {
        return false;
    }
    pp_free_strings(&frame->values);
    if (frame->items.count > 0) {
        const char *item = frame->items.items[frame->round];
        const char *fallback = frame->body->parameters.items[0].fallback;
        *ARRAY_PUSH(frame->values) = alloc_string(*item == '\0' && fallback != NULL ? fallback : item);
    }
    name_locals(pp, frame);
    frame->round++;
    frame->next_line = 0;
    return true;
}

void pp_exit_macro(Preprocessor *pp, const Statement *statement) {
    if (pp->body_depth == 0) {
        pp_error(pp, "macro", statement->word, NULL, "EXITM belongs inside a macro or a repeat block");
        return;
    }
    pp->conditions.count = pp_top(pp)->outer_conditions;
    for (const size_t depth = pp->body_depth; pp->body_depth == depth;) {
        pp_pop(pp);
    }
}

void pp_purge(Preprocessor *pp, const Statement *statement) {
    const char *at = statement->operands;
    do {
        const Slice name = pp_word(at);
        Macro *macro = name_table_get(&pp->macros, name.start, slice_length(name));
        if (macro == NULL) {
            pp_error(pp, "macro", name, NULL, "PURGE takes the names of macros");
            return;
        }
        macro->purged_in = pp->pass;
        at = name.end;
    } while (pp_accept(&at, ','));
}
