// Names that stand for text, and the directives that work on text.
#include <stdlib.h>
#include <string.h>

#include "asm/preprocessor/state.h"

const char *pp_text_macro(const Preprocessor *pp, Slice name) {
    const TextMacro *macro = name_table_get(&pp->text_macros, name.start, slice_length(name));
    return macro != NULL && macro->defined_in >= pp->pass ? macro->text : NULL;
}

void preprocessor_define_text(Preprocessor *preprocessor, const char *name, size_t length, const char *text) {
    TextMacro *macro = name_table_get(&preprocessor->text_macros, name, length);
    if (macro == NULL) {
        macro = alloc_zeroed(1, sizeof(TextMacro));
        name_table_set(&preprocessor->text_macros, name, length, macro);
    }
    char *copy = alloc_string(text);
    free(macro->text);
    *macro = (TextMacro){copy, pp_stamp(preprocessor)};
}

typedef struct Replacement {
    Preprocessor *pp;
    bool in_strings;
    size_t count;
    Text out;
} Replacement;

static const char *replace(Replacement *replacement, Slice text, size_t depth);

static void append_slice(Text *out, Slice slice) {
    text_append(out, slice.start, slice_length(slice));
}

static void put_text(Replacement *replacement, const char *text, size_t depth) {
    enum { REPLACEMENT_COST = 16 };
    const Slice whole = slice_of(text);
    replacement->count++;
    if (depth == MACRO_DEPTH_LIMIT) {
        pp_pass_limit(replacement->pp, "text macros are nested deeper than the limit of 64",
                      "look for an EQU whose text holds its own name");
    } else if (pp_charge(replacement->pp, slice_length(whole) + REPLACEMENT_COST, replacement->out.length)) {
        const char *rest = replace(replacement, whole, depth + 1);
        append_slice(&replacement->out, (Slice){rest, whole.end});
    }
}

// Appends the text as far as the end of its last text macro, and returns where the rest starts.
static const char *replace(Replacement *replacement, Slice text, size_t depth) {
    const char *rest = text.start;
    const char *string_end = text.start;
    for (const char *at = text.start; at < text.end && !replacement->pp->has_failed;) {
        const bool in_string = at < string_end;
        Slice word = pp_word(at);
        if (slice_is_empty(word)) {
            if (!in_string && pp_at_end(at)) {
                break;
            }
            string_end = !in_string && pp_is_quote(at) ? pp_skip_string(at) : string_end;
            at = at < string_end && !replacement->in_strings ? string_end : pp_step(at);
            continue;
        }
        const bool joins_left = replacement->in_strings && at > text.start && at[-1] == '&';
        const bool joins_right = replacement->in_strings && *word.end == '&';
        const char *value = !in_string || joins_left || joins_right ? pp_text_macro(replacement->pp, word) : NULL;
        at = word.end;
        if (value != NULL) {
            append_slice(&replacement->out, (Slice){rest, word.start - (joins_left && word.start > rest)});
            put_text(replacement, value, depth);
            at += joins_right;
            rest = at;
        }
    }
    return rest;
}

// The line as far as the end of `part`, with the text macros of `part` replaced. False if it has none.
static bool replace_part(Preprocessor *pp, Slice part, bool in_strings, Text *out) {
    if (pp->text_macros.count == 0) {
        return false;
    }
    Replacement replacement = {.pp = pp, .in_strings = in_strings};
    const char *rest = replace(&replacement, part, 0);
    if (replacement.count > 0) {
        append_slice(out, (Slice){pp->line.text, part.start});
        text_append_string(out, text_string(&replacement.out));
        append_slice(out, (Slice){rest, part.end});
        (void)pp_charge(pp, out->length, out->length);
    }
    text_free(&replacement.out);
    return replacement.count > 0;
}

bool pp_replace_text_macros(Preprocessor *pp, const char *from, bool in_strings) {
    Text line = {0};
    if (!replace_part(pp, slice_of(from), in_strings, &line)) {
        return false;
    }
    pp_rewrite(pp, &line);
    return true;
}

bool pp_evaluate(Preprocessor *pp, Slice expression, int64_t *value) {
    *value = 0;
    if (slice_is_empty(expression)) {
        pp_error(pp, "syntax", expression, NULL, "a constant expression is missing here");
        return false;
    }
    Line line = pp->line;
    Mark mark = pp_mark(pp, expression);
    Text replaced = {0};
    if (replace_part(pp, expression, false, &replaced)) {
        line.text = text_string(&replaced);
        line.is_verbatim = false;
        mark.length = (uint32_t)replaced.length - mark.start;
    }
    const bool is_known = !pp->has_failed && pp->client.evaluate(pp->client.context, &line, mark, value);
    text_free(&replaced);
    *value = is_known ? *value : 0;
    return is_known;
}

