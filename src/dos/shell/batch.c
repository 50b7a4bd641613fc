// Batch files: reading and expanding their lines, and the commands that steer them.
#include <stdlib.h>
#include <string.h>

#include "dos/disk.h"
#include "dos/environment.h"
#include "dos/shell/state.h"

static Level *current_level(Shell *shell) {
    return &shell->levels[shell->depth];
}

static void leave_level(Shell *shell) {
    if (--shell->depth == 0) {
        shell->echo = shell->echo_at_prompt;
    }
}

void batch_end_all(Shell *shell) {
    while (shell->depth > 0) {
        leave_level(shell);
    }
    shell->levels[0].loop.active = false;
}

static void stop_with(Dos *dos, Shell *shell, const char *complaint) {
    shell_complain(dos, "%s", complaint);
    batch_end_all(shell);
}

// Without CALL, one batch file takes the place of another.
void batch_start(Dos *dos, Shell *shell, const DosPath *path, const char *line) {
    if (shell->depth == 0) {
        shell->echo_at_prompt = shell->echo;
    }
    if (shell->depth == 0 || shell->calling) {
        if (shell->depth == BATCH_DEPTH) {
            stop_with(dos, shell, "Batch files are nested too deeply");
            return;
        }
        shell->depth++;
    }
    Level *level = current_level(shell);
    *level = (Level){.arguments = line_of(line)};
    memcpy(level->host, path->host, sizeof level->host);
}

