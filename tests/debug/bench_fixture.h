// A machine with a program from source, and expressions about it.
#ifndef TESTS_DEBUG_BENCH_FIXTURE_H
#define TESTS_DEBUG_BENCH_FIXTURE_H

#include <string.h>

#include "asm/assemble.h"
#include "debug/expression.h"
#include "support/guest.h"

typedef struct Bench {
    Guest *guest;
    Assembly *programs[MACHINE_MAX_COMPUTERS];
    Names names;
    Text answer;
} Bench;

// The path is the source's text.
static inline bool bench_read_source(void *context, const char *path, size_t limit, Text *found, Text *bytes,
                                     Text *problem) {
    (void)context;
    (void)limit;
    (void)problem;
    text_append_string(found, "test.asm");
    text_append_string(bytes, path);
    return true;
}

static inline void bench_load(Bench *bench, uint8_t computer, const char *source) {
    Assembly **program = &bench->programs[computer];
    require(assemble(&source, 1, &(AssembleOptions){.files = {.read = bench_read_source}}, program) == ASSEMBLE_DONE);
    require(machine_load(bench->guest->machine, computer,
                         &(Program){.format = PROGRAM_SOURCE, .path = "test.asm", .assembly = *program}));
    bench->names.programs[computer] = *program;
    measures_program_loaded(bench->names.measures);
}

static inline Bench bench_start(const char *board, const char *source) {
    Bench bench = {.guest = guest_create(board, CPU_AUTO)};
    if (bench.guest->machine == NULL) {
        fail_msg("%s", text_string(&bench.guest->messages));
    }
    bench.names = (Names){.machine = bench.guest->machine, .measures = measures_create(bench.guest->machine)};
    bench_load(&bench, 0, source);
    return bench;
}

static inline void bench_end(Bench *bench) {
    measures_destroy(bench->names.measures);
    guest_destroy(bench->guest);
    assembly_destroy(bench->programs[0]);
    assembly_destroy(bench->programs[1]);
    text_free(&bench->answer);
}

// NULL, with the mistake as the answer.
static inline Expression *bench_try(Bench *bench, const char *line) {
    Mistake mistake = {0};
    size_t at = 0;
    Expression *expression = expression_compile(line, &at, &bench->names, &mistake);
    if (expression != NULL && !expression_check_end(line, at, &mistake)) {
        expression_destroy(expression);
        expression = NULL;
    }
    require(mistake.start + mistake.length <= strlen(line));
    text_free(&bench->answer);
    bench->answer = mistake.text;
    return expression;
}

static inline Expression *bench_compile(Bench *bench, const char *line) {
    Expression *expression = bench_try(bench, line);
    if (expression == NULL) {
        fail_msg("%s: %s", line, text_string(&bench->answer));
    }
    return expression;
}

// The formatted value, or else the mistake or the problem.
static inline const char *bench_ask(Bench *bench, const char *line) {
    Expression *expression = bench_try(bench, line);
    Result result;
    if (expression != NULL && expression_evaluate(expression, &result, &bench->answer)) {
        result_format(&result, &bench->answer);
    }
    expression_destroy(expression);
    return text_string(&bench->answer);
}

static inline bool bench_holds(Expression *expression) {
    Result result;
    require(expression_evaluate(expression, &result, NULL));
    return result_is_true(&result);
}

static inline void bench_expect(Bench *bench, const char *line) {
    Expression *expression = bench_compile(bench, line);
    if (!bench_holds(expression)) {
        expression_explain(expression, &bench->answer);
        fail_msg("%s", text_string(&bench->answer));
    }
    expression_destroy(expression);
}

// Empty, or the problem.
static inline const char *bench_set(Bench *bench, const char *target_text, const char *value_text) {
    Expression *target = bench_compile(bench, target_text);
    Expression *value = bench_compile(bench, value_text);
    Result result;
    require(expression_evaluate(value, &result, NULL));
    expression_assign(target, &result, &bench->answer);
    expression_destroy(target);
    expression_destroy(value);
    return text_string(&bench->answer);
}

#endif
