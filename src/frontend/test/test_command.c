#include "frontend/test/test_command.h"

#include "frontend/status.h"
#include "frontend/test/case_list.h"
#include "frontend/test/case_run.h"
#include "frontend/test/tally.h"
#include "host/signals.h"

// The first that was given of the options that mean nothing to a test, or NULL.
static const char *foreign_option(const Options *options) {
    const struct {
        const char *name;
        bool given;
    } foreign[] = {
        {"--script", options->script != NULL},
        {"--with", options->with != NULL},
        {"--vcd", options->vcd != NULL},
        {"--wav", options->wav != NULL},
        {"--screenshot", options->screenshot != NULL},
        {"--window", options->display == DISPLAY_WINDOW},
        {"--output", options->output != NULL},
        {"--listing", options->listing != NULL},
    };
    for (size_t i = 0; i < COUNT_OF(foreign); i++) {
        if (foreign[i].given) {
            return foreign[i].name;
        }
    }
    return NULL;
}

static int run_cases(const Paths *cases, const Options *options, const Reporter *reporter) {
    static const int stop_statuses[] = {
        [STOP_INTERRUPT] = STATUS_INTERRUPTED, [STOP_TERMINATE] = STATUS_TERMINATED, [STOP_HANGUP] = STATUS_HANGUP};
    Tally tally = {.reporter = reporter};
    for (size_t i = 0; i < cases->count && signals_stop_request() == STOP_NONE && tally.output_status == 0; i++) {
        CaseResult result = case_run(cases->items[i], options);
        tally_add(&tally, cases->items[i], &result);
        case_result_free(&result);
    }
    const StopRequest stop = signals_stop_request();
    if (stop != STOP_NONE) {
        report(reporter, SEVERITY_NOTE, (Place){0}, NULL, "stopped after %zu of %zu cases", tally.passed + tally.failed,
               cases->count);
    }
    const int status = tally_finish(&tally);
    return stop != STOP_NONE ? stop_statuses[stop] : status;
}

int test_command(const Invocation *invocation) {
    const Reporter *reporter = &invocation->messages->reporter;
    const char *foreign = foreign_option(invocation->options);
    Paths cases = {0};
    int status = STATUS_CANNOT_RUN;
    if (foreign != NULL) {
        report(reporter, SEVERITY_ERROR, (Place){0}, NULL,
               "'test' does not take %s; to watch or record a case, give 'lab86 PROGRAM --script CASE'", foreign);
    } else if (invocation->operand_count == 0) {
        report(reporter, SEVERITY_ERROR, (Place){0}, NULL, "nothing to test: give 'lab86 test CASE|DIR...'");
    } else if (case_list_find(invocation->operands, invocation->operand_count, &cases, reporter)) {
        status = run_cases(&cases, invocation->options, reporter);
    }
    paths_free(&cases);
    return status;
}
