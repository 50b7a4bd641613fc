// An engine whose files are strings.
#ifndef TESTS_DEBUG_ENGINE_FIXTURE_H
#define TESTS_DEBUG_ENGINE_FIXTURE_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <stdlib.h>
#include <string.h>

#include "debug/script.h"

typedef struct TestFile {
    const char *name;
    const char *text;
} TestFile;

// The test defines it. The list ends with a zeroed entry.
const TestFile *files(void);

typedef struct Run {
    Text log; // all that was printed and reported
    Verdict verdict;
    SimTime end;
} Run;

static inline bool read_file(void *context, const char *path, size_t limit, Text *bytes, Text *problem) {
    (void)context;
    (void)limit;
    for (size_t i = 0; files()[i].name != NULL; i++) {
        if (strcmp(path, files()[i].name) == 0) {
            text_append_string(bytes, files()[i].text);
            return true;
        }
    }
    text_append_string(problem, "no such file");
    return false;
}

static inline bool read_source(void *context, const char *path, size_t limit, Text *found, Text *bytes, Text *problem) {
    text_append_string(found, path);
    return read_file(context, path, limit, bytes, problem);
}

static inline char *find_file(void *context, const char *path) {
    (void)context;
    return alloc_string(path);
}

static inline Board *load_board(void *context, const char *name, const Reporter *reporter) {
    (void)context;
    return board_load(name, (FileReader){.read = read_file}, reporter);
}

static inline AssembleResult load_program(void *context, const ProgramOrder *order, const Board *board,
                                          const Reporter *reporter, Program **program) {
    (void)context;
    (void)board;
    Assembly *assembly = NULL;
    const AssembleOptions options = {.files = {.read = read_source}, .reporter = *reporter};
    const AssembleResult result = assemble(order->paths, order->path_count, &options, &assembly);
    if (result == ASSEMBLE_DONE) {
        *program = alloc_zeroed(1, sizeof **program);
        **program = (Program){.format = PROGRAM_SOURCE, .path = order->paths[0], .assembly = assembly};
    }
    return result;
}

static inline void free_program(void *context, Program *program) {
    (void)context;
    assembly_destroy((Assembly *)program->assembly);
    free(program);
}

static inline void print(void *log, const char *text) {
    text_append_string(log, text);
}

static inline void deliver(void *log, const Report *message) {
    report_format(message, log);
}

static inline EngineHost host_of(Text *log) {
    return (EngineHost){.context = log,
                        .find_file = find_file,
                        .load_board = load_board,
                        .load_program = load_program,
                        .free_program = free_program,
                        .print = print,
                        .reporter = {.deliver = deliver, .context = log}};
}

static inline Run run_script(const char *commands, SimTime slice, const char *substitute) {
    Run run = {0};
    Engine *engine =
        engine_create(&(EngineConfig){.host = host_of(&run.log), .substitute = substitute, .is_test = true});
    Text bytes = {0};
    text_append_string(&bytes, commands);
    Script *script = script_open(engine, "s.test", &bytes);
    for (ScriptState state = script != NULL ? SCRIPT_RUNNING : SCRIPT_ENDED; state == SCRIPT_RUNNING;) {
        const Sim *sim = machine_sim(engine_machine(engine));
        state = script_advance(script, time_add(sim_now(sim), slice));
        run.end = sim_now(sim) - machine_epoch(engine_machine(engine));
    }
    run.verdict = engine_verdict(engine);
    script_destroy(script);
    engine_destroy(engine);
    text_free(&bytes);
    return run;
}

// However it is sliced, it passes, prints the same and ends at the same picosecond.
static inline void assert_passes(const char *commands) {
    static const SimTime slices[] = {700 * TIME_NS, 13 * TIME_US, 311 * TIME_US, 7 * TIME_MS};
    Run whole = run_script(commands, TIME_NEVER, NULL);
    if (whole.verdict != VERDICT_PASSED) {
        fail_msg("%s", text_string(&whole.log));
    }
    for (size_t i = 0; i < COUNT_OF(slices); i++) {
        Run sliced = run_script(commands, slices[i], NULL);
        assert_string_equal(text_string(&sliced.log), text_string(&whole.log));
        assert_int_equal(sliced.end, whole.end);
        text_free(&sliced.log);
    }
    text_free(&whole.log);
}

static inline SimTime assert_fails(const char *commands, const char *saying) {
    Run run = run_script(commands, TIME_NEVER, NULL);
    assert_int_equal(run.verdict, VERDICT_FAILED);
    if (strstr(text_string(&run.log), saying) == NULL) {
        fail_msg("%s", text_string(&run.log));
    }
    text_free(&run.log);
    return run.end;
}

#endif
