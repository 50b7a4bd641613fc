// Which operands suit an operator, and what it then gives.
#include "debug/expression/parser.h"

const char *describe_type(ValueKind kind, Unit unit) {
    static const char *const names[] = {[UNIT_NONE] = "a number",
                                        [UNIT_SECONDS] = "a time",
                                        [UNIT_HERTZ] = "a frequency",
                                        [UNIT_VOLTS] = "a voltage",
                                        [UNIT_PERCENT] = "a percentage"};
    return kind == VALUE_TEXT ? "text" : kind == VALUE_REAL && unit == UNIT_NONE ? "a real number" : names[unit];
}

static void append_type(Parser *parser, const Node *node) {
    node_quote(parser->expression, node, &parser->mistake->text);
    text_printf(&parser->mistake->text, " is %s", describe_type(node->kind, node->unit));
}

static bool refuse(Parser *parser, const Node *node, const char *wanted) {
    parser_fail(parser, node->start, node->end, "%s is needed here, but ", wanted);
    append_type(parser, node);
    return false;
}

bool require_number(Parser *parser, const Node *node) {
    return node->kind != VALUE_TEXT || refuse(parser, node, "a number");
}

bool require_integer(Parser *parser, const Node *node) {
    return node->kind == VALUE_INTEGER || refuse(parser, node, "a whole number");
}

static bool require_alike(Parser *parser, const Node *left, const Node *right) {
    const bool mixes_text = (left->kind == VALUE_TEXT) != (right->kind == VALUE_TEXT);
    if (!mixes_text && !units_clash(left->unit, right->unit)) {
        return true;
    }
    Text *text = &parser->mistake->text;
    parser_fail(parser, right->start, right->end, "%s", "");
    append_type(parser, left);
    text_append_string(text, ", but ");
    append_type(parser, right);
    if (mixes_text && left->operation == OP_MEMORY) {
        text_append_string(text,
                           "; one character goes in single quotes, and `bytes(NAME, COUNT)` reads memory as text");
    } else if (mixes_text) {
        text_append_string(text, "; text goes in double quotes, and one character's code in single ones");
    }
    return false;
}

static bool is_console_text(const Node *node) {
    return node->operation == OP_OUTPUT || node->operation == OP_SCREEN;
}

// The console's text is UTF-8, while memory and serial lines hold the guest's bytes.
static Node *adapt_text(Parser *parser, Node *node, const Node *other) {
    if (node->operation == OP_CONSTANT) {
        adapt_string(parser, node, other);
    } else if (is_console_text(other) && node->operation == OP_BYTES) {
        Node *decoded =
            parser_add(parser, node->start,
                       (Node){.operation = OP_DECODE, .kind = VALUE_TEXT, .computer = node->computer, .left = node});
        decoded->end = node->end;
        return decoded;
    }
    return node;
}

static bool check_comparison(Parser *parser, Node *node) {
    const Operation operation = node->operation;
    if (!require_alike(parser, node->left, node->right)) {
        return false;
    }
    if (node->left->kind == VALUE_TEXT &&
        (operation == OP_EQUAL || operation == OP_UNEQUAL || operation == OP_CONTAINS)) {
        node->left = adapt_text(parser, node->left, node->right);
        node->right = adapt_text(parser, node->right, node->left);
        return true;
    }
    if (operation == OP_CONTAINS) {
        return refuse(parser, node->left, "text");
    }
    const Node *tolerance = node->third;
    return require_number(parser, node->left) &&
           (tolerance == NULL || tolerance->unit == UNIT_PERCENT ||
            (require_alike(parser, node->left, tolerance) && require_alike(parser, node->right, tolerance)));
}

static Unit product_unit(Unit left, Unit right) {
    if (left == UNIT_NONE || left == UNIT_PERCENT) {
        return right == UNIT_PERCENT ? UNIT_NONE : right;
    }
    return right == UNIT_NONE || right == UNIT_PERCENT ? left : UNIT_NONE;
}

static Unit quotient_unit(Unit left, Unit right) {
    if (left == UNIT_NONE) {
        return right == UNIT_SECONDS ? UNIT_HERTZ : right == UNIT_HERTZ ? UNIT_SECONDS : UNIT_NONE;
    }
    return right == UNIT_NONE ? left : UNIT_NONE;
}

static void take_common_type(Node *node, const Node *left, const Node *right) {
    node->kind = left->kind == VALUE_INTEGER ? right->kind : left->kind;
    node->unit = left->unit != UNIT_NONE ? left->unit : right->unit;
}

static bool check_arithmetic(Parser *parser, Node *node) {
    const Node *left = node->left;
    const Node *right = node->right;
    if (!require_number(parser, left) || !require_number(parser, right)) {
        return false;
    }
    take_common_type(node, left, right);
    if (node->operation == OP_MULTIPLY) {
        node->unit = product_unit(left->unit, right->unit);
    } else if (node->operation == OP_DIVIDE) {
        node->unit = quotient_unit(left->unit, right->unit);
    } else {
        return require_alike(parser, left, right);
    }
    return true;
}

static bool check_operands(Parser *parser, Node *node) {
    const Node *left = node->left;
    const Node *right = node->right;
    switch (node->operation) {
    case OP_NEGATE:
        take_common_type(node, left, left);
        return require_number(parser, left);
    case OP_NOT:
        return require_number(parser, left);
    case OP_COMPLEMENT:
        return require_integer(parser, left);
    case OP_CHOOSE:
        take_common_type(node, right, node->third);
        return require_number(parser, left) && require_alike(parser, right, node->third);
    case OP_OR:
    case OP_AND:
        return require_number(parser, left) && require_number(parser, right);
    case OP_BIT_OR:
    case OP_BIT_XOR:
    case OP_BIT_AND:
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT:
    case OP_REMAINDER:
        node->bits = left->bits > right->bits ? left->bits : right->bits;
        return require_integer(parser, left) && require_integer(parser, right);
    default:
        return is_comparison(node) ? check_comparison(parser, node) : check_arithmetic(parser, node);
    }
}

Node *check_operator(Parser *parser, Node *node) {
    return check_operands(parser, node) ? node : NULL;
}
