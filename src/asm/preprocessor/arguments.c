// The arguments of a macro call, and the items of an IRP.
#include <stdlib.h>
#include <string.h>

#include "asm/preprocessor/state.h"

void pp_free_strings(Strings *strings) {
    for (size_t i = 0; i < strings->count; i++) {
        free(strings->items[i]);
    }
    free(strings->items);
    *strings = (Strings){0};
}

bool pp_read_literal(Preprocessor *pp, const char **at, Text *out) {
    const char *end = pp_skip_literal(*at);
    if (end == NULL) {
        pp_error(pp, "syntax", (Slice){*at, *at + 1}, "write !< for a plain <", "this < has no >");
        *at += strlen(*at);
        return false;
    }
    for (const char *next = *at + 1; next < end - 1;) {
        const char *start = next + (*next == '!');
        next = pp_step_in_literal(next);
        text_append(out, start, (size_t)(next - start));
    }
    *at = end;
    return true;
}

static void append_digits(Text *out, uint64_t value, uint8_t radix) {
    char digits[64];
    size_t count = 0;
    do {
        digits[count++] = "0123456789ABCDEF"[value % radix];
        value /= radix;
    } while (value > 0);
    if (!pp_is_digit(digits[count - 1])) {
        text_append_char(out, '0');
    }
    while (count > 0) {
        text_append_char(out, digits[--count]);
    }
}

void pp_read_value(Preprocessor *pp, const char **at, Text *out) {
    const Slice expression = pp_operand(*at + 1);
    *at = expression.end;
    const char *text = pp_text_macro(pp, expression);
    if (text != NULL) {
        text_append_string(out, text);
        (void)pp_charge(pp, strlen(text), out->length);
        return;
    }
    int64_t value;
    (void)pp_evaluate(pp, expression, &value);
    if (value < 0 && value >= -(int64_t)UINT16_MAX) {
        value = (uint16_t)value; // MASM 5 writes -1 as 65535
    } else if (value < 0) {
        text_append_char(out, '-');
    }
    append_digits(out, value < 0 ? 0 - (uint64_t)value : (uint64_t)value, pp->client.radix(pp->client.context));
}

static char *read_argument(Preprocessor *pp, const char **cursor, bool ends_at_blank) {
    Text out = {0};
    const char *at = *cursor;
    while (!pp_at_end(at) && pp_peek(at) != ',' && !pp->has_failed) {
        if (pp_peek(at) == ' ' && ends_at_blank) {
            break;
        }
        if (*at == '<') {
            (void)pp_read_literal(pp, &at, &out);
        } else if (*at == '%') {
            pp_read_value(pp, &at, &out);
        } else {
            const bool is_escaped = *at == '!' && at[1] != '\0';
            at += is_escaped;
            const char *end = !is_escaped && pp_is_quote(at) ? pp_skip_string(at) : pp_step(at);
            text_append(&out, at, (size_t)(end - at));
            at = end;
        }
    }
    *cursor = pp_skip_blanks(at);
    return text_release(&out);
}

char *pp_read_argument(Preprocessor *pp, const char **at) {
    return read_argument(pp, at, false);
}

static void read_list(Preprocessor *pp, const char *at, bool ends_at_blank, Strings *list) {
    at = pp_skip_blanks(at);
    for (bool more = !pp_at_end(at); more && !pp->has_failed;) {
        char *argument = read_argument(pp, &at, ends_at_blank);
        *ARRAY_PUSH(*list) = argument;
        more = pp_accept(&at, ',') || !pp_at_end(at);
    }
}

void pp_read_items(Preprocessor *pp, const char *at, Strings *items) {
    read_list(pp, at, false, items);
}

static size_t count_of(const char *text, char wanted) {
    size_t count = 0;
    for (; *text != '\0'; text = pp_is_quote(text) ? pp_skip_string(text) : text + 1) {
        count += *text == wanted;
    }
    return count;
}

// MASM 5 parts `OFFSET msg` or `[BX + 1]` at the blanks, into pieces that mean nothing. Later assemblers do not.
static bool has_torn_operand(const Strings *arguments) {
    static const char *const OPERATORS[] = {"OFFSET", "SEG", "PTR"};
    for (size_t i = 0; i + 1 < arguments->count; i++) {
        const char *text = arguments->items[i];
        if (slice_is_one_of(slice_of(text), OPERATORS, COUNT_OF(OPERATORS)) ||
            count_of(text, '[') > count_of(text, ']') || count_of(text, '(') > count_of(text, ')')) {
            return true;
        }
    }
    return false;
}

static void mend_torn_operands(Preprocessor *pp, const Statement *call, size_t wanted, Strings *arguments) {
    if (arguments->count <= wanted || !has_torn_operand(arguments)) {
        return;
    }
    Strings whole = {0};
    read_list(pp, call->operands, false, &whole);
    if (whole.count > wanted) {
        pp_free_strings(&whole);
        return;
    }
    pp_lenient(pp, LENIENT_MACRO_FORM, pp_code(call->operands));
    pp_free_strings(arguments);
    *arguments = whole;
}

bool pp_read_arguments(Preprocessor *pp, const Statement *call, Strings *values) {
    const Body *body = call->macro->body;
    const size_t count = body->parameters.count;
    const bool is_open_ended = count > 0 && body->parameters.items[count - 1].takes_the_rest;
    Strings arguments = {0};
    read_list(pp, call->operands, !is_open_ended, &arguments);
    mend_torn_operands(pp, call, count, &arguments);

    bool is_complete = true;
    for (size_t i = 0; i < count && !pp->has_failed; i++) {
        const Parameter *parameter = &body->parameters.items[i];
        Text value = {0};
        text_append_string(&value, i < arguments.count ? arguments.items[i] : "");
        for (size_t rest = count; is_open_ended && i == count - 1 && rest < arguments.count; rest++) {
            text_printf(&value, ",%s", arguments.items[rest]);
        }
        if (value.length == 0 && parameter->fallback != NULL) {
            text_append_string(&value, parameter->fallback);
        } else if (value.length == 0 && parameter->is_required) {
            pp_error(pp, "macro", call->word, NULL, "the macro %s needs an argument for %s", body->name,
                     parameter->name);
            is_complete = false;
        }
        (void)pp_charge(pp, value.length + sizeof(Text), 0);
        *ARRAY_PUSH(*values) = text_release(&value);
    }
    pp_free_strings(&arguments);
    return is_complete && !pp->has_failed;
}
