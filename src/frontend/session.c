#include "frontend/session_control.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "devices/video.h"
#include "frontend/outcome.h"
#include "frontend/recordings.h"
#include "frontend/status.h"
#include "host/clock.h"
#include "host/file.h"
#include "host/path.h"
#include "host/signals.h"

enum { NO_STATUS = -1, CLOCKS_PER_STEP = 2000000 }; // a step is short enough for Ctrl-C to act at once

// An unfinished line of text is passed on at fixed machine times, so that the output never depends on the speed.
#define LINE_INTERVAL (250 * TIME_MS)

struct Session {
    SessionPlan plan;
    Reporter guest_reporter;
    Drive drive;
    Charset *charset;
    Console *console;
    Machine *machine;
    Recordings *recordings;
    Outcome *outcome;
    SessionState state;
    int status;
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
    if (computer == 0) {
        console_put(console, byte);
    }
}

static bool mount(Session *session) {
    if (drive_open_folder(session->plan.folder, &session->drive)) {
        return true;
    }
    Text problem = {0};
    file_describe_error(errno, &problem);
    report(session_reporter(session), SEVERITY_ERROR, (Place){0}, NULL, "cannot use '%s' as drive C: (%s)",
           session->plan.folder, text_string(&problem));
    text_free(&problem);
    return false;
}

static bool build(Session *session) {
    const Options *options = session->plan.options;
    if (!mount(session)) {
        return false;
    }
    const MachineConfig config = {
        .cpu = options->cpu,
        .clock = options->clock,
        .start_date = options->has_date ? options->date : host_local_date(),
        .drive = session->drive,
        .dos_major = options->dos_major,
        .dos_minor = options->dos_minor,
        .codepage = session->plan.codepage,
        .reporter = session->guest_reporter,
        .console_written = console_written,
        .console_context = session->console,
    };
    session->machine = machine_create(session->plan.board, &config);
    return session->machine != NULL && machine_load(session->machine, 0, session->plan.program);
}

static void start_recordings(Session *session) {
    const SessionPlan *plan = &session->plan;
    const Assembly *assembly = plan->program->assembly;
    Words inputs = {0};
    *ARRAY_PUSH(inputs) = plan->program->path;
    *ARRAY_PUSH(inputs) = board_name(plan->board);
    for (uint32_t file = 0; assembly != NULL && file < sources_count(assembly->sources); file++) {
        *ARRAY_PUSH(inputs) = sources_path(assembly->sources, file);
    }
    *ARRAY_PUSH(inputs) = NULL;
    session->recordings = recordings_start(plan->options, inputs.items, session->machine, session_reporter(session));
    free(inputs.items);
}

static void destroy(Session *session) {
    session->plan.messages->sink = (MessageSink){0};
    outcome_destroy(session->outcome);
    if (session->machine != NULL) {
        machine_destroy(session->machine);
    }
    if (session->drive.operations != NULL) {
        session->drive.operations->close(session->drive.context);
    }
    console_destroy(session->console);
    charset_close(session->charset);
    free(session);
}

Session *session_start(const SessionPlan *plan) {
    Session *session = alloc_zeroed(1, sizeof *session);
    session->plan = *plan;
    session->status = NO_STATUS;
    session->guest_reporter = (Reporter){deliver_with_place, session};
    session->charset = charset_open(plan->codepage);
    session->console = console_create(session->charset);
    plan->messages->sink = (MessageSink){show_message, session->console};
    if (build(session)) {
        start_recordings(session);
    }
    if (session->recordings == NULL) {
        destroy(session);
        return NULL;
    }
    const SimTime epoch = machine_epoch(session->machine);
    session->deadline = time_min(time_add(epoch, plan->options->limit), TIME_LIMIT);
    session->longest_step = frequency_tick_time(machine_clock(session->machine), CLOCKS_PER_STEP);
    session->line_due = epoch + LINE_INTERVAL;
    session->outcome = outcome_create(session->machine, session->charset);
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
    if (session->state != SESSION_RUNNING || !machine_status(session->machine, 0).exited) {
        return;
    }
    session->state = SESSION_EXITED;
    console_flush_line(session->console);
    if (!session->saw_graphics) {
        outcome_report_if_silent(session->outcome, &session->guest_reporter);
    }
}

SessionState session_step(Session *session, SimTime until) {
    if (session_poll(session) == SESSION_OVER) {
        return SESSION_OVER;
    }
    const Sim *sim = machine_sim(session->machine);
    until = time_min(until, time_add(sim_now(sim), session->longest_step));
    const MachineStop stop =
        machine_run(session->machine, time_min(until, time_min(session->line_due, session->deadline)));
    const SimTime now = sim_now(sim);
    if (now >= session->line_due) {
        session->line_due += ((now - session->line_due) / LINE_INTERVAL + 1) * LINE_INTERVAL;
        console_flush_line(session->console);
    }
    console_flush(session->console);
    notice_graphics(session);
    notice_exit(session);
    if (!recordings_feed(session->recordings) || stop == MACHINE_FAULT) {
        session_end(session, STATUS_CANNOT_RUN);
    } else if (now >= session->deadline) {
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

int session_finish(Session *session) {
    console_finish(session->console);
    session_poll(session);
    int status = session->status;
    if (status == NO_STATUS) {
        // The user may have closed the window on a running program.
        const ProgramStatus program = machine_status(session->machine, 0);
        status = program.exited ? program.exit_code : STATUS_GOOD;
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
    return session->plan.board;
}

const char *session_title(const Session *session) {
    return path_file_name(session->plan.program->path);
}

CpuModel session_cpu(const Session *session) {
    return session->plan.options->cpu;
}

double session_speed(const Session *session) {
    if (session->plan.options->has_speed) {
        return session->plan.options->speed;
    }
    return session->windowed || stream_is_terminal(STREAM_OUTPUT) ? 1 : 0;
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
    const Program *program = session->plan.program;
    return (Place){.file = program->format == PROGRAM_SHELL ? NULL : program->path};
}
