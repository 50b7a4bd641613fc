// Recording a machine's run, and going to its moments.
#include <stdlib.h>
#include <string.h>

#include "debug/history_inside.h"
#include "debug/measures.h"

static void console_written(void *context, uint8_t computer, uint8_t byte) {
    const History *history = context;
    if (history->machine == NULL || !machine_is_repeating(history->machine)) {
        history->outside.console_written(history->outside.console_context, computer, byte);
    }
}

History *history_create(MachineConfig *config, size_t limit) {
    History *history = alloc_zeroed(1, sizeof *history);
    history->outside = *config;
    history->limit = limit;
    if (config->drive.operations != NULL) {
        config->drive = history_drive(history);
    }
    if (config->console_written != NULL) {
        config->console_written = console_written;
        config->console_context = history;
    }
    return history;
}

static void forget_all(History *history) {
    snapshots_truncate(&history->snapshots, 0);
    journal_drop_from(&history->inputs, 0);
    journal_drop_from(&history->drive_answers, 0);
}

void history_destroy(History *history) {
    if (history != NULL) {
        forget_all(history);
        free(history);
    }
}

static void set_frontier(History *history, Moment frontier) {
    history->frontier = frontier;
    machine_set_frontier(history->machine, frontier);
}

void history_discard_future(History *history) {
    if (!machine_is_repeating(history->machine)) {
        return;
    }
    if (history_future_changed_files(history)) {
        report(&history->outside.reporter, SEVERITY_NOTE, (Place){0}, NULL,
               "the run that followed is discarded, but the files that it changed stay as they are");
    }
    const Moment now = machine_moment(history->machine);
    snapshots_truncate(&history->snapshots, snapshots_count_up_to(&history->snapshots, now));
    journal_drop_from(&history->inputs, now.inputs);
    journal_drop_from(&history->drive_answers, *history->drive_calls);
    set_frontier(history, (Moment){0});
}

static size_t bytes_held(const History *history) {
    return history->snapshots.bytes + history->inputs.bytes + history->drive_answers.bytes;
}

void history_keep_limit(History *history) {
    Snapshots *snapshots = &history->snapshots;
    while (bytes_held(history) > history->limit) {
        history->has_dropped = true;
        if (snapshots->row.count < 2) {
            forget_all(history);
            return;
        }
        snapshots_drop_oldest(snapshots);
        journal_drop_before(&history->inputs, snapshots->row.items[0].moment.inputs);
        journal_drop_before(&history->drive_answers, snapshots->row.items[0].drive_calls);
    }
}

bool history_has_dropped(const History *history) {
    return history->has_dropped;
}

static void start_afresh(void *context) {
    History *history = context;
    history_discard_future(history);
    forget_all(history);
    history->has_dropped = false;
}

// Snapshots of another size cannot be restored.
static void check_state_size(History *history) {
    if (history_is_recording(history) &&
        history->snapshots.state_size != sim_state_size(machine_sim(history->machine))) {
        start_afresh(history);
    }
}

static bool offer_snapshot(void *context) {
    History *history = context;
    check_state_size(history);
    const Moment now = machine_moment(history->machine);
    if (machine_is_repeating(history->machine) || (now.is_announced && history_is_recording(history))) {
        return false;
    }
    snapshots_take(&history->snapshots, machine_sim(history->machine), now, *history->drive_calls);
    history_keep_limit(history);
    return true;
}

static void input_given(void *context, const RecordedInput *given) {
    History *history = context;
    history_discard_future(history);
    if (!history_is_recording(history)) {
        return;
    }
    const Value *value = &given->input.value;
    RecordedInput *kept = journal_append(&history->inputs, given->moment.inputs, sizeof *kept + value->length);
    *kept = *given;
    if (value->length > 0) {
        kept->input.value.text = memcpy(kept + 1, value->text, value->length);
    } else {
        kept->input.value.text = "";
    }
    history_keep_limit(history);
}

static const RecordedInput *recorded_input(void *context, uint64_t number) {
    const History *history = context;
    return journal_find(&history->inputs, number);
}

static void input_repeated(void *context, const Input *input, bool is_done) {
    const Scan *scan = ((const History *)context)->scan;
    if (scan != NULL && scan->input != NULL) {
        scan->input(scan->context, input, is_done);
    }
}

void history_attach(History *history, Machine *machine, Measures *measures) {
    history->machine = machine;
    history->measures = measures;
    history->drive_calls = sim_add_state(machine_sim(machine), sizeof *history->drive_calls);
    machine_set_recorder(machine, &(MachineRecorder){.context = history,
                                                     .offer_snapshot = offer_snapshot,
                                                     .input_given = input_given,
                                                     .recorded_input = recorded_input,
                                                     .input_repeated = input_repeated,
                                                     .loading = start_afresh});
}

void history_begin_replay(History *history) {
    check_state_size(history);
    if (!machine_is_repeating(history->machine)) {
        set_frontier(history, machine_moment(history->machine));
    }
    sim_begin_replay(machine_sim(history->machine));
    if (history->measures != NULL) {
        measures_hold(history->measures, true);
    }
}

void history_end_replay(History *history) {
    if (history->measures != NULL) {
        measures_hold(history->measures, false);
    }
    sim_end_replay(machine_sim(history->machine));
}

static void restore_before(History *history, Moment moment) {
    snapshots_restore(&history->snapshots, snapshots_count_up_to(&history->snapshots, moment) - 1,
                      machine_sim(history->machine));
}

// The measures are not in snapshots, so they follow the run again from where they began.
void history_replay_to(History *history, Moment moment) {
    if (history->measures == NULL || measures_count(history->measures) == 0) {
        restore_before(history, moment);
    } else {
        const Moment oldest = history->snapshots.row.items[0].moment;
        Moment since = measures_since(history->measures);
        since = moment_compare(since, oldest) < 0 ? oldest : moment_compare(since, moment) > 0 ? moment : since;
        restore_before(history, since);
        machine_run_to(history->machine, since);
        measures_rewind(history->measures);
    }
    machine_run_to(history->machine, moment);
}

bool history_go_to(History *history, Moment moment) {
    if (moment_compare(moment, machine_moment(history->machine)) == 0) {
        return true;
    }
    history_begin_replay(history);
    const bool is_held =
        snapshots_count_up_to(&history->snapshots, moment) > 0 && moment_compare(moment, history->frontier) <= 0;
    if (is_held) {
        history_replay_to(history, moment);
    }
    history_end_replay(history);
    return is_held;
}
