// `mark`, `expect` and `print`.
#include <string.h>

#include "debug/commands/commands.h"

void mark_command_run(Engine *engine, const Command *command) {
    (void)command;
    measures_mark(engine->measures);
}

bool expression_command_parse(Scanner *scanner, Command *command) {
    command->expressions[0] = scanner_expression(scanner);
    return command->expressions[0] != NULL;
}

void explain_indented(Expression *expression, Text *out) {
    Text lines = {0};
    expression_explain(expression, &lines);
    for (const char *at = text_string(&lines); *at != '\0'; at += strspn(at, "\n")) {
        const size_t length = strcspn(at, "\n");
        text_append_string(out, "  ");
        text_append(out, at, length);
        text_append_char(out, '\n');
        at += length;
    }
    text_free(&lines);
}

void expect_command_run(Engine *engine, const Command *command) {
    Result result;
    engine->check_count++;
    if (!command_evaluate(engine, command, command->expressions[0], &result) || result_is_true(&result)) {
        return;
    }
    Text detail = {0};
    explain_indented(command->expressions[0], &detail);
    command_fail(engine, command, text_string(&detail), "the check failed");
    text_free(&detail);
}

void print_command_run(Engine *engine, const Command *command) {
    Result result;
    if (!command_evaluate(engine, command, command->expressions[0], &result)) {
        return;
    }
    Text line = {0};
    result_format(&result, &line);
    text_append_char(&line, '\n');
    engine->config.host.print(engine->config.host.context, text_string(&line));
    text_free(&line);
}
