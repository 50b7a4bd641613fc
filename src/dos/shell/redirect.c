// < > >> and |. As in MS-DOS, a pipe is a temporary file: each command ends before the next one starts.
#include <stdio.h>
#include <string.h>

#include "dos/disk.h"
#include "dos/shell/state.h"

typedef struct Redirection {
    bool given;
    bool append;
    Line path;
} Redirection;

// Two files take turns.
static Line pipe_path(const Dos *dos, const Shell *shell, unsigned number) {
    Line path;
    (void)snprintf(path.text, sizeof path.text, "\\%%PIPE%u%u.$$$", (unsigned)(shell - dos->shells) % 10, number % 2);
    return path;
}

// A '|' within a double-byte character does not end the name.
static bool take_target(const Dos *dos, const char **text, Line *path) {
    const char *start = skip_delimiters(*text);
    size_t length = 0;
    while (start[length] != '\0' && start[length] != '|') {
        length += spelling_step(dos, start + length);
    }
    Line command = line_of(start);
    command.text[length] = '\0';
    const char *at = command.text;
    bool found = word_take(&at, "<>", path);
    *text = start + (at - command.text);
    return found;
}

// False on a syntax error.
static bool split_line(const Dos *dos, Shell *shell, Line *line, Redirection redirections[2]) {
    Line whole = *line;
    *line = (Line){{0}};
    size_t length = 0;
    bool quoted = false;
    for (const char *at = whole.text; *at != '\0';) {
        size_t step = spelling_step(dos, at);
        char character = *at;
        at += step;
        quoted = quoted != (character == '"');
        if (quoted || strchr("<>|", character) == NULL) {
            memcpy(line->text + length, at - step, step);
            length += step;
        } else if (character == '|') {
            shell->pipeline = line_of(skip_delimiters(at));
            return shell->pipeline.text[0] != '\0' && *skip_delimiters(line->text) != '\0';
        } else {
            Redirection *redirection = &redirections[character == '<' ? HANDLE_INPUT : HANDLE_OUTPUT];
            redirection->given = true;
            redirection->append = character == '>' && *at == '>';
            at += redirection->append;
            if (!take_target(dos, &at, &redirection->path)) {
                return false;
            }
        }
    }
    return true;
}

static bool attach(Dos *dos, Shell *shell, uint16_t handle, const Redirection *redirection) {
    bool output = handle == HANDLE_OUTPUT;
    OpenRequest request = {.access = output ? ACCESS_BOTH : ACCESS_READ,
                           .if_exists = output && !redirection->append ? IF_EXISTS_EMPTY : IF_EXISTS_OPEN,
                           .create = output};
    uint8_t index = 0;
    DosResult result = file_open(dos, redirection->path.text, &request, &index);
    if (result != DOS_OK) {
        shell_complain(dos, "%s - %s", shell_error_text(result), redirection->path.text);
        return false;
    }
    OpenFile *file = &dos->state->files[index];
    if (redirection->append && file->device == DEVICE_NONE) {
        // New text goes over a final Ctrl-Z, or it would never be seen.
        uint8_t last = 0;
        size_t done = 0;
        if (disk_size(dos, file->host, &file->position) == DOS_OK && file->position > 0 &&
            disk_read(dos, file->host, file->position - 1, &last, 1, &done) == DOS_OK && last == CHAR_END_OF_FILE) {
            file->position--;
        }
    }
    shell->redirected[handle] = true;
    shell->saved[handle] = handle_get(dos, handle);
    handle_set(dos, handle, index);
    return true;
}

bool redirect_begin(Dos *dos, Shell *shell, Line *line) {
    Redirection redirections[2] = {{0}};
    bool good = split_line(dos, shell, line, redirections);
    if (!good) {
        shell_complain(dos, "Syntax error");
    }
    if (shell->pipe_count > 0) {
        redirections[HANDLE_INPUT] = (Redirection){.given = true, .path = pipe_path(dos, shell, shell->pipe_count)};
    }
    if (shell->pipeline.text[0] != '\0') {
        redirections[HANDLE_OUTPUT] = (Redirection){.given = true, .path = pipe_path(dos, shell, ++shell->pipe_count)};
    }
    for (uint16_t handle = 0; handle < COUNT_OF(redirections) && good; handle++) {
        good = !redirections[handle].given || attach(dos, shell, handle, &redirections[handle]);
    }
    if (!good) {
        shell->pipeline.text[0] = '\0';
    }
    return good;
}

void redirect_end(Dos *dos, Shell *shell) {
    for (uint16_t handle = 0; handle != COUNT_OF(shell->redirected); handle++) {
        if (shell->redirected[handle]) {
            file_release(dos, handle_get(dos, handle));
            handle_set(dos, handle, shell->saved[handle]);
            shell->redirected[handle] = false;
        }
    }
    if (shell->pipe_count > 0 && shell->pipeline.text[0] == '\0' && shell->pending.text[0] == '\0') {
        for (unsigned number = 0; number < 2; number++) {
            Line path = pipe_path(dos, shell, number);
            (void)disk_delete(dos, path.text);
        }
        shell->pipe_count = 0;
    }
}
