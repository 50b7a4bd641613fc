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
static const char only_for_asm[] = "-o and --listing belong to 'lab86 asm'; a program's own options go after '--'";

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

// Takes `own_board`, which is the board file found beside the program, or NULL.
static Board *choose_board(const Invocation *invocation, char *own_board) {
    const char *given = invocation->options->board;
    const char *fallback = own_board != NULL ? own_board : default_board;
    Board *board = board_file_load(given != NULL ? given : fallback, &invocation->messages->reporter);
    free(own_board);
    return board;
}

static int run_session(const Invocation *invocation, const Program *program, const char *folder, const Board *board) {
    const Options *options = invocation->options;
    const SessionPlan plan = {
        .options = options,
        .program = program,
        .board = board,
        .codepage = program_codepage(program, options->codepage),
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

// The sources that follow a source are linked with it, unless they stand after "--".
static size_t count_program_files(const Invocation *invocation) {
    size_t count = 1;
    while (count < invocation->operands_before_dashes && program_is_source(invocation->operands[0]) &&
           program_is_source(invocation->operands[count])) {
        count++;
    }
    return count;
}

static int run_on_board(const Invocation *invocation, const Board *board) {
    const Options *options = invocation->options;
    const ProgramRequest request = {
        .paths = invocation->operands,
        .count = count_program_files(invocation),
        .board = board,
        .strict = options->strict,
        .reporter = &invocation->messages->reporter,
    };
    ProgramFile file;
    if (program_file_read(&file, &request) != ASSEMBLE_DONE) {
        return STATUS_CANNOT_RUN;
    }
    program_file_set_arguments(&file, invocation->operands + request.count, invocation->operand_count - request.count,
                               program_codepage(&file.program, options->codepage));
    char *folder = path_folder(file.program.path);
    const int status = run_session(invocation, &file.program, options->mount != NULL ? options->mount : folder, board);
    free(folder);
    program_file_free(&file);
    return status;
}

static bool has_options_of_asm(const Invocation *invocation) {
    return invocation->options->output != NULL || invocation->options->listing != NULL;
}

int run_program(const Invocation *invocation) {
    if (invocation->operand_count == 0 || invocation->operands[0][0] == '\0') {
        return refuse(invocation, "no program to run: give 'lab86 PROGRAM', or see 'lab86 --help'");
    }
    if (has_options_of_asm(invocation)) {
        return refuse(invocation, only_for_asm);
    }
    const char *path = invocation->operands[0];
    char *own_board = existing_file(path_with_extension(path, ".ini"));
    Board *board =
        choose_board(invocation, own_board != NULL ? own_board : existing_file(path_beside(path, folder_board)));
    const int status = board != NULL ? run_on_board(invocation, board) : STATUS_CANNOT_RUN;
    board_destroy(board);
    return status;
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
    Text board_path = {0};
    text_printf(&board_path, "%s/%s", folder, folder_board);
    Board *board = choose_board(invocation, folder[0] != '\0' ? file_find_any_case(text_string(&board_path)) : NULL);
    const Program shell = {.format = PROGRAM_SHELL, .path = "shell", .arguments = ""};
    const int status = board != NULL ? run_session(invocation, &shell, folder, board) : STATUS_CANNOT_RUN;
    board_destroy(board);
    text_free(&board_path);
    return status;
}