bool pp_read_text(Preprocessor *pp, const char **at, Text *out) {
    if (**at == '<') {
        return pp_read_literal(pp, at, out);
    }
    if (**at == '%') {
        pp_read_value(pp, at, out);
        return !pp->has_failed;
    }
    const Slice name = pp_word(*at);
    const char *text = pp_text_macro(pp, name);
    if (text == NULL) {
        pp_error(pp, "syntax", pp_operand(*at), "write it between < and >", "text is needed here");
        return false;
    }
    text_append_string(out, text);
    *at = name.end;
    return pp_charge(pp, strlen(text), out->length);
}

bool pp_expect_comma(Preprocessor *pp, const char **at) {
    if (pp_accept(at, ',')) {
        return true;
    }
    pp_error(pp, "syntax", pp_operand(*at), NULL, "a comma and another operand are needed here");
    return false;
}

static bool read_number(Preprocessor *pp, const char **at, size_t least, size_t most, size_t *number) {
    const Slice expression = pp_operand(*at);
    int64_t value;
    *at = expression.end;
    if (!pp_evaluate(pp, expression, &value)) {
        return false;
    }
    if (value < (int64_t)least || value > (int64_t)most) {
        pp_error(pp, "range", expression, NULL, "this reaches outside the text: it must be from %zu to %zu", least,
                 most);
        return false;
    }
    *number = (size_t)value;
    return true;
}

static void concatenate(Preprocessor *pp, const char *at, Text *out) {
    bool more = !pp_at_end(at);
    while (more && pp_read_text(pp, &at, out)) {
        more = !pp_at_end(pp_skip_blanks(at)) && pp_expect_comma(pp, &at);
    }
}

static void take_substring(Preprocessor *pp, const char *at, Text *out) {
    Text whole = {0};
    size_t start;
    if (pp_read_text(pp, &at, &whole) && pp_expect_comma(pp, &at) &&
        read_number(pp, &at, 1, whole.length + 1, &start)) {
        size_t length = whole.length + 1 - start;
        if (!pp_accept(&at, ',') || read_number(pp, &at, 0, length, &length)) {
            text_append(out, text_string(&whole) + start - 1, length);
        }
    }
    text_free(&whole);
}

// From 1; 0 if it is not there.
static size_t find_substring(Preprocessor *pp, const char *at) {
    size_t start = 1;
    const bool has_start = *at != '<' && *at != '%' && pp_text_macro(pp, pp_operand(at)) == NULL;
    if (has_start && !(read_number(pp, &at, 1, LINE_LENGTH_LIMIT, &start) && pp_expect_comma(pp, &at))) {
        return 0;
    }
    Text whole = {0};
    Text part = {0};
    size_t position = 0;
    if (pp_read_text(pp, &at, &whole) && pp_expect_comma(pp, &at) && pp_read_text(pp, &at, &part) &&
        start <= whole.length) {
        const char *found = strstr(whole.bytes + start - 1, text_string(&part));
        position = found != NULL ? (size_t)(found - whole.bytes) + 1 : 0;
    }
    text_free(&whole);
    text_free(&part);
    return position;
}

static void assign_number(Preprocessor *pp, Slice name, size_t value) {
    Text line = {0};
    append_slice(&line, name);
    text_printf(&line, pp->client.radix(pp->client.context) == 10 ? " = %zu" : " = 0%zXh", value);
    pp_rewrite(pp, &line);
}

// False if this EQU is the assembler's to read.
static bool read_equate(Preprocessor *pp, const Statement *statement, Text *out) {
    const char *at = statement->operands;
    const char *end = *at == '<' ? pp_skip_literal(at) : NULL;
    if (end != NULL && pp_at_end(pp_skip_blanks(end))) {
        return pp_read_literal(pp, &at, out);
    }
    const bool is_text = pp_text_macro(pp, statement->name) != NULL; // once text, always text
    const size_t offset = (size_t)(at - pp->line.text);
    (void)pp_replace_text_macros(pp, at, false);
    if (is_text) {
        append_slice(out, pp_code(pp->line.text + offset));
    }
    return is_text;
}

bool pp_define_name(Preprocessor *pp, const Statement *statement) {
    const Mark name = pp_mark(pp, statement->name);
    const char *at = statement->operands;
    Text text = {0};
    bool is_text = true;
    if (statement->kind == STATEMENT_EQU) {
        is_text = read_equate(pp, statement, &text);
    } else if (statement->kind == STATEMENT_CATSTR) {
        concatenate(pp, at, &text);
    } else if (statement->kind == STATEMENT_SUBSTR) {
        take_substring(pp, at, &text);
    } else if (statement->kind == STATEMENT_INSTR) {
        assign_number(pp, statement->name, find_substring(pp, at));
        is_text = false;
    } else {
        (void)pp_read_text(pp, &at, &text);
        assign_number(pp, statement->name, text.length);
        is_text = false;
    }
    if (is_text) {
        preprocessor_define_text(pp, pp->line.text + name.start, name.length, text_string(&text));
    }
    text_free(&text);
    return !is_text;
}
