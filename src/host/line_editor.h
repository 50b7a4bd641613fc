// Reads lines from the user's terminal, with editing, completion and a history that lasts between runs.
#ifndef HOST_LINE_EDITOR_H
#define HOST_LINE_EDITOR_H

#include "base/text.h"

typedef struct LineEditor LineEditor;

// Answers the Tab key, given the line up to the cursor. It appends to `replacement` what is to stand in place of the
// line from `*start` on, or else to `choices` whole lines to show.
typedef struct Completer {
    void (*complete)(void *context, const char *line, size_t *start, Text *replacement, Text *choices);
    void *context;
} Completer;

// Standard input and output must be a terminal. `prompt` outlives it. NULL if the terminal cannot be set up.
LineEditor *line_editor_open(const char *prompt, Completer completer);
void line_editor_close(LineEditor *editor);

typedef enum LineResult {
    LINE_READ,
    LINE_DROPPED, // signals_stop_request() stands
    LINE_ENDED,
} LineResult;

// Appends the line, in UTF-8 and without its end.
LineResult line_editor_read(LineEditor *editor, Text *line);

#endif
