#include "frontend/run.h"

#include <stdlib.h>

#include "frontend/engine_host.h"
#include "frontend/headless.h"
#include "frontend/program_file.h"
#include "frontend/prompt/prompt.h"
#include "frontend/status.h"
#include "frontend/window/window.h"
#include "host/terminal.h"

static const char only_for_asm[] = "-o and --listing belong to 'lab86 asm'; a program's own options go after '--'";

// False if the run must go on headless.
static bool run_in_window(Session *session, DisplayChoice choice) {
    Text problem = {0};
    session_set_windowed(session, true);
    const bool opened = window_run(session, &problem);
    if (!opened && choice == DISPLAY_WINDOW) {
        report(session_reporter(session), SEVERITY_ERROR, (Place){0}, NULL, "cannot open a window: %s",
               text_string(&problem));
        session_end(session, STATUS_CANNOT_RUN);
    } else if (!opened) {
        report(session_reporter(session), SEVERITY_NOTE, (Place){0}, "no-window",
               "running headless, as no window opens: %s", text_string(&problem));
        session_set_windowed(session, false);
    }
    text_free(&problem);
    return opened || choice == DISPLAY_WINDOW;
}

static void drive(Session *session, const SessionPlan *plan) {
    const DisplayChoice display = plan->options->display;
    const bool wants_window = display == DISPLAY_WINDOW || (display == DISPLAY_AUTO && host_has_display());
    if (plan->is_debugging) {
        prompt_run(session);
    } else if (!wants_window || !run_in_window(session, display)) {
        headless_run(session);
    }
}

// Takes `own_board`, which is the board file found beside the program, or NULL.
static int run_session(const Invocation *invocation, SessionPlan plan, char *own_board) {
    const Options *options = invocation->options;
    plan.options = options;
    plan.board = options->board != NULL ? options->board : own_board;
    plan.messages = invocation->messages;
    int status = STATUS_CANNOT_RUN;
    Session *session = session_start(&plan, &status);
    if (session != NULL) {
        drive(session, &plan);
        status = session_finish(session);
    }
    free(own_board);
    return status;
}

static int refuse(const Invocation *invocation, const char *text) {
    report(&invocation->messages->reporter, SEVERITY_ERROR, (Place){0}, NULL, "%s", text);
    return STATUS_CANNOT_RUN;
}

// The sources that follow a source are linked with it, unless they stand after "--".
static size_t count_program_files(const Invocation *invocation) {
    size_t count = 1;
    while (count < invocation->operands_before_dashes && program_is_source(invocation->operands[0]) &&
           program_is_source(invocation->operands[count])) {
        count++;
    }
    return count;
}

static bool has_options_of_asm(const Invocation *invocation) {
    return invocation->options->output != NULL || invocation->options->listing != NULL;
}

static int start_program(const Invocation *invocation, bool is_debugging) {
    const bool has_program = invocation->operand_count > 0;
    if (has_program ? invocation->operands[0][0] == '\0' : invocation->options->script == NULL) {
        return refuse(invocation, is_debugging ? "no program to debug: give 'lab86 debug PROGRAM'"
                                               : "no program to run: give 'lab86 PROGRAM', or see 'lab86 --help'");
    }
    if (has_options_of_asm(invocation)) {
        return refuse(invocation, only_for_asm);
    }
    SessionPlan plan = {.is_debugging = is_debugging, .folder = invocation->options->mount};
    if (!has_program) {
        return run_session(invocation, plan, NULL);
    }
    const size_t file_count = count_program_files(invocation);
    plan.program = (ProgramOrder){.paths = invocation->operands,
                                  .path_count = file_count,
                                  .arguments = invocation->operands + file_count,
                                  .argument_count = invocation->operand_count - file_count};
    return run_session(invocation, plan, engine_host_board_of(invocation->operands[0]));
}

int run_program(const Invocation *invocation) {
    return start_program(invocation, false);
}

int run_debugger(const Invocation *invocation) {
    if (invocation->options->display == DISPLAY_WINDOW) {
        return refuse(invocation, "'debug' works in the terminal: leave out --window");
    }
    return start_program(invocation, true);
}

int run_shell(const Invocation *invocation) {
    const char *mount = invocation->options->mount;
    if (invocation->operand_count + (mount != NULL ? 1 : 0) > 1) {
        return refuse(invocation, "'shell' takes one folder for drive C:, as DIR or as --mount DIR");
    }
    if (has_options_of_asm(invocation)) {
        return refuse(invocation, only_for_asm);
    }
    const char *folder = mount != NULL ? mount : invocation->operand_count > 0 ? invocation->operands[0] : ".";
    return run_session(invocation, (SessionPlan){.is_shell = true, .folder = folder}, engine_host_board_in(folder));
}
