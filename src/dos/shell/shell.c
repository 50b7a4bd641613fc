// The shell's main loop, one step a call: go on with the job, or find the next line and start it.
#include "dos/shell/shell.h"

#include <string.h>

#include "dos/environment.h"
#include "dos/exec.h"
#include "dos/shell/state.h"
#include "dos/stubs.h"

enum { STEP_CLOCKS = 2000, STACK_PARAGRAPHS = 128 };

void shell_add_state(Dos *dos) {
    dos->shells = sim_add_state(dos->sim, SHELL_LIMIT * sizeof(Shell));
}

void shell_forget_all(Dos *dos) {
    for (size_t i = 0; i < SHELL_LIMIT; i++) {
        dos->shells[i].psp = 0;
    }
}

bool shell_is_named(const Dos *dos, const char *text) {
    return name_equals(path_last_name(dos, text), SHELL_NAME);
}

Image shell_image(void) {
    // clang-format off
    static const uint8_t CODE[] = {
        0x31, 0xC0,            //        xor ax, ax    0 marks the first step
        CALL_GATE(GATE_SHELL), // again:
        0xEB, 0xF8,            //        jmp again
    };
    // clang-format on
    return (Image){.format = DOS_FORMAT_SHELL,
                   .bytes = CODE,
                   .size = sizeof CODE,
                   .least_extra = STACK_PARAGRAPHS,
                   .most_extra = STACK_PARAGRAPHS};
}

static Shell *shell_of(Dos *dos, uint16_t psp) {
    for (size_t i = 0; i < SHELL_LIMIT; i++) {
        if (dos->shells[i].psp == psp) {
            return &dos->shells[i];
        }
    }
    return NULL;
}

// Its tail may hold /C COMMAND, to run that and leave, or /K COMMAND, to run it and stay.
static void begin(Dos *dos, Shell *shell) {
    memset(shell, 0, sizeof *shell);
    shell->psp = dos->state->psp;
    shell->echo = true;
    Line tail = {{0}};
    memory_get_bytes(dos->memory, shell->psp, PSP_TAIL + 1, tail.text,
                     size_min(memory_get8(dos->memory, shell->psp, PSP_TAIL), TAIL_LIMIT));
    tail.text[strcspn(tail.text, "\r")] = '\0';
    for (const char *at = strchr(tail.text, '/'); at != NULL; at = strchr(at + 1, '/')) {
        if (dos_upper(at[1]) == 'C' || dos_upper(at[1]) == 'K') {
            shell->leaves_when_idle = dos_upper(at[1]) == 'C';
            shell->pending = line_of(at + 2);
            return;
        }
    }
    shell_print(dos, "lab86 DOS. HELP lists the commands, and EXIT leaves.\n");
}

DosResult job_finish(Dos *dos, Shell *shell) {
    file_release(dos, shell->job.source);
    file_release(dos, shell->job.target);
    memset(&shell->job, 0, sizeof shell->job);
    return DOS_OK;
}

static void abandon_work(Dos *dos, Shell *shell) {
    job_finish(dos, shell);
    batch_end_all(shell);
    shell->pending.text[0] = '\0';
    shell->pipeline.text[0] = '\0';
    shell->calling = false;
    redirect_end(dos, shell);
}

static bool find_in_folder(Dos *dos, const char *folder, size_t folder_length, const char *name, DosPath *path) {
    static const char *const EXTENSIONS[] = {".COM", ".EXE", ".BAT"};
    bool has_extension = strchr(path_last_name(dos, name), '.') != NULL;
    bool found = false;
    for (size_t i = 0; i < COUNT_OF(EXTENSIONS) && !found; i++) {
        if (has_extension && !name_ends_with(name, EXTENSIONS[i])) {
            continue;
        }
        Text text = {0};
        text_printf(&text, "%.*s%s%s%s", (int)folder_length, folder, folder_length > 0 ? "\\" : "", name,
                    has_extension ? "" : EXTENSIONS[i]);
        found = path_find_file(dos, text_string(&text), path) == DOS_OK;
        text_free(&text);
    }
    return found;
}

static bool find_program(Dos *dos, const char *name, DosPath *path) {
    bool found = find_in_folder(dos, "", 0, name, path);
    Text folders = {0};
    if (path_last_name(dos, name) == name) {
        environment_get(dos, "PATH", &folders);
    }
    for (const char *at = text_string(&folders); *at != '\0' && !found; at += strspn(at, ";")) {
        size_t length = strcspn(at, ";");
        found = find_in_folder(dos, at, length, name, path);
        at += length;
    }
    text_free(&folders);
    return found;
}

static DosResult run_child(Dos *dos, Shell *shell, Registers *regs, const char *path, const char *tail) {
    if (strlen(tail) > TAIL_LIMIT) {
        shell_complain(dos, "Line too long");
        return DOS_OK;
    }
    Launch launch = launch_with_tail(tail);
    DosResult result = exec_file(dos, regs, path, &launch);
    if (result != DOS_JUMPED) {
        shell_complain(dos, "%s", shell_error_text(result));
        return DOS_OK;
    }
    shell->job.kind = JOB_CHILD;
    return DOS_JUMPED;
}

