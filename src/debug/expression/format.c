// Values as users write them, and why an expression is false.
#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "debug/expression/tree.h"

enum { LONGEST_QUOTED_SOURCE = 120, LONGEST_EXPLAINED_TEXT = 2048, FIRST_PRINTABLE_BEYOND_ASCII = 0xA0 };

typedef struct Scale {
    Unit unit;
    double size;
    const char *name;
} Scale;

// For each unit, the largest first.
static const Scale scales[] = {
    {UNIT_SECONDS, 1, "s"},   {UNIT_SECONDS, 1e-3, "ms"}, {UNIT_SECONDS, 1e-6, "us"}, {UNIT_SECONDS, 1e-9, "ns"},
    {UNIT_HERTZ, 1e6, "MHz"}, {UNIT_HERTZ, 1e3, "kHz"},   {UNIT_HERTZ, 1, "Hz"},      {UNIT_VOLTS, 1, "V"},
    {UNIT_VOLTS, 1e-3, "mV"}, {UNIT_PERCENT, 0.01, "%"},
};

static void format_real(double value, Unit unit, Text *out) {
    Scale chosen = {unit, 1, ""};
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        if (scales[i].unit == unit) {
            chosen = scales[i];
            if ((value == 0 ? 1 : fabs(value)) >= chosen.size) {
                break;
            }
        }
    }
    text_printf(out, "%.7g%s", value / chosen.size, chosen.name);
}

static void format_integer(int64_t value, uint8_t bits, Text *out) {
    if (bits == 0 || value < 0) {
        text_printf(out, "%" PRId64, value);
        return;
    }
    char digits[72];
    snprintf(digits, sizeof digits, "%0*" PRIX64, (bits + 3) / 4, (uint64_t)value);
    text_printf(out, "%s%sh (%" PRId64 ")", digits[0] > '9' ? "0" : "", digits, value);
}

static void format_text(const Value *value, Text *out) {
    text_append_char(out, '"');
    for (size_t at = 0; at < value->length;) {
        const uint8_t *bytes = (const uint8_t *)value->text + at;
        uint32_t character = 0;
        size_t length = utf8_decode(bytes, value->length - at, &character);
        const bool is_printable = length > 0 && character >= ' ' && character != REPLACEMENT_CHARACTER &&
                                  (character < INT8_MAX || character >= FIRST_PRINTABLE_BEYOND_ASCII);
        if (*bytes == '"' || *bytes == '\\') {
            text_printf(out, "\\%c", *bytes);
        } else if (is_printable) {
            text_append(out, bytes, length);
        } else {
            text_printf(out,
                        *bytes == '\n'     ? "\\n"
                        : *bytes == '\r'   ? "\\r"
                        : *bytes == '\x1B' ? "\\e"
                                           : "\\x%02X",
                        *bytes);
            length = 1;
        }
        at += length;
    }
    text_append_char(out, '"');
}

void result_format(const Result *result, Text *out) {
    if (result->value.kind == VALUE_INTEGER) {
        format_integer(result->value.integer, result->bits, out);
    } else if (result->value.kind == VALUE_REAL) {
        format_real(result->value.real, result->unit, out);
    } else {
        format_text(&result->value, out);
    }
}

void node_quote(const Expression *expression, const Node *node, Text *out) {
    const size_t length = node->end - node->start;
    const bool is_cut = length > LONGEST_QUOTED_SOURCE;
    text_printf(out, "`%.*s%s`", is_cut ? LONGEST_QUOTED_SOURCE : (int)length, expression->source + node->start,
                is_cut ? "..." : "");
}

// In hexadecimal if the side that it is compared with has `bits`.
static void append_value(Expression *expression, Node *node, uint8_t bits, Text *out) {
    Result result = node_result(expression, node);
    result.bits = result.bits > bits ? result.bits : bits;
    const size_t length = result.value.length;
    result.value.length = length < LONGEST_EXPLAINED_TEXT ? length : LONGEST_EXPLAINED_TEXT;
    result_format(&result, out);
    if (length > LONGEST_EXPLAINED_TEXT) {
        text_printf(out, "... (%zu bytes)", length);
    }
}

static void append_side(Expression *expression, Node *node, uint8_t bits, Text *out) {
    if (node->operation != OP_CONSTANT) {
        node_quote(expression, node, out);
        text_append_string(out, " is ");
    }
    append_value(expression, node, bits, out);
}

static const char *relation(Operation operation) {
    static const char *const words[] = {"",           "other than ", "less than ", "at most ",
                                        "more than ", "at least ",   "about ",     "text that contains "};
    _Static_assert(COUNT_OF(words) == OP_CONTAINS - OP_EQUAL + 1, "a word for each comparison");
    return words[operation - OP_EQUAL];
}

static void explain_comparison(Expression *expression, Node *node, bool is_true, Text *out) {
    append_side(expression, node->left, node->right->bits, out);
    text_printf(out, is_true ? ", which is %s" : ", not %s", relation(node->operation));
    append_value(expression, node->right, node->left->bits, out);
    if (node->right->operation != OP_CONSTANT && node->right->operation != OP_NEGATE) {
        text_append_string(out, " from ");
        node_quote(expression, node->right, out);
    }
    if (node->third != NULL) {
        text_append_string(out, " +- ");
        append_value(expression, node->third, 0, out);
    } else if (node->operation == OP_ABOUT) {
        text_append_string(out, " +- 1%");
    }
}

// Says why the node is `is_true`, if it is.
static void explain(Expression *expression, Node *node, bool is_true, Text *out) {
    if (node->operation == OP_NOT) {
        explain(expression, node->left, !is_true, out);
        return;
    }
    const bool truth = node_is_true(expression, node);
    if (!expression_take_failure(expression, NULL) || truth != is_true) {
        return;
    }
    if (node->operation == OP_AND || node->operation == OP_OR) {
        explain(expression, node->left, is_true, out);
        explain(expression, node->right, is_true, out);
        return;
    }
    if (!is_comparison(node)) {
        node_quote(expression, node, out);
        text_append_string(out, " is ");
        append_value(expression, node, 0, out);
    } else if (node->operation == OP_UNEQUAL && !is_true) {
        append_side(expression, node->left, node->right->bits, out);
        text_append_string(out, ", and so is ");
        node_quote(expression, node->right, out);
    } else {
        explain_comparison(expression, node, is_true, out);
    }
    text_append_char(out, '\n');
}

void expression_explain(Expression *expression, Text *out) {
    explain(expression, expression->root, false, out);
}
