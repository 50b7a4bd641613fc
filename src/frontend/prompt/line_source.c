#include "frontend/prompt/line_source.h"

#include <string.h>

#include "base/text_file.h"
#include "frontend/prompt/completion.h"
#include "frontend/status.h"
#include "host/signals.h"
#include "host/terminal.h"

#define POLL_SECONDS 0.1

static const char prompt[] = "(lab86) ";

static void complete(void *session, const char *line, size_t *start, Text *replacement, Text *choices) {
    Completions completions = engine_complete(session_engine(session), line);
    completion_offer_command(&completions, line, "screen");
    *start = completions.start;
    completion_settle(&completions, line, terminal_size().columns, replacement, choices);
    completions_free(&completions);
}

LineSource line_source_open(Session *session) {
    LineSource source = {.session = session, .is_person = stream_is_terminal(STREAM_INPUT)};
    if (source.is_person && terminal_can_draw()) {
        source.editor = line_editor_open(prompt, (Completer){complete, session});
    }
    return source;
}

void line_source_close(LineSource *source) {
    if (source->editor != NULL) {
        line_editor_close(source->editor);
    }
}

// A byte at a time: what follows `quit` stays in the pipe. Only a terminal drops its line at Ctrl-C.
static LineResult read_plain(const LineSource *source, Text *line) {
    if (source->is_person) {
        stream_write(STREAM_ERROR, prompt, strlen(prompt));
    }
    while (line->length <= TEXT_FILE_LIMIT) {
        if (signals_stop_request() != STOP_NONE && (source->is_person || !signals_take_interrupt())) {
            stream_write(STREAM_ERROR, "\n", source->is_person ? 1 : 0);
            return LINE_DROPPED;
        }
        uint8_t byte = 0;
        size_t count = 0;
        if (stream_read(&byte, 1, &count, POLL_SECONDS) == READ_ENDED) {
            return line->length > 0 ? LINE_READ : LINE_ENDED;
        }
        if (count > 0 && byte == '\n') {
            return LINE_READ;
        }
        if (count > 0 && byte != '\r') {
            text_append_char(line, (char)(byte == '\0' ? ' ' : byte));
        }
    }
    report(session_reporter(source->session), SEVERITY_ERROR, (Place){0}, NULL,
           "a line of standard input is past the limit of 16 MiB");
    session_end(source->session, STATUS_CANNOT_RUN);
    return LINE_ENDED;
}

bool line_source_read(LineSource *source, Text *line) {
    LineResult result = LINE_DROPPED;
    while (result == LINE_DROPPED && session_poll(source->session) != SESSION_OVER) {
        text_truncate(line, 0);
        result = source->editor != NULL ? line_editor_read(source->editor, line) : read_plain(source, line);
    }
    return result == LINE_READ;
}