static DosResult run_external(Dos *dos, Shell *shell, Registers *regs, const char *line) {
    const char *tail = line;
    Line name;
    DosPath path;
    if (!word_take(&tail, "/", &name) || name_equals(name.text, "C:")) {
        return DOS_OK;
    }
    if (strlen(name.text) == 2 && name.text[1] == ':') {
        shell_complain(dos, "Invalid drive specification");
    } else if (find_program(dos, name.text, &path)) {
        if (!name_ends_with(path.dos, ".BAT")) {
            Text full = {0};
            text_printf(&full, "\\%s", path.dos);
            DosResult result = run_child(dos, shell, regs, text_string(&full), tail);
            text_free(&full);
            return result;
        }
        batch_start(dos, shell, &path, line);
    } else if (shell_is_named(dos, name.text) || name_equals(path_last_name(dos, name.text), "COMMAND")) {
        return run_child(dos, shell, regs, "\\" SHELL_NAME, tail);
    } else {
        shell_complain(dos, "Bad command or file name");
    }
    return DOS_OK;
}

static DosResult run_pending(Dos *dos, Shell *shell, Registers *regs) {
    Line line = line_of(shell->pending.text + strspn(shell->pending.text, SHELL_DELIMITERS "@"));
    shell->pending.text[0] = '\0';
    const Command *command = command_find(line.text);
    if (command != NULL && command->takes_whole_line) {
        shell->calling = false;
        command->run(dos, shell, line.text + strlen(command->name));
        return DOS_OK;
    }
    DosResult result = DOS_OK;
    if (redirect_begin(dos, shell, &line)) {
        const char *text = skip_delimiters(line.text);
        command = command_find(text);
        if (command != NULL) {
            command->run(dos, shell, text + strlen(command->name));
        } else {
            result = run_external(dos, shell, regs, text);
        }
    }
    shell->calling = false;
    return result;
}

DosResult shell_read_line(Dos *dos, Line *line) {
    OpenFile *echo = standard_file(dos, HANDLE_ERROR);
    DosResult result = line_editor_run(dos, standard_file(dos, HANDLE_INPUT), echo);
    if (result == DOS_OK) {
        const LineEditor *editor = &dos->state->console.editor;
        *line = (Line){{0}};
        memcpy(line->text, editor->text, editor->length);
        output_byte(dos, echo, '\n');
    }
    return result;
}

static DosResult step_prompt(Dos *dos, Shell *shell) {
    DosResult result = shell_read_line(dos, &shell->pending);
    memory_put8(dos->memory, DOS_RAM_SEGMENT, RAM_AT_PROMPT, result == DOS_WAIT);
    if (result >= DOS_WAIT) {
        return result;
    }
    shell->leaving = result != DOS_OK;
    shell->previous = shell->pending;
    return job_finish(dos, shell);
}

static DosResult step_child(Dos *dos, Shell *shell) {
    shell->error_level = dos->state->exit_code;
    if (dos->state->exit_kind == EXIT_BREAK) {
        abandon_work(dos, shell);
    }
    return job_finish(dos, shell);
}

static DosResult step_pause(Dos *dos, Shell *shell) {
    uint8_t byte = 0;
    DosResult result = input_take(dos, standard_file(dos, HANDLE_INPUT), true, &byte);
    if (result >= DOS_WAIT) {
        return result;
    }
    dos->state->console.scan_code = 0;
    shell_print(dos, "\n");
    return job_finish(dos, shell);
}

static DosResult next_work(Dos *dos, Shell *shell, Registers *regs) {
    redirect_end(dos, shell);
    if (shell->leaving) {
        abandon_work(dos, shell);
        shell->psp = 0;
        return process_end(dos, regs, EXIT_NORMAL, 0);
    }
    if (shell->pending.text[0] != '\0') {
        return run_pending(dos, shell, regs);
    }
    if (shell->pipeline.text[0] != '\0') {
        shell->pending = shell->pipeline;
        shell->pipeline.text[0] = '\0';
    } else if (!batch_advance(dos, shell)) {
        shell->leaving = shell->leaves_when_idle;
        if (!shell->leaving) {
            if (shell->echo) {
                show_prompt(dos);
            }
            line_editor_start(dos, DOS_LINE_SIZE - 1, (const uint8_t *)shell->previous.text,
                              (uint8_t)strlen(shell->previous.text));
            shell->job.kind = JOB_PROMPT;
        }
    }
    return DOS_OK;
}

static DosResult advance(Dos *dos, Shell *shell, Registers *regs) {
    static DosResult (*const STEPS[])(Dos * dos, Shell * shell) = {
        [JOB_PROMPT] = step_prompt, [JOB_CHILD] = step_child,
        [JOB_PAUSE] = step_pause,   [JOB_GOTO] = step_goto,
        [JOB_DIR] = step_dir,       [JOB_TYPE] = step_type,
        [JOB_COPY] = step_copy,     [JOB_CONFIRM_DELETE] = step_confirm_delete,
        [JOB_DELETE] = step_delete, [JOB_RENAME] = step_rename,
    };
    if (input_take_break(dos)) {
        return DOS_BREAK;
    }
    return shell->job.kind != JOB_NONE ? STEPS[shell->job.kind](dos, shell) : next_work(dos, shell, regs);
}

DosResult shell_step(Dos *dos, Registers *regs) {
    dos->clocks += STEP_CLOCKS;
    Shell *shell = shell_of(dos, dos->state->psp);
    if (shell == NULL || regs->ax == 0) {
        shell = shell != NULL ? shell : shell_of(dos, 0);
        if (shell == NULL) {
            shell_complain(dos, "Shells are nested too deeply");
            return process_end(dos, regs, EXIT_NORMAL, 1);
        }
        regs->ax = 1;
        begin(dos, shell);
        return DOS_OK;
    }
    DosResult result = advance(dos, shell, regs);
    if (result != DOS_BREAK) {
        return result;
    }
    abandon_work(dos, shell);
    shell_complain(dos, "^C");
    return DOS_OK;
}
