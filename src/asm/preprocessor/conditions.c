// IF, ELSE and ENDIF, and the .ERR directives, which share their tests.
#include <string.h>

#include "asm/preprocessor/state.h"

static Condition *innermost(const Preprocessor *pp) {
    return &pp->conditions.items[pp->conditions.count - 1];
}

bool pp_is_skipping(const Preprocessor *pp) {
    return pp->has_stopped || (pp->conditions.count > 0 && !innermost(pp)->is_active);
}

static bool is_about_passes(const Preprocessor *pp) {
    return pp->conditions.count > 0 && innermost(pp)->is_about_passes;
}

uint32_t pp_stamp(const Preprocessor *pp) {
    return is_about_passes(pp) && pp->pass == 1 ? EVERY_PASS : pp->pass;
}

static bool is_defined(const Preprocessor *pp, Slice name) {
    static const char *const REGISTERS[] = {"AL", "AH", "AX", "BL", "BH", "BX", "CL", "CH", "CX", "DL",
                                            "DH", "DX", "SI", "DI", "BP", "SP", "CS", "DS", "ES", "SS"};
    if (slice_is_empty(name)) {
        return false;
    }
    const Macro *macro = name_table_get(&pp->macros, name.start, slice_length(name));
    return (macro != NULL && macro->defined_in >= pp->pass) || pp_text_macro(pp, name) != NULL ||
           slice_is_one_of(name, REGISTERS, COUNT_OF(REGISTERS)) ||
           pp->client.is_defined(pp->client.context, name.start, slice_length(name));
}

static bool test_texts(Preprocessor *pp, Test test, const char **at, bool *holds) {
    Text left = {0};
    Text right = {0};
    const bool is_valid = pp_read_text(pp, at, &left) &&
                          (test == TEST_BLANK || (pp_expect_comma(pp, at) && pp_read_text(pp, at, &right)));
    if (test == TEST_BLANK) {
        *holds = *pp_skip_blanks(text_string(&left)) == '\0';
    } else if (test == TEST_SAME) {
        *holds = strcmp(text_string(&left), text_string(&right)) == 0;
    } else {
        *holds = name_equals(text_string(&left), text_string(&right));
    }
    text_free(&left);
    text_free(&right);
    return is_valid;
}

// Moves past the operands. False if they are wrong, or not known yet.
static bool run_test(Preprocessor *pp, const Keyword *keyword, const char **at, bool *holds) {
    bool is_valid = true;
    if (keyword->test == TEST_ALWAYS) {
        *holds = true;
    } else if (keyword->test == TEST_FIRST_PASS) {
        *holds = pp->pass == 1;
    } else if (keyword->test == TEST_DEFINED) {
        *holds = is_defined(pp, pp_word(*at));
        *at = pp_word(*at).end;
    } else if (keyword->test == TEST_NONZERO) {
        const Slice expression = keyword->kind == STATEMENT_ERR ? pp_operand(*at) : pp_code(*at);
        int64_t value;
        is_valid = pp_evaluate(pp, expression, &value);
        *holds = value != 0;
        *at = expression.end;
    } else {
        is_valid = test_texts(pp, keyword->test, at, holds);
    }
    *holds = *holds != keyword->is_negated;
    return is_valid;
}

static void try_branch(Preprocessor *pp, const Statement *statement) {
    Condition *condition = innermost(pp);
    const char *at = statement->operands;
    condition->is_active = false;
    if (!condition->is_settled && !pp->has_stopped) {
        (void)run_test(pp, statement->keyword, &at, &condition->is_active);
        condition->is_settled = condition->is_active;
        condition->is_about_passes |= statement->keyword->test == TEST_FIRST_PASS;
    }
}

void pp_open_condition(Preprocessor *pp, const Statement *statement) {
    const Condition condition = {
        .source = pp->line.source, .is_settled = pp_is_skipping(pp), .is_about_passes = is_about_passes(pp)};
    *ARRAY_PUSH(pp->conditions) = condition;
    try_branch(pp, statement);
}

static bool has_open_condition(Preprocessor *pp, const Statement *statement) {
    if (pp->conditions.count > pp_top(pp)->outer_conditions) {
        return true;
    }
    pp_error(pp, "stray-block-end", statement->word, "if it is meant as a label, write a colon after it",
             "this %s has no IF before it", statement->keyword->name);
    return false;
}

void pp_switch_condition(Preprocessor *pp, const Statement *statement) {
    if (!has_open_condition(pp, statement)) {
        return;
    }
    Condition *condition = innermost(pp);
    if (condition->has_else) {
        pp_error(pp, "stray-block-end", statement->word, "an ENDIF may be missing above",
                 "the IF on line %u has had its ELSE already", condition->source.line);
    }
    condition->has_else |= statement->keyword->test == TEST_ALWAYS;
    try_branch(pp, statement);
}

void pp_close_condition(Preprocessor *pp, const Statement *statement) {
    if (has_open_condition(pp, statement)) {
        pp->conditions.count--;
    }
}

void pp_abandon_conditions(Preprocessor *pp, size_t count) {
    if (pp->conditions.count > count) {
        pp_error_at(pp, "unclosed-block", innermost(pp)->source, "this IF has no ENDIF",
                    "IF chooses the lines to assemble, up to its ENDIF; to choose while the program runs, use CMP and "
                    "a jump");
        pp->conditions.count = count;
    }
}

void pp_force_error(Preprocessor *pp, const Statement *statement) {
    const char *at = statement->operands;
    bool holds;
    if (!run_test(pp, statement->keyword, &at, &holds) || !holds) {
        return;
    }
    (void)pp_accept(&at, ',');
    const Slice message = pp_code(at);
    pp_error(pp, "forced-error", statement->word, NULL, "the program asks for an error here with %s%s%.*s",
             statement->keyword->name, slice_is_empty(message) ? "" : ": ", (int)slice_length(message), message.start);
}
