// The table of built-in commands, and those that take one step.
#include <string.h>

#include "dos/clock.h"
#include "dos/disk.h"
#include "dos/environment.h"
#include "dos/shell/state.h"

static void append_prompt_code(Dos *dos, char code, Text *prompt) {
    static const char CODES[] = "GLBQ$_EHN";
    static const char MEANINGS[] = "><|=$\n\x1B\bC";
    Date now = date_from_seconds(clock_now(dos));
    const char *simple = strchr(CODES, code);
    if (simple != NULL) {
        text_append_char(prompt, MEANINGS[simple - CODES]);
    } else if (code == 'P') {
        text_printf(prompt, "C:\\%s", dos->state->current_folder);
    } else if (code == 'D') {
        text_printf(prompt, "%02u-%02u-%u", now.month, now.day, now.year);
    } else if (code == 'T') {
        text_printf(prompt, "%2u:%02u:%02u", now.hour, now.minute, now.second);
    }
}

void show_prompt(Dos *dos) {
    Text format = {0};
    Text prompt = {0};
    environment_get(dos, "PROMPT", &format);
    for (const char *at = format.length > 0 ? text_string(&format) : "$P$G"; *at != '\0'; at++) {
        if (at[0] == '$' && at[1] != '\0') {
            append_prompt_code(dos, dos_upper(*++at), &prompt);
        } else {
            text_append_char(&prompt, *at);
        }
    }
    shell_print(dos, "\n%s", text_string(&prompt));
    text_free(&format);
    text_free(&prompt);
}

static void on_folder(Dos *dos, const char *arguments, DosResult (*operation)(Dos *dos, const char *text),
                      const char *complaint) {
    Line name;
    unsigned switches = 0;
    if (take_arguments(dos, arguments, "", &switches, &name, 1, 1) && operation(dos, name.text) != DOS_OK) {
        shell_complain(dos, "%s", complaint);
    }
}

static void command_cd(Dos *dos, Shell *shell, const char *arguments) {
    (void)shell;
    if (*skip_delimiters(arguments) == '\0' || name_equals(skip_delimiters(arguments), "C:")) {
        shell_print(dos, "C:\\%s\n", dos->state->current_folder);
    } else {
        on_folder(dos, arguments, disk_change_folder, "Invalid directory");
    }
}

static void command_md(Dos *dos, Shell *shell, const char *arguments) {
    (void)shell;
    on_folder(dos, arguments, disk_make_folder, "Unable to create directory");
}

static void command_rd(Dos *dos, Shell *shell, const char *arguments) {
    (void)shell;
    on_folder(dos, arguments, disk_remove_folder, "Invalid path, not directory, or directory not empty");
}

static void command_cls(Dos *dos, Shell *shell, const char *arguments) {
    (void)shell;
    (void)arguments;
    if (standard_file(dos, HANDLE_OUTPUT)->device == DEVICE_CON) {
        dos->devices.console_clear(dos->devices.context);
    }
}

static void command_echo(Dos *dos, Shell *shell, const char *arguments) {
    const char *rest = arguments;
    Line word;
    bool any = word_take(&rest, "", &word);
    bool alone = *skip_delimiters(rest) == '\0';
    if (!any && arguments[strspn(arguments, " \t")] == '\0') {
        shell_print(dos, "ECHO is %s\n", shell->echo ? "on" : "off");
    } else if (alone && (name_equals(word.text, "ON") || name_equals(word.text, "OFF"))) {
        shell->echo = name_equals(word.text, "ON");
    } else {
        shell_print(dos, "%s\n", arguments + 1);
    }
}

static void set_variable(Dos *dos, const char *name, const char *value) {
    if (!environment_set(dos, name, value)) {
        shell_complain(dos, "Out of environment space");
    }
}

static Line in_capitals(const Dos *dos, const char *text) {
    Line line = line_of(text);
    spelling_capitalize(dos, line.text);
    return line;
}

static void command_set(Dos *dos, Shell *shell, const char *arguments) {
    (void)shell;
    arguments += strspn(arguments, " \t");
    const char *equals = strchr(arguments, '=');
    if (*arguments == '\0') {
        Text strings = {0};
        environment_read(dos, environment_segment(dos), &strings);
        for (const char *string = text_string(&strings); *string != '\0'; string += strlen(string) + 1) {
            shell_print(dos, "%s\n", string);
        }
        text_free(&strings);
    } else if (equals == NULL || equals == arguments) {
        shell_complain(dos, "Syntax error");
    } else {
        Line name = in_capitals(dos, arguments);
        name.text[equals - arguments] = '\0';
        set_variable(dos, name.text, equals + 1);
    }
}

