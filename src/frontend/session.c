#include "frontend/session_control.h"

#include <stdlib.h>
#include <string.h>

#include "base/text_file.h"
#include "debug/script.h"
#include "devices/video.h"
#include "frontend/engine_host.h"
#include "frontend/outcome.h"
#include "frontend/recordings.h"
#include "frontend/status.h"
#include "host/file.h"
#include "host/path.h"
#include "host/signals.h"

enum { NO_STATUS = -1, CLOCKS_PER_STEP = 2000000 }; // a step is short enough for Ctrl-C to act at once

// An unfinished line of text is passed on at fixed machine times, so that the output never depends on the speed.
#define LINE_INTERVAL (250 * TIME_MS)

struct Session {
    SessionPlan plan;
    Reporter guest_reporter;
    DiskHost host;
    Charset *charset;
    Console *console;
    Engine *engine;
    Script *script; // NULL: none
    Machine *machine;
    Recordings *recordings;
    Outcome *outcome; // NULL with a script, or on two machines
    SessionState state;
    int status;
    bool script_has_ended;
    bool windowed;
    bool saw_graphics;
    SimTime deadline;
    SimTime longest_step;
    SimTime line_due;
};

static void deliver_with_place(void *context, const Report *message) {
    const Session *session = context;
    Report placed = *message;
    if (placed.place.file == NULL) {
        placed.place = session_place(session);
    }
    const Reporter *reporter = session_reporter(session);
    reporter->deliver(reporter->context, &placed);
}

static void show_message(void *console, const char *text) {
    console_show_message(console, text);
}

static void console_written(void *console, uint8_t computer, uint8_t byte) {
    console_put(console, computer, byte);
}

static void print(void *context, const char *text) {
    const Session *session = context;
    console_print(session->console, text);
}

static void open_console(void *context, MachineConfig *config) {
    Session *session = context;
    session->charset = charset_open(config->codepage);
    session->console = console_create(session->charset);
    config->console_written = console_written;
    config->console_context = session->console;
    session->plan.messages->sink = (MessageSink){show_message, session->console};
}

static Engine *create_engine(Session *session) {
    const SessionPlan *plan = &session->plan;
    session->host = (DiskHost){.options = plan->options,
                               .folder = plan->folder,
                               .script = plan->options->script,
                               .reporter = *session_reporter(session),
                               .context = session,
                               .print = print,
                               .configure = open_console};
    EngineConfig config = engine_host_config(&session->host);
    config.board = plan->board;
    config.programs[0] = plan->is_shell ? engine_host_shell() : plan->program;
    return engine_create(&config);
}

static bool open_script(Session *session) {
    const char *path = session->plan.options->script;
    Text bytes = {0};
    Text problem = {0};
    if (file_read_whole(path, TEXT_FILE_LIMIT, &bytes, &problem)) {
        session->script = script_open(session->engine, path, &bytes);
    } else {
        report(session_reporter(session), SEVERITY_ERROR, (Place){.file = path}, NULL, "cannot read the script: %s",
               text_string(&problem));
    }
    text_free(&bytes);
    text_free(&problem);
    return session->script != NULL;
}

static bool board_suits_programs(const Session *session) {
    const Options *options = session->plan.options;
    const char *board = board_name(session_board(session));
    const bool has_two = machine_computer_count(session->machine) > 1;
    if (options->with != NULL && !has_two) {
        report(session_reporter(session), SEVERITY_ERROR, (Place){0}, NULL,
               "--with needs a board with `machines = 2`, and '%s' has one machine; choose another with --board",
               board);
        return false;
    }
    if (options->with == NULL && has_two && options->script == NULL && !session->plan.is_shell) {
        report(session_reporter(session), SEVERITY_ERROR, (Place){0}, NULL,
               "the board '%s' has two machines: give the second one's program with --with PROGRAM", board);
        return false;
    }
    return true;
}

static bool build(Session *session) {
    session->engine = create_engine(session);
    const bool built = session->plan.options->script != NULL ? open_script(session) : engine_start(session->engine);
    session->machine = engine_machine(session->engine);
    return built && board_suits_programs(session);
}

static void list_inputs(const Program *program, Words *inputs) {
    const Assembly *assembly = program->assembly;
    *ARRAY_PUSH(*inputs) = program->path;
    for (uint32_t file = 0; assembly != NULL && file < sources_count(assembly->sources); file++) {
        *ARRAY_PUSH(*inputs) = sources_path(assembly->sources, file);
    }
}

static void start_recordings(Session *session) {
    const SessionPlan *plan = &session->plan;
    Words inputs = {0};
    *ARRAY_PUSH(inputs) = session->script != NULL ? plan->options->script : engine_program(session->engine, 0)->path;
    *ARRAY_PUSH(inputs) = board_name(session_board(session));
    for (size_t i = 0; engine_program_at(session->engine, i) != NULL; i++) {
        list_inputs(engine_program_at(session->engine, i), &inputs);
    }
    *ARRAY_PUSH(inputs) = NULL;
    session->recordings = recordings_start(plan->options, inputs.items, session->machine, session_reporter(session));
    free(inputs.items);
}

