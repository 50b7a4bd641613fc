// What the files of the shell share.
#ifndef DOS_SHELL_STATE_H
#define DOS_SHELL_STATE_H

#include "dos/console.h"
#include "dos/search.h"

enum { SHELL_LIMIT = 4, BATCH_DEPTH = 8, SHELL_LINE_SIZE = 256, LABEL_LENGTH = 8 };

#define SHELL_DELIMITERS " \t,;="

typedef struct Line {
    char text[SHELL_LINE_SIZE];
} Line;

typedef struct ForLoop {
    bool active;
    char variable;
    Line items;
    uint16_t items_at;
    Line command;
    Line pattern; // the item with wildcards that `search` is going through
    Search search;
} ForLoop;

// A running batch file. Level 0 is the prompt, and has only a loop.
typedef struct Level {
    char host[HOST_PATH_SIZE];
    uint32_t position;
    Line arguments; // from %0 on
    ForLoop loop;
} Level;

// A command that takes more than one step.
typedef enum JobKind {
    JOB_NONE,
    JOB_PROMPT,
    JOB_CHILD,
    JOB_PAUSE,
    JOB_GOTO,
    JOB_DIR,
    JOB_TYPE,
    JOB_COPY,
    JOB_CONFIRM_DELETE,
    JOB_DELETE,
    JOB_RENAME,
} JobKind;

typedef struct Job {
    JobKind kind;
    Search search;
    uint32_t count;
    Line text; // GOTO's label, and the target of COPY and REN
    // In the system file table. 0, which is AUX's and never opened anew, means none.
    uint8_t source;
    uint8_t target;

    // DIR
    bool wide;
    bool bare;
    uint64_t bytes;

    // TYPE
    uint8_t last_byte;

    // COPY
    bool joining;
    bool binary;
    bool ascii;
    bool names_files;
    bool found_any; // for `source_name`
    Line sources;
    uint16_t sources_at;
    Line source_name;
} Job;

typedef struct Shell {
    uint16_t psp; // 0: free
    bool leaves_when_idle;
    bool leaving;
    bool echo;
    bool echo_at_prompt;
    bool calling; // the pending line came after CALL
    uint8_t error_level;
    Line previous;
    Line pending; // runs next

    Line pipeline;      // the commands after a '|'
    uint8_t pipe_count; // the pipe files written so far
    bool redirected[2]; // by handle
    uint8_t saved[2];

    uint8_t depth;
    Level levels[BATCH_DEPTH + 1];
    Job job;
} Shell;

// words.c
Line line_of(const char *text);
const char *skip_delimiters(const char *text);
// Takes a word, without its quotes, and moves on. `stops` are more characters that end it. False if none is left.
bool word_take(const char **text, const char *stops, Line *word);
// Splits a command's arguments into names and switches. `switches` gets bit n for letter n of `known`. False after a
// complaint.
bool take_arguments(Dos *dos, const char *text, const char *known, unsigned *switches, Line *names, size_t least,
                    size_t most);
// To standard output and standard error. Each '\n' becomes CR LF, and a complaint gets one at its end.
void shell_print(Dos *dos, const char *format, ...) PRINTF_LIKE(2, 3);
void shell_complain(Dos *dos, const char *format, ...) PRINTF_LIKE(2, 3);
const char *shell_error_text(DosResult error);

// redirect.c
// Takes the redirections and any further commands off the line, and sets up the handles. False after a complaint.
bool redirect_begin(Dos *dos, Shell *shell, Line *line);
void redirect_end(Dos *dos, Shell *shell);

// commands.c
typedef struct Command {
    const char *name;
    void (*run)(Dos *dos, Shell *shell, const char *arguments);
    bool takes_whole_line; // redirections and pipes too
    const char *usage;     // NULL for a second name
    const char *summary;
} Command;

// NULL if the line does not start with a built-in command.
const Command *command_find(const char *line);
void show_prompt(Dos *dos);

// batch.c
void batch_start(Dos *dos, Shell *shell, const DosPath *path, const char *line);
void batch_end_all(Shell *shell);
// Makes the next line of the loop or the batch file pending. False if neither is running.
bool batch_advance(Dos *dos, Shell *shell);
void command_call(Dos *dos, Shell *shell, const char *arguments);
void command_for(Dos *dos, Shell *shell, const char *arguments);
void command_goto(Dos *dos, Shell *shell, const char *arguments);
void command_if(Dos *dos, Shell *shell, const char *arguments);
void command_shift(Dos *dos, Shell *shell, const char *arguments);
DosResult step_goto(Dos *dos, Shell *shell);

// file_commands.c and copy.c
// A folder stands for every file in it.
Line files_named_by(Dos *dos, const char *text);
// The pattern, with the wildcards of its last name filled from a found file's.
Line name_from_pattern(const Dos *dos, const char *pattern_text, const Found *found);
void command_copy(Dos *dos, Shell *shell, const char *arguments);
void command_delete(Dos *dos, Shell *shell, const char *arguments);
void command_dir(Dos *dos, Shell *shell, const char *arguments);
void command_rename(Dos *dos, Shell *shell, const char *arguments);
void command_type(Dos *dos, Shell *shell, const char *arguments);
DosResult step_confirm_delete(Dos *dos, Shell *shell);
DosResult step_copy(Dos *dos, Shell *shell);
DosResult step_delete(Dos *dos, Shell *shell);
DosResult step_dir(Dos *dos, Shell *shell);
DosResult step_rename(Dos *dos, Shell *shell);
DosResult step_type(Dos *dos, Shell *shell);

// shell.c
// Closes the job's files, and ends it.
DosResult job_finish(Dos *dos, Shell *shell);
// One step of reading a line from standard input, after line_editor_start().
DosResult shell_read_line(Dos *dos, Line *line);

#endif