static void command_path(Dos *dos, Shell *shell, const char *arguments) {
    (void)shell;
    Line value = in_capitals(dos, arguments + strspn(arguments, " \t="));
    if (value.text[0] != '\0') {
        value.text[strcspn(value.text, " \t")] = '\0';
        set_variable(dos, "PATH", strcmp(value.text, ";") == 0 ? "" : value.text);
        return;
    }
    Text path = {0};
    environment_get(dos, "PATH", &path);
    shell_print(dos, "%s%s\n", path.length > 0 ? "PATH=" : "No Path", text_string(&path));
    text_free(&path);
}

static void command_prompt(Dos *dos, Shell *shell, const char *arguments) {
    (void)shell;
    set_variable(dos, "PROMPT", arguments + strspn(arguments, " \t="));
}

static void command_ver(Dos *dos, Shell *shell, const char *arguments) {
    (void)shell;
    (void)arguments;
    shell_print(dos, "\nlab86 DOS version %u.%02u\n", dos->version_major, dos->version_minor);
}

static void command_rem(Dos *dos, Shell *shell, const char *arguments) {
    (void)dos;
    (void)shell;
    (void)arguments;
}

static void command_pause(Dos *dos, Shell *shell, const char *arguments) {
    (void)arguments;
    shell_print(dos, "Press any key to continue . . .");
    shell->job = (Job){.kind = JOB_PAUSE};
}

static void command_exit(Dos *dos, Shell *shell, const char *arguments) {
    (void)dos;
    (void)arguments;
    shell->leaving = true;
}

static void command_help(Dos *dos, Shell *shell, const char *arguments);

static const Command COMMANDS[] = {
    {"CALL", command_call, true, "CALL BATCH [ARG...]", "Run a batch file, then go on"},
    {"CD", command_cd, false, "CD [FOLDER]", "Show or change the current folder"},
    {"CHDIR", command_cd, false, NULL, NULL},
    {"CLS", command_cls, false, "CLS", "Clear the screen"},
    {"COPY", command_copy, false, "COPY [/B] FROM[+FROM...] [TO]", "Copy or join files"},
    {"DEL", command_delete, false, "DEL FILES", "Delete files"},
    {"DIR", command_dir, false, "DIR [FILES] [/W] [/B]", "List files: wide, or names only"},
    {"ECHO", command_echo, false, "ECHO TEXT|ON|OFF", "Print text; show or hide commands"},
    {"ERASE", command_delete, false, NULL, NULL},
    {"EXIT", command_exit, false, "EXIT", "Leave the shell"},
    {"FOR", command_for, true, "FOR %V IN (ITEMS) DO COMMAND", "Run a command for each item or file"},
    {"GOTO", command_goto, false, "GOTO LABEL", "Go on at :LABEL in a batch file"},
    {"HELP", command_help, false, "HELP", "Show this list"},
    {"IF", command_if, true, "IF [NOT] TEST COMMAND", "TEST: A==B, EXIST FILE, ERRORLEVEL N"},
    {"MD", command_md, false, "MD FOLDER", "Make a folder"},
    {"MKDIR", command_md, false, NULL, NULL},
    {"PATH", command_path, false, "PATH [FOLDER;...]", "Show or set where programs are sought"},
    {"PAUSE", command_pause, false, "PAUSE", "Wait for a key"},
    {"PROMPT", command_prompt, false, "PROMPT [TEXT]", "Change the prompt"},
    {"RD", command_rd, false, "RD FOLDER", "Remove an empty folder"},
    {"REM", command_rem, true, "REM TEXT", "A remark"},
    {"REN", command_rename, false, "REN FILES NAME", "Rename files"},
    {"RENAME", command_rename, false, NULL, NULL},
    {"RMDIR", command_rd, false, NULL, NULL},
    {"SET", command_set, false, "SET [NAME=[VALUE]]", "Show, set or remove variables"},
    {"SHIFT", command_shift, false, "SHIFT", "Move a batch file's arguments down"},
    {"TYPE", command_type, false, "TYPE FILE", "Print a text file"},
    {"VER", command_ver, false, "VER", "Show the DOS version"},
};

static void command_help(Dos *dos, Shell *shell, const char *arguments) {
    (void)shell;
    (void)arguments;
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        if (COMMANDS[i].usage != NULL) {
            shell_print(dos, "%-31s%s\n", COMMANDS[i].usage, COMMANDS[i].summary);
        }
    }
}

// A name needs no space after it: CD.., DIR/W and ECHO. all work.
const Command *command_find(const char *line) {
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        if (name_starts_with(line, COMMANDS[i].name) &&
            strchr(SHELL_DELIMITERS "./\\+:[]\"<>|", line[strlen(COMMANDS[i].name)]) != NULL) {
            return &COMMANDS[i];
        }
    }
    return NULL;
}
