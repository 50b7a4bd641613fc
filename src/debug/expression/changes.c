// When an expression may change although nothing happens.
#include "debug/expression/tree.h"

static SimTime next_clock(const Machine *machine) {
    const Frequency clock = machine_clock(machine);
    return frequency_tick_time(clock, frequency_tick_at(clock, sim_now(machine_sim(machine))) + 1);
}

static bool compares_with_constant(const Node *node, const Node *counted, const Node *other) {
    return node->operation != OP_ABOUT && other->operation == OP_CONSTANT &&
           (counted->operation == OP_TIME || counted->operation == OP_CYCLES);
}

// `time` or `cycles` against a constant changes only when the two are within a clock or so of each other.
static SimTime next_near(Expression *expression, Node *counted, Node *constant) {
    const Machine *machine = expression->names.machine;
    const double clock = 1 / frequency_hertz(machine_clock(machine));
    const double ahead = (node_real(expression, constant) - node_real(expression, counted)) *
                         (counted->operation == OP_CYCLES ? clock : 1);
    if (ahead < -clock || ahead > time_seconds(TIME_LIMIT)) {
        return TIME_NEVER;
    }
    const SimTime now = sim_now(machine_sim(machine));
    if (counted->operation == OP_TIME && ahead > 0) {
        const SimTime span = (SimTime)(ahead * (double)TIME_S);
        return now + (span > 0 ? span : 1);
    }
    return ahead > 3 * clock ? now + (SimTime)((ahead - 2 * clock) * (double)TIME_S) : next_clock(machine);
}

static SimTime next_change(Expression *expression, Node *node) {
    if (node == NULL) {
        return TIME_NEVER;
    }
    if (node->operation == OP_READING || node->operation == OP_MEASURE) {
        return reading_next_change(&node->reading);
    }
    if (node->operation == OP_TIME || node->operation == OP_CYCLES) {
        return next_clock(expression->names.machine);
    }
    if (is_comparison(node) && compares_with_constant(node, node->left, node->right)) {
        return next_near(expression, node->left, node->right);
    }
    if (is_comparison(node) && compares_with_constant(node, node->right, node->left)) {
        return next_near(expression, node->right, node->left);
    }
    return time_min(next_change(expression, node->left),
                    time_min(next_change(expression, node->right), next_change(expression, node->third)));
}

SimTime expression_next_change(Expression *expression) {
    return next_change(expression, expression->root);
}
