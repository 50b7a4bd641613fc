// The shell's input as words, and its messages.
#include <stdio.h>
#include <string.h>

#include "dos/shell/state.h"

Line line_of(const char *text) {
    Line line = {{0}};
    memcpy(line.text, text, size_min(strlen(text), sizeof line.text - 1));
    return line;
}

const char *skip_delimiters(const char *text) {
    return text + strspn(text, SHELL_DELIMITERS);
}

bool word_take(const char **text, const char *stops, Line *word) {
    const char *start = skip_delimiters(*text);
    const char *at = start;
    *word = (Line){{0}};
    size_t length = 0;
    for (bool quoted = false; *at != '\0' && length < sizeof word->text - 1; at++) {
        if (*at == '"') {
            quoted = !quoted;
        } else if (!quoted && at > start && (strchr(SHELL_DELIMITERS, *at) != NULL || strchr(stops, *at) != NULL)) {
            break;
        } else {
            word->text[length++] = *at;
        }
    }
    *text = at;
    return at > start;
}

bool take_arguments(Dos *dos, const char *text, const char *known, unsigned *switches, Line *names, size_t least,
                    size_t most) {
    memset(names, 0, most * sizeof *names);
    *switches = 0;
    size_t count = 0;
    for (Line word; word_take(&text, "/", &word);) {
        const char *letter = strlen(word.text) == 2 ? strchr(known, dos_upper(word.text[1])) : NULL;
        if (word.text[0] == '/' && letter != NULL) {
            *switches |= 1U << (letter - known);
        } else if (word.text[0] == '/' || count == most) {
            shell_complain(dos, "%s - %s", word.text[0] == '/' ? "Invalid switch" : "Too many parameters", word.text);
            return false;
        } else {
            names[count++] = word;
        }
    }
    if (count < least) {
        shell_complain(dos, "Required parameter missing");
    }
    return count >= least;
}

static void write_lines(Dos *dos, uint16_t handle, const Text *text) {
    Text converted = {0};
    for (const char *at = text_string(text); *at != '\0'; at++) {
        if (*at == '\n') {
            text_append_char(&converted, '\r');
        }
        text_append_char(&converted, *at);
    }
    output_string(dos, standard_file(dos, handle), text_string(&converted));
    text_free(&converted);
}

void shell_print(Dos *dos, const char *format, ...) {
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    write_lines(dos, HANDLE_OUTPUT, &text);
    text_free(&text);
}

void shell_complain(Dos *dos, const char *format, ...) {
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    text_append_char(&text, '\n');
    write_lines(dos, HANDLE_ERROR, &text);
    text_free(&text);
}

const char *shell_error_text(DosResult error) {
    switch (error) {
    case DOS_FILE_NOT_FOUND:
    case DOS_NO_MORE_FILES:
        return "File not found";
    case DOS_PATH_NOT_FOUND:
        return "Path not found";
    case DOS_TOO_MANY_FILES:
        return "Too many open files";
    case DOS_ARENA_WRECKED:
        return "Memory allocation error";
    case DOS_NO_MEMORY:
        return "Program too big to fit in memory";
    case DOS_BAD_ENVIRONMENT:
        return "Invalid environment";
    case DOS_BAD_FORMAT:
        return "Error in program file";
    default:
        return "Access denied";
    }
}