// False when the file has ended, or after a complaint that ends every batch file.
static bool read_line(Dos *dos, Shell *shell, Line *line) {
    static const char BYTE_ORDER_MARK[] = "\xEF\xBB\xBF";
    Level *level = current_level(shell);
    char bytes[SHELL_LINE_SIZE + 2] = "";
    size_t size = 0;
    if (disk_read(dos, level->host, level->position, bytes, sizeof bytes - 1, &size) != DOS_OK) {
        stop_with(dos, shell, "Batch file missing");
        return false;
    }
    size_t length = strcspn(bytes, "\r\n\x1A");
    if (length >= SHELL_LINE_SIZE) {
        stop_with(dos, shell, "Line too long");
        return false;
    }
    if (size == 0 || bytes[0] == CHAR_END_OF_FILE) {
        return false;
    }
    bool marked = level->position == 0 && strncmp(bytes, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0;
    size_t ending = bytes[length] == '\r' && bytes[length + 1] == '\n' ? 2 : bytes[length] != CHAR_END_OF_FILE;
    level->position += (uint32_t)size_min(length + ending, size);
    bytes[length] = '\0';
    *line = line_of(marked ? bytes + strlen(BYTE_ORDER_MARK) : bytes);
    return true;
}

// Arguments keep their quotes.
static void append_argument(const Level *level, int number, Text *out) {
    const char *at = level->arguments.text;
    Line word;
    for (int i = 0; i < number; i++) {
        word_take(&at, "", &word);
    }
    const char *start = skip_delimiters(at);
    word_take(&at, "", &word);
    text_append(out, start, (size_t)(at - start));
}

static void expand(Dos *dos, const Level *level, const char *at, Text *out) {
    while (*at != '\0') {
        const char *close = *at == '%' ? strchr(at + 1, '%') : NULL;
        if (*at != '%' || close == at + 1) {
            text_append_char(out, *at);
            at += *at == '%' ? 2 : 1;
        } else if (at[1] >= '0' && at[1] <= '9') {
            append_argument(level, at[1] - '0', out);
            at += 2;
        } else if (close != NULL) {
            Line name = {{0}};
            for (size_t i = 0; at + 1 + i < close; i++) {
                name.text[i] = dos_upper(at[1 + i]);
            }
            environment_get(dos, name.text, out);
            at = close + 1;
        } else {
            at++;
        }
    }
}

static void make_pending(Dos *dos, Shell *shell, Text *expanded) {
    const char *line = text_string(expanded);
    line += strspn(line, " \t");
    if (expanded->length >= SHELL_LINE_SIZE) {
        stop_with(dos, shell, "Line too long");
    } else if (*line != '\0') {
        if (shell->echo && *line != '@') {
            show_prompt(dos);
            shell_print(dos, "%s\n", line);
        }
        shell->pending = line_of(line);
    }
    text_free(expanded);
}

// False when this step has no item to give.
static bool next_item(Dos *dos, ForLoop *loop, Text *item) {
    Found found;
    if (search_next(dos, &loop->search, &found)) {
        char name[SHORT_TEXT_SIZE];
        short_name_format(&found.name, name);
        text_printf(item, "%.*s%s", (int)(path_last_name(dos, loop->pattern.text) - loop->pattern.text),
                    loop->pattern.text, name);
        return true;
    }
    loop->search = (Search){0};
    const char *at = loop->items.text + loop->items_at;
    loop->active = word_take(&at, "", &loop->pattern);
    loop->items_at = (uint16_t)(at - loop->items.text);
    if (strpbrk(loop->pattern.text, "*?") != NULL) {
        (void)search_start(dos, loop->pattern.text, 0, &loop->search);
        return false;
    }
    text_append_string(item, loop->pattern.text);
    return loop->active;
}

static void advance_loop(Dos *dos, Shell *shell, ForLoop *loop) {
    Text item = {0};
    if (next_item(dos, loop, &item)) {
        Text line = {0};
        for (const char *at = loop->command.text; *at != '\0'; at++) {
            if (at[0] == '%' && at[1] == loop->variable) {
                text_append_string(&line, text_string(&item));
                at++;
            } else {
                text_append_char(&line, *at);
            }
        }
        make_pending(dos, shell, &line);
    }
    text_free(&item);
}

bool batch_advance(Dos *dos, Shell *shell) {
    Level *level = current_level(shell);
    Line line;
    if (level->loop.active) {
        advance_loop(dos, shell, &level->loop);
    } else if (shell->depth == 0) {
        return false;
    } else if (!read_line(dos, shell, &line)) {
        if (shell->depth > 0) {
            leave_level(shell);
        }
    } else if (*skip_delimiters(line.text) != ':') {
        Text expanded = {0};
        expand(dos, level, line.text, &expanded);
        make_pending(dos, shell, &expanded);
    }
    return true;
}

void command_call(Dos *dos, Shell *shell, const char *arguments) {
    (void)dos;
    shell->pending = line_of(skip_delimiters(arguments));
    shell->calling = shell->pending.text[0] != '\0';
}

static bool take_keyword(const char **text, const char *keyword) {
    const char *at = *text;
    Line word;
    bool found = word_take(&at, "(", &word) && name_equals(word.text, keyword) && strncmp(at, "==", 2) != 0;
    *text = found ? at : *text;
    return found;
}

void command_for(Dos *dos, Shell *shell, const char *arguments) {
    ForLoop *loop = &current_level(shell)->loop;
    if (loop->active) {
        loop->active = false;
        shell_complain(dos, "FOR cannot be nested");
        return;
    }
    Line variable;
    bool good = word_take(&arguments, "", &variable) && strlen(variable.text) == 2 && variable.text[0] == '%' &&
                take_keyword(&arguments, "IN");
    const char *open = skip_delimiters(arguments);
    const char *close = good && *open == '(' ? strchr(open, ')') : NULL;
    const char *command = close != NULL ? close + 1 : "";
    if (close == NULL || !take_keyword(&command, "DO")) {
        shell_complain(dos, "Syntax error");
        return;
    }
    *loop = (ForLoop){.active = true, .variable = variable.text[1], .command = line_of(skip_delimiters(command))};
    memcpy(loop->items.text, open + 1, (size_t)(close - open - 1));
}

// Only its first eight characters count.
static Line label_of(const char *text) {
    Line label;
    text = skip_delimiters(text);
    text += *text == ':';
    word_take(&text, "", &label);
    label.text[LABEL_LENGTH] = '\0';
    return label;
}

void command_goto(Dos *dos, Shell *shell, const char *arguments) {
    (void)dos;
    if (shell->depth > 0) {
        current_level(shell)->position = 0;
        current_level(shell)->loop.active = false;
        shell->job = (Job){.kind = JOB_GOTO, .text = label_of(arguments)};
    }
}

DosResult step_goto(Dos *dos, Shell *shell) {
    Line line;
    if (!read_line(dos, shell, &line)) {
        stop_with(dos, shell, "Label not found");
        return job_finish(dos, shell);
    }
    Line label = label_of(line.text);
    bool found = *skip_delimiters(line.text) == ':' && name_equals(label.text, shell->job.text.text);
    return found ? job_finish(dos, shell) : DOS_OK;
}

typedef enum Verdict { VERDICT_FALSE, VERDICT_TRUE, VERDICT_BAD_SYNTAX } Verdict;

static size_t operand_length(const char *text) {
    size_t length = 0;
    for (bool quoted = false; text[length] != '\0' && (quoted || strchr(SHELL_DELIMITERS, text[length]) == NULL);
         length++) {
        quoted = quoted != (text[length] == '"');
    }
    return length;
}

static Verdict compare_strings(const char **text) {
    const char *left = *text + strspn(*text, " \t");
    size_t length = operand_length(left);
    const char *equals = left + length + strspn(left + length, " \t");
    if (length == 0 || strncmp(equals, "==", 2) != 0) {
        return VERDICT_BAD_SYNTAX;
    }
    const char *right = skip_delimiters(equals);
    *text = right + operand_length(right);
    return operand_length(right) == length && strncmp(left, right, length) == 0 ? VERDICT_TRUE : VERDICT_FALSE;
}

static Verdict test_condition(Dos *dos, const Shell *shell, const char **text) {
    Line word;
    if (take_keyword(text, "EXIST")) {
        Search search;
        Found found;
        word_take(text, "", &word);
        return search_start(dos, word.text, 0, &search) == DOS_OK && search_next(dos, &search, &found) ? VERDICT_TRUE
                                                                                                       : VERDICT_FALSE;
    }
    if (take_keyword(text, "ERRORLEVEL")) {
        if (!word_take(text, "", &word) || word.text[strspn(word.text, "0123456789")] != '\0') {
            return VERDICT_BAD_SYNTAX;
        }
        return shell->error_level >= strtoul(word.text, NULL, 10) ? VERDICT_TRUE : VERDICT_FALSE;
    }
    return compare_strings(text);
}

void command_if(Dos *dos, Shell *shell, const char *arguments) {
    bool negated = take_keyword(&arguments, "NOT");
    Verdict verdict = test_condition(dos, shell, &arguments);
    arguments = skip_delimiters(arguments);
    if (verdict == VERDICT_BAD_SYNTAX || *arguments == '\0') {
        shell_complain(dos, "Syntax error");
    } else if ((verdict == VERDICT_TRUE) != negated) {
        shell->pending = line_of(arguments);
    }
}

void command_shift(Dos *dos, Shell *shell, const char *arguments) {
    (void)dos;
    (void)arguments;
    Level *level = current_level(shell);
    const char *rest = level->arguments.text;
    Line first;
    word_take(&rest, "", &first);
    level->arguments = line_of(rest);
}