static void destroy(Session *session) {
    session->plan.messages->sink = (MessageSink){0};
    if (session->outcome != NULL) {
        outcome_destroy(session->outcome);
    }
    script_destroy(session->script);
    engine_destroy(session->engine);
    engine_host_close(&session->host);
    if (session->console != NULL) {
        console_destroy(session->console);
        charset_close(session->charset);
    }
    free(session);
}

Session *session_start(const SessionPlan *plan, int *status) {
    Session *session = alloc_zeroed(1, sizeof *session);
    session->plan = *plan;
    session->status = NO_STATUS;
    session->guest_reporter = (Reporter){deliver_with_place, session};
    if (build(session)) {
        start_recordings(session);
    }
    if (session->recordings == NULL) {
        const bool failed = plan->options->script != NULL && engine_verdict(session->engine) == VERDICT_FAILED;
        *status = failed ? STATUS_FAILED : STATUS_CANNOT_RUN;
        destroy(session);
        return NULL;
    }
    const SimTime epoch = machine_epoch(session->machine);
    session->deadline = time_min(time_add(epoch, plan->options->limit), TIME_LIMIT);
    session->longest_step = frequency_tick_time(machine_clock(session->machine), CLOCKS_PER_STEP);
    session->line_due = epoch + LINE_INTERVAL;
    if (machine_computer_count(session->machine) > 1) {
        console_share(session->console);
    } else if (session->script == NULL) {
        session->outcome = outcome_create(session->machine, session->charset);
    }
    if (session->script == NULL) {
        engine_run_freely(session->engine);
    }
    return session;
}

void session_end(Session *session, int status) {
    session->state = SESSION_OVER;
    if (session->status == NO_STATUS) {
        session->status = status;
    }
}

static void check_signals(Session *session) {
    static const struct {
        int status;
        const char *cause;
    } stops[] = {
        [STOP_INTERRUPT] = {STATUS_INTERRUPTED, "Ctrl-C"},
        [STOP_TERMINATE] = {STATUS_TERMINATED, "SIGTERM"},
        [STOP_HANGUP] = {STATUS_HANGUP, "SIGHUP"},
    };
    const StopRequest request = signals_stop_request();
    if (request != STOP_NONE && session->status == NO_STATUS) {
        console_flush_line(session->console);
        report(&session->guest_reporter, SEVERITY_NOTE, (Place){0}, NULL, "stopped by %s", stops[request].cause);
        session_end(session, stops[request].status);
    }
}

static void check_output(Session *session) {
    int error = 0;
    const WriteResult result = console_result(session->console, &error);
    if (result == WRITE_CLOSED) {
        session_end(session, STATUS_OUTPUT_CLOSED);
    } else if (result == WRITE_FAILED && session->status == NO_STATUS) {
        report(session_reporter(session), SEVERITY_ERROR, (Place){0}, NULL, "cannot write standard output: %s",
               strerror(error));
        session_end(session, STATUS_CANNOT_RUN);
    }
}

SessionState session_poll(Session *session) {
    check_signals(session);
    check_output(session);
    return session->state;
}

static void reach_deadline(Session *session) {
    const Options *options = session->plan.options;
    if (session->state == SESSION_EXITED) {
        session->state = SESSION_OVER;
        return;
    }
    console_flush_line(session->console);
    if (session->deadline < TIME_LIMIT) {
        report(&session->guest_reporter, SEVERITY_ERROR, (Place){0}, "limit", "still running at --limit %s",
               options->limit_text);
    } else {
        report(&session->guest_reporter, SEVERITY_ERROR, (Place){0}, "limit",
               "still running at the limit of 30 days of machine time");
    }
    session_end(session, STATUS_UNFINISHED);
}

static void notice_graphics(Session *session) {
    if (session->saw_graphics || video_is_text(machine_video(session->machine, 0))) {
        return;
    }
    session->saw_graphics = true;
    if (!session->windowed && session->plan.options->screenshot == NULL) {
        report(&session->guest_reporter, SEVERITY_NOTE, (Place){0}, "graphics",
               "the program has set a graphics mode: to see it, use the window or --screenshot FILE");
    }
}

static void notice_exit(Session *session) {
    if (session->state != SESSION_RUNNING || session->script != NULL || !engine_all_exited(session->engine)) {
        return;
    }
    session->state = SESSION_EXITED;
    console_flush_line(session->console);
    if (!session->saw_graphics && session->outcome != NULL) {
        outcome_report_if_silent(session->outcome, &session->guest_reporter);
    }
}

