// bytes(), pixel() and the measures.
#include "debug/expression/parser.h"

typedef struct Function {
    const char *name;
    // Reads the arguments into `node`, which comes with its operation and computer.
    bool (*parse)(Parser *parser, Node *node);
    Operation operation;
    Statistic statistic;
} Function;

static Node *parse_argument(Parser *parser, uint8_t computer) {
    Node *node = parse_nested(parser, &(Scope){.computer = computer});
    return node != NULL && require_integer(parser, node) ? node : NULL;
}

static bool parse_second(Parser *parser, Node *node) {
    node->right = node->left != NULL && parser_expect(parser, ',') ? parse_argument(parser, node->computer) : NULL;
    return node->right != NULL;
}

static bool parse_bytes(Parser *parser, Node *node) {
    const bool has_brackets = parser_accept(parser, '[');
    node->left = parse_address(parser, node->computer, 1, parser->at);
    if (node->left == NULL || (has_brackets && !parser_expect(parser, ']')) || !parse_second(parser, node)) {
        return false;
    }
    node->kind = VALUE_TEXT;
    node->computer = node->left->computer;
    return true;
}

static bool parse_pixel(Parser *parser, Node *node) {
    node->left = parse_argument(parser, node->computer);
    return parse_second(parser, node);
}

static bool has_measures(Parser *parser) {
    if (parser->expression->names.measures == NULL) {
        parser_fail(parser, parser->at, parser->at, "nothing can be measured here");
    }
    return parser->expression->names.measures != NULL;
}

static bool parse_interrupts(Parser *parser, Node *node) {
    node->left = has_measures(parser) ? parse_argument(parser, node->computer) : NULL;
    const Node *vector = node->left;
    if (vector == NULL) {
        return false;
    }
    if (vector->operation == OP_CONSTANT && (uint64_t)vector->integer >= MEASURED_VECTORS) {
        parser_fail(parser, vector->start, vector->end, "a vector is from 0 to 0FFh");
        return false;
    }
    node->counts = measures_interrupts(parser->expression->names.measures, node->computer);
    return true;
}

static bool parse_calls(Parser *parser, Node *node) {
    const size_t start = parser->at;
    const AsmSymbol *label = has_measures(parser) ? parse_symbol(parser, &node->computer) : NULL;
    if (label == NULL) {
        return false;
    }
    if (label->kind != ASM_LABEL && label->kind != ASM_PROCEDURE) {
        parser_fail(parser, start, parser->end, "`%s` is not a label or a procedure", label->name);
        return false;
    }
    const Names *names = &parser->expression->names;
    node->counts = measures_calls(names->measures, node->computer, names->programs[node->computer], label);
    return true;
}

static bool parse_measure(Parser *parser, Node *node) {
    const size_t start = parser->at;
    const Statistic statistic = (Statistic)node->integer;
    Reading *reading = &node->reading;
    if (!has_measures(parser) || !parse_computer(parser, &node->computer) ||
        !parse_reading(parser, node->computer, reading)) {
        return false;
    }
    if (reading_value_kind(reading) == VALUE_TEXT && statistic != STATISTIC_CHANGES) {
        parser_fail(parser, start, parser->end, "this value is text, of which only `changes()` can be measured");
        return false;
    }
    if (statistic == STATISTIC_MIN || statistic == STATISTIC_MAX) {
        node->kind = reading_value_kind(reading);
        node->unit = reading_unit(reading);
        node->bits = reading->count > 1 ? (uint8_t)reading->count : 0;
    } else if (statistic == STATISTIC_FREQ || statistic == STATISTIC_PERIOD || statistic == STATISTIC_DUTY) {
        node->kind = VALUE_REAL;
        node->unit = statistic == STATISTIC_FREQ     ? UNIT_HERTZ
                     : statistic == STATISTIC_PERIOD ? UNIT_SECONDS
                                                     : UNIT_PERCENT;
    }
    node->meter = measures_meter(parser->expression->names.measures, reading);
    return true;
}

static const Function functions[] = {
    {.name = "bytes", .parse = parse_bytes, .operation = OP_BYTES},
    {.name = "pixel", .parse = parse_pixel, .operation = OP_PIXEL},
    {.name = "calls", .parse = parse_calls, .operation = OP_CALLS},
    {.name = "interrupts", .parse = parse_interrupts, .operation = OP_INTERRUPTS},
    {"freq", parse_measure, OP_MEASURE, STATISTIC_FREQ},
    {"period", parse_measure, OP_MEASURE, STATISTIC_PERIOD},
    {"duty", parse_measure, OP_MEASURE, STATISTIC_DUTY},
    {"rises", parse_measure, OP_MEASURE, STATISTIC_RISES},
    {"falls", parse_measure, OP_MEASURE, STATISTIC_FALLS},
    {"changes", parse_measure, OP_MEASURE, STATISTIC_CHANGES},
    {"min", parse_measure, OP_MEASURE, STATISTIC_MIN},
    {"max", parse_measure, OP_MEASURE, STATISTIC_MAX},
};

int32_t function_find(const char *name) {
    for (size_t i = 0; i < COUNT_OF(functions); i++) {
        if (name_equals(name, functions[i].name)) {
            return (int32_t)i;
        }
    }
    return -1;
}

void function_offer_names(NearestName *nearest) {
    for (size_t i = 0; i < COUNT_OF(functions); i++) {
        nearest_name_offer(nearest, functions[i].name);
        if (nearest->best == NULL && name_starts_with(nearest->wanted, functions[i].name)) {
            nearest->best = functions[i].name;
        }
    }
}

Node *parse_call(Parser *parser, int32_t function, uint8_t computer, size_t start) {
    const Function *called = &functions[function];
    Node node = {.operation = called->operation, .computer = computer, .integer = called->statistic};
    parser_take(parser, 1);
    return called->parse(parser, &node) && parser_expect(parser, ')') ? parser_add(parser, start, node) : NULL;
}
