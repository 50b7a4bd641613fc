// An engine that keeps a history, on files of the host.
#ifndef TESTS_HISTORY_FIXTURE_H
#define TESTS_HISTORY_FIXTURE_H

#include <string.h>

#include "base/calendar.h"
#include "debug/debugger.h"
#include "debug/history.h"
#include "debug/script.h"
#include "host/file.h"
#include "support/guest.h"

typedef struct Recording {
    Guest *scratch; // lends its folder, which is drive C:
    Engine *engine;
    Script *script;
    Text path;
    Text commands;
    Machine *machine;
    History *history;
    Text log; // all that was printed and reported
    Text console;
} Recording;

static inline bool read_host_file(void *context, const char *path, size_t limit, Text *bytes, Text *problem) {
    (void)context;
    return file_read_whole(path, limit, bytes, problem);
}

static inline bool read_host_source(void *context, const char *path, size_t limit, Text *found, Text *bytes,
                                    Text *problem) {
    text_append_string(found, path);
    return read_host_file(context, path, limit, bytes, problem);
}

static inline char *find_host_file(void *context, const char *path) {
    (void)context;
    return file_find_any_case(path);
}

static inline Board *load_host_board(void *context, const char *name, const Reporter *reporter) {
    (void)context;
    return board_load(name, (FileReader){.read = read_host_file}, reporter);
}

static inline AssembleResult load_host_source(void *context, const ProgramOrder *order, const Board *board,
                                              const Reporter *reporter, Program **program) {
    (void)context;
    (void)board;
    Assembly *assembly = NULL;
    const AssembleOptions options = {.files = {.read = read_host_source}, .reporter = *reporter};
    const AssembleResult result = assemble(order->paths, order->path_count, &options, &assembly);
    if (result == ASSEMBLE_DONE) {
        *program = alloc_zeroed(1, sizeof **program);
        **program = (Program){.format = PROGRAM_SOURCE, .path = order->paths[0], .assembly = assembly};
    }
    return result;
}

static inline void free_host_source(void *context, Program *program) {
    (void)context;
    assembly_destroy((Assembly *)program->assembly);
    free(program);
}

static inline void note_printed(void *context, const char *text) {
    text_append_string(&((Recording *)context)->log, text);
}

static inline void note_report(void *context, const Report *message) {
    report_format(message, &((Recording *)context)->log);
}

static inline void note_console(void *context, uint8_t computer, uint8_t byte) {
    (void)computer;
    text_append_char(&((Recording *)context)->console, (char)byte);
}

static inline Recording *recording_create(void) {
    Recording *recording = alloc_zeroed(1, sizeof *recording);
    recording->scratch = guest_create("pc", CPU_AUTO);
    recording->engine = engine_create(&(EngineConfig){
        .host = {.context = recording,
                 .find_file = find_host_file,
                 .load_board = load_host_board,
                 .load_program = load_host_source,
                 .free_program = free_host_source,
                 .print = note_printed,
                 .reporter = {.deliver = note_report, .context = recording}},
        .machine = {.start_date = date_to_seconds(&(Date){.year = 2000, .month = 1, .day = 1, .hour = 12}),
                    .drive = recording->scratch->drive,
                    .console_written = note_console,
                    .console_context = recording},
        .is_debugging = true});
    return recording;
}

static inline void recording_write(Recording *recording, const char *name, const char *text) {
    guest_write_file(recording->scratch, name, text, strlen(text));
}

// Reads a script and builds its machine. A relative path is in drive C:.
static inline void recording_open(Recording *recording, const char *script) {
    Text *path = &recording->path;
    text_printf(path, "%s/%s", script[0] == '/' ? "" : recording->scratch->folder, script + (script[0] == '/'));
    require(file_read_whole(text_string(path), SIZE_MAX / 2, &recording->commands, &recording->log));
    recording->script = script_open(recording->engine, text_string(path), &recording->commands);
    if (recording->script == NULL) {
        fail_msg("%s", text_string(&recording->log));
    }
    recording->machine = engine_machine(recording->engine);
    recording->history = engine_history(recording->engine);
    require(recording->history != NULL);
}

static inline void recording_finish_script(Recording *recording) {
    while (script_advance(recording->script, TIME_NEVER) == SCRIPT_RUNNING) {
    }
    if (engine_verdict(recording->engine) != VERDICT_PASSED) {
        fail_msg("%s", text_string(&recording->log));
    }
}

static inline void recording_destroy(Recording *recording) {
    script_destroy(recording->script);
    engine_destroy(recording->engine);
    guest_destroy(recording->scratch);
    text_free(&recording->path);
    text_free(&recording->commands);
    text_free(&recording->log);
    text_free(&recording->console);
    free(recording);
}

#endif
