#include "frontend/test/case_run.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/calendar.h"
#include "base/text_file.h"
#include "debug/script.h"
#include "frontend/program_file.h"
#include "host/file.h"
#include "host/path.h"
#include "host/private_drive.h"
#include "host/signals.h"

// A step is short enough for Ctrl-C to act at once.
enum { CLOCKS_PER_STEP = 2000000, PRINTED_LIMIT = 16 << 20 };

typedef struct Run {
    const char *path;
    const Options *options;
    CaseResult *result;
    Reporter reporter;
    Drive drive; // zeroed until the machine is built
} Run;

static char *find_file(void *context, const char *path) {
    (void)context;
    return file_find_any_case(path);
}

static Board *load_board(void *context, const char *name, const Reporter *reporter) {
    (void)context;
    return board_file_load(name, reporter);
}

static AssembleResult load_program(void *context, const ProgramOrder *order, const Board *board,
                                   const Reporter *reporter, Program **program) {
    const Options *options = ((const Run *)context)->options;
    const ProgramRequest request = {
        .paths = order->paths,
        .count = order->path_count,
        .board = board,
        .strict = options->strict,
        .reporter = reporter,
    };
    ProgramFile *file = alloc_zeroed(1, sizeof *file);
    const AssembleResult result = program_file_read(file, &request);
    if (result != ASSEMBLE_DONE) {
        free(file);
        return result;
    }
    program_file_set_arguments(file, order->arguments, order->argument_count,
                               program_codepage(&file->program, options->codepage));
    *program = &file->program;
    return result;
}

static void free_program(void *context, Program *program) {
    (void)context;
    ProgramFile *file = (ProgramFile *)program; // its first member
    program_file_free(file);
    free(file);
}

static bool configure(void *context, const Program *first, MachineConfig *config) {
    Run *run = context;
    const char *mount = run->options->mount;
    char *folder = mount != NULL ? alloc_string(mount) : path_folder(first != NULL ? first->path : run->path);
    Drive base;
    const bool opened = drive_open_folder(folder, &base);
    if (opened) {
        run->drive = drive_make_private(base, config->start_date);
        config->drive = run->drive;
        config->codepage = first != NULL ? program_codepage(first, run->options->codepage) : run->options->codepage;
    } else {
        Text problem = {0};
        file_describe_error(errno, &problem);
        report(&run->reporter, SEVERITY_ERROR, (Place){.file = run->path}, NULL, "cannot use '%s' as drive C: (%s)",
               folder, text_string(&problem));
        text_free(&problem);
    }
    free(folder);
    return opened;
}

static void keep_printed(void *context, const char *text) {
    const Run *run = context;
    Text *printed = &run->result->printed;
    if (printed->length < PRINTED_LIMIT) {
        text_append_string(printed, text);
        text_append_string(printed, printed->length < PRINTED_LIMIT ? "" : "(the rest is past the limit of 16 MiB)\n");
    }
}

static EngineConfig engine_config(Run *run) {
    const Options *options = run->options;
    const Date noon = {.year = 2000, .month = 1, .day = 1, .hour = 12};
    return (EngineConfig){
        .host = {.context = run,
                 .find_file = find_file,
                 .load_board = load_board,
                 .load_program = load_program,
                 .free_program = free_program,
                 .configure = configure,
                 .print = keep_printed,
                 .reporter = run->reporter},
        .machine = {.cpu = options->cpu,
                    .clock = options->clock,
                    .start_date = options->has_date ? options->date : date_to_seconds(&noon),
                    .dos_major = options->dos_major,
                    .dos_minor = options->dos_minor},
        .board = options->board,
        .is_test = true,
    };
}

// False if it has not reached its end.
static bool finish_script(const Run *run, Script *script, const Machine *machine) {
    const Sim *sim = machine_sim(machine);
    const SimTime step = frequency_tick_time(machine_clock(machine), CLOCKS_PER_STEP);
    const SimTime deadline = time_add(sim_now(sim), run->options->limit);
    while (script_advance(script, time_min(deadline, time_add(sim_now(sim), step))) == SCRIPT_RUNNING) {
        if (signals_stop_request() != STOP_NONE) {
            run->result->interrupted = true;
            report(&run->reporter, SEVERITY_NOTE, script_place(script), NULL, "stopped here");
            return false;
        }
        if (sim_now(sim) >= deadline) {
            report(&run->reporter, SEVERITY_ERROR, script_place(script), "limit", "still running at --limit %s",
                   run->options->limit_text);
            return false;
        }
    }
    return true;
}

static void run_script(Run *run, const Text *bytes) {
    const EngineConfig config = engine_config(run);
    Engine *engine = engine_create(&config);
    Script *script = script_open(engine, run->path, bytes);
    const bool finished = script != NULL && finish_script(run, script, engine_machine(engine));
    const Verdict verdict = engine_verdict(engine);
    run->result->verdict = !finished && verdict == VERDICT_PASSED ? VERDICT_FAILED : verdict;
    run->result->checks = engine_check_count(engine);
    script_destroy(script);
    engine_destroy(engine);
    if (run->drive.operations != NULL) {
        run->drive.operations->close(run->drive.context);
    }
}

CaseResult case_run(const char *path, const Options *options) {
    CaseResult result = {.verdict = VERDICT_CANNOT_RUN};
    Run run = {.path = path, .options = options, .result = &result, .reporter = case_result_reporter(&result)};
    Text bytes = {0};
    Text problem = {0};
    if (file_read_whole(path, TEXT_FILE_LIMIT, &bytes, &problem)) {
        run_script(&run, &bytes);
    } else {
        report(&run.reporter, SEVERITY_ERROR, (Place){.file = path}, NULL, "cannot read it: %s", text_string(&problem));
    }
    text_free(&bytes);
    text_free(&problem);
    return result;
}
