#include "frontend/run.h"

#include <stdlib.h>

#include "frontend/headless.h"
#include "frontend/program_file.h"
#include "frontend/status.h"
#include "frontend/window/window.h"
#include "host/file.h"
#include "host/path.h"
#include "host/terminal.h"

static const char default_board[] = "lab";
static const char folder_board[] = "board.ini";

// DOS names come in any letter case. Takes `path`; NULL if there is no such file.
static char *existing_file(char *path) {
    char *found = file_find_any_case(path);
    free(path);
    return found;
}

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

// `own_board` is the board file found beside the program, or NULL.
static int run_session(const Invocation *invocation, const Program *program, const char *folder,
                       const char *own_board) {
    const Options *options = invocation->options;
    const char *fallback = own_board != NULL ? own_board : default_board;
    const SessionPlan plan = {
        .options = options,
        .program = program,
        .board = options->board != NULL ? options->board : fallback,
        .folder = folder,
        .messages = invocation->messages,
    };
    Session *session = session_start(&plan);
    if (session == NULL) {
        return STATUS_CANNOT_RUN;
    }
    const bool wants_window =
        options->display == DISPLAY_WINDOW || (options->display == DISPLAY_AUTO && host_has_display());
    if (!wants_window || !run_in_window(session, options->display)) {
        headless_run(session);
    }
    return session_finish(session);
}

static int refuse(const Invocation *invocation, const char *text) {
    report(&invocation->messages->reporter, SEVERITY_ERROR, (Place){0}, NULL, "%s", text);
    return STATUS_CANNOT_RUN;
}

int run_program(const Invocation *invocation) {
    if (invocation->operand_count == 0 || invocation->operands[0][0] == '\0') {
        return refuse(invocation, "no program to run: give 'lab86 PROGRAM', or see 'lab86 --help'");
    }
    const Options *options = invocation->options;
    const char *path = invocation->operands[0];
    ProgramFile file;
    if (!program_file_read(&file, path, &invocation->messages->reporter)) {
        return STATUS_CANNOT_RUN;
    }
    program_file_set_arguments(&file, invocation->operands + 1, invocation->operand_count - 1, options->codepage);
    char *board = existing_file(path_with_extension(path, ".ini"));
    if (board == NULL) {
        board = existing_file(path_beside(path, folder_board));
    }
    char *folder = path_folder(path);
    const int status = run_session(invocation, &file.program, options->mount != NULL ? options->mount : folder, board);
    free(folder);
    free(board);
    program_file_free(&file);
    return status;
}

int run_shell(const Invocation *invocation) {
    const char *mount = invocation->options->mount;
    if (invocation->operand_count + (mount != NULL ? 1 : 0) > 1) {
        return refuse(invocation, "'shell' takes one folder for drive C:, as DIR or as --mount DIR");
    }
    const char *folder = mount != NULL ? mount : invocation->operand_count > 0 ? invocation->operands[0] : ".";
    Text board_path = {0};
    text_printf(&board_path, "%s/%s", folder, folder_board);
    char *board = folder[0] != '\0' ? file_find_any_case(text_string(&board_path)) : NULL;
    const Program shell = {.format = PROGRAM_SHELL, .path = "shell", .arguments = ""};
    const int status = run_session(invocation, &shell, folder, board);
    free(board);
    text_free(&board_path);
    return status;
}