// In a window, the board runs on after the script.
static void advance(Session *session, SimTime until) {
    if (session->script == NULL || session->state != SESSION_RUNNING) {
        engine_advance(session->engine, until);
        return;
    }
    if (script_advance(session->script, until) == SCRIPT_RUNNING) {
        return;
    }
    console_flush_line(session->console);
    session->script_has_ended = true;
    if (!session->windowed || engine_state(session->engine) != ENGINE_IDLE) {
        session->state = SESSION_OVER;
        return;
    }
    report(session_reporter(session), SEVERITY_NOTE, (Place){.file = session->plan.options->script}, "script-ended",
           "the script has ended, and the board runs on until the window is closed");
    session->state = SESSION_EXITED;
    engine_run_freely(session->engine);
}

SessionState session_step(Session *session, SimTime until) {
    if (session_poll(session) == SESSION_OVER) {
        return SESSION_OVER;
    }
    const Sim *sim = machine_sim(session->machine);
    until = time_min(until, time_add(sim_now(sim), session->longest_step));
    advance(session, time_min(until, time_min(session->line_due, session->deadline)));
    const SimTime now = sim_now(sim);
    if (now >= session->line_due) {
        session->line_due += ((now - session->line_due) / LINE_INTERVAL + 1) * LINE_INTERVAL;
        console_flush_line(session->console);
    }
    console_flush(session->console);
    notice_graphics(session);
    notice_exit(session);
    if (!recordings_feed(session->recordings) || engine_state(session->engine) == ENGINE_FAULT) {
        session_end(session, STATUS_CANNOT_RUN);
    } else if (now >= session->deadline && session->state != SESSION_OVER) {
        reach_deadline(session);
    }
    return session_poll(session);
}

SessionState session_run(Session *session, SimTime until) {
    const SessionState before = session->state;
    const Sim *sim = machine_sim(session->machine);
    SessionState state = session_poll(session);
    while (state == before && state != SESSION_OVER && sim_now(sim) < until) {
        state = session_step(session, until);
    }
    return state;
}

// The first that is not 0. The user may have closed the window on a running program.
static int programs_status(const Session *session) {
    for (uint8_t i = 0; i < machine_computer_count(session->machine); i++) {
        const ProgramStatus program = machine_status(session->machine, i);
        if (program.exited && program.exit_code != 0) {
            return program.exit_code;
        }
    }
    return STATUS_GOOD;
}

static int script_status(const Session *session) {
    if (session->status != NO_STATUS && session->status != STATUS_UNFINISHED) {
        return session->status;
    }
    if (!session->script_has_ended) {
        report(session_reporter(session), SEVERITY_ERROR, script_place(session->script), NULL,
               "the run ended before the script did");
        return STATUS_FAILED;
    }
    return engine_verdict(session->engine) == VERDICT_PASSED ? STATUS_GOOD : STATUS_FAILED;
}

int session_finish(Session *session) {
    console_finish(session->console);
    session_poll(session);
    int status = session->script != NULL ? script_status(session) : session->status;
    if (status == NO_STATUS) {
        status = programs_status(session);
    }
    if (!recordings_finish(session->recordings)) {
        status = STATUS_CANNOT_RUN;
    }
    destroy(session);
    return status;
}

Machine *session_machine(const Session *session) {
    return session->machine;
}

const Board *session_board(const Session *session) {
    return engine_board(session->engine);
}

const char *session_title(const Session *session) {
    const Program *program = engine_program(session->engine, 0);
    return path_file_name(program != NULL ? program->path : session->plan.options->script);
}

CpuModel session_cpu(const Session *session) {
    return session->plan.options->cpu;
}

double session_speed(const Session *session) {
    if (session->plan.options->has_speed) {
        return session->plan.options->speed;
    }
    return session->windowed || stream_is_terminal(STREAM_OUTPUT) || recordings_are_live(session->recordings) ? 1 : 0;
}

bool session_runs_for_script(const Session *session) {
    return engine_activity_end(session->engine) != TIME_NEVER;
}

const Reporter *session_reporter(const Session *session) {
    return &session->plan.messages->reporter;
}

SimTime session_time_left(const Session *session) {
    const SimTime now = time_min(sim_now(machine_sim(session->machine)), session->deadline);
    return session->plan.options->limit == TIME_NEVER ? TIME_NEVER : session->deadline - now;
}

bool session_records_to_limit(const Session *session) {
    return session->plan.options->limit != TIME_NEVER && session->plan.options->wav != NULL;
}

void session_set_windowed(Session *session, bool windowed) {
    session->windowed = windowed;
}

Console *session_console(const Session *session) {
    return session->console;
}

Charset *session_charset(const Session *session) {
    return session->charset;
}

Place session_place(const Session *session) {
    const bool only_b_runs = machine_computer_count(session->machine) > 1 && machine_status(session->machine, 0).exited;
    const Program *program = engine_program(session->engine, only_b_runs ? 1 : 0);
    return (Place){.file = program == NULL || program->format == PROGRAM_SHELL ? NULL : program->path};
}
