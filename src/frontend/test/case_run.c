#include "frontend/test/case_run.h"

#include "base/text_file.h"
#include "debug/script.h"
#include "frontend/engine_host.h"
#include "host/file.h"
#include "host/signals.h"

// A step is short enough for Ctrl-C to act at once.
enum { CLOCKS_PER_STEP = 2000000, PRINTED_LIMIT = 16 << 20 };

typedef struct Run {
    const char *path;
    const Options *options;
    CaseResult *result;
    Reporter reporter;
} Run;

static void keep_printed(void *context, const char *text) {
    const Run *run = context;
    Text *printed = &run->result->printed;
    if (printed->length < PRINTED_LIMIT) {
        text_append_string(printed, text);
        text_append_string(printed, printed->length < PRINTED_LIMIT ? "" : "(the rest is past the limit of 16 MiB)\n");
    }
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
    DiskHost host = {.options = run->options,
                     .folder = run->options->mount,
                     .script = run->path,
                     .is_test = true,
                     .reporter = run->reporter,
                     .context = run,
                     .print = keep_printed};
    const EngineConfig config = engine_host_config(&host);
    Engine *engine = engine_create(&config);
    Script *script = script_open(engine, run->path, bytes);
    const bool finished = script != NULL && finish_script(run, script, engine_machine(engine));
    const Verdict verdict = engine_verdict(engine);
    run->result->verdict = !finished && verdict == VERDICT_PASSED ? VERDICT_FAILED : verdict;
    run->result->checks = engine_check_count(engine);
    script_destroy(script);
    engine_destroy(engine);
    engine_host_close(&host);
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
