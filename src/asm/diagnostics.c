#include "asm/diagnostics.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "asm/name_table.h"
#include "base/text_file.h"

// In columns, but TEXT_LIMIT in bytes.
enum { TAB_STOP = 4, EXCERPT_WIDTH = 110, WIDTH_BEFORE_MARK = 50, GUTTER_WIDTH = 5, TEXT_LIMIT = 500 };

typedef struct Diagnostic {
    Severity severity;
    SourceRef at;
    char *id;
    char *text;
    char *detail;
} Diagnostic;

struct Diagnostics {
    const Sources *sources;
    ARRAY(Diagnostic) kept;
    NameTable seen;
    uint32_t errors;
    uint32_t others;
};

Diagnostics *diagnostics_create(const Sources *sources) {
    Diagnostics *diagnostics = alloc_zeroed(1, sizeof *diagnostics);
    diagnostics->sources = sources;
    return diagnostics;
}

void diagnostics_clear(Diagnostics *diagnostics) {
    for (size_t i = 0; i < diagnostics->kept.count; i++) {
        free(diagnostics->kept.items[i].id);
        free(diagnostics->kept.items[i].text);
        free(diagnostics->kept.items[i].detail);
    }
    free(diagnostics->kept.items);
    name_table_free(&diagnostics->seen);
    *diagnostics = (Diagnostics){.sources = diagnostics->sources};
}

void diagnostics_destroy(Diagnostics *diagnostics) {
    if (diagnostics != NULL) {
        diagnostics_clear(diagnostics);
    }
    free(diagnostics);
}

// One character of a line, as a terminal will show it.
typedef struct Glyph {
    uint32_t character;
    size_t length;
    size_t width;
} Glyph;

static Glyph glyph_at(const char *text, size_t column) {
    uint32_t character = 0;
    // The string's NUL ends a sequence that is cut short.
    const size_t length = utf8_decode((const uint8_t *)text, CHARSET_MAX_BYTES, &character);
    if (character == '\t') {
        return (Glyph){' ', length, TAB_STOP - column % TAB_STOP};
    }
    const bool is_control = character < ' ' || (character >= 0x7F && character < 0xA0);
    if (is_control || text_file_is_raw_byte(character)) {
        character = REPLACEMENT_CHARACTER;
    }
    return (Glyph){character, length, unicode_width(character)};
}

static size_t column_of(const char *text, size_t offset) {
    size_t column = 0;
    for (size_t i = 0; i < offset && text[i] != 0;) {
        const Glyph glyph = glyph_at(text + i, column);
        column += glyph.width;
        i += glyph.length;
    }
    return column;
}

static void append_columns(Text *out, const char *text, size_t first, size_t end) {
    const size_t start_length = out->length;
    for (size_t column = 0; *text != 0;) {
        if (column >= end || out->length - start_length > TEXT_LIMIT) {
            text_append_string(out, "...");
            return;
        }
        const Glyph glyph = glyph_at(text, column);
        if (column >= first && glyph.character != ' ') {
            utf8_append(out, glyph.character);
        } else if (column + glyph.width > first) {
            text_printf(out, "%*s", (int)(column + glyph.width - (column > first ? column : first)), "");
        }
        column += glyph.width;
        text += glyph.length;
    }
}

// A `number` of 0 leaves the gutter empty, and a NULL `mark` marks nothing.
static void append_excerpt(Text *out, uint32_t number, const char *text, const Mark *mark) {
    const size_t mark_start = mark != NULL ? column_of(text, mark->start) : 0;
    const size_t mark_end = mark != NULL ? column_of(text, (size_t)mark->start + mark->length) : 0;
    const size_t first =
        mark_end >= EXCERPT_WIDTH && mark_start > WIDTH_BEFORE_MARK ? mark_start - WIDTH_BEFORE_MARK : 0;
    const size_t end = first + EXCERPT_WIDTH;
    const size_t line_start = out->length;
    text_printf(out, "%*.0" PRIu32, GUTTER_WIDTH, number);
    const int gutter = (int)(out->length - line_start);
    const char *cut = first > 0 ? "..." : "";
    text_printf(out, " | %s", cut);
    append_columns(out, text, first, end);
    text_append_char(out, '\n');
    if (mark != NULL) {
        text_printf(out, "%*s | %*s^", gutter, "", (int)(strlen(cut) + mark_start - first), "");
        for (size_t column = mark_start + 1; column < mark_end && column < end; column++) {
            text_append_char(out, '^');
        }
        text_append_char(out, '\n');
    }
}

// A message may quote a name of any length.
static void append_sentence(Text *out, const char *text) {
    append_columns(out, text, 0, TEXT_LIMIT);
}

static void append_macro_note(Text *out, const Sources *sources, const Line *line) {
    const bool is_built_in = sources_is_built_in(sources, line->source.file);
    text_printf(out, "%*s = note: in the %smacro ", GUTTER_WIDTH, "", is_built_in ? "built-in " : "");
    append_sentence(out, line->macro);
    if (is_built_in) {
        text_append_char(out, '\n');
        return;
    }
    text_printf(out, ", called at %s:%" PRIu32 "\n", sources_path(sources, line->origin.file), line->origin.line);
    append_excerpt(out, line->origin.line, sources_line(sources, line->origin), NULL);
}

static char *describe(const Sources *sources, SourceRef at, const Line *line, const Mark *mark, const char *help) {
    Text detail = {0};
    const char *written = sources_line(sources, at);
    if (line->text != NULL && line->text[0] != 0 && strncmp(written, line->text, strlen(line->text)) != 0) {
        append_excerpt(&detail, at.line, written, NULL);
        text_printf(&detail, "%*s = %s:\n", GUTTER_WIDTH, "", line->macro != NULL ? "expands to" : "reads as");
        append_excerpt(&detail, 0, line->text, mark);
    } else if (written[0] != 0) {
        append_excerpt(&detail, at.line, written, mark);
    }
    if (help != NULL && help[0] != 0) {
        text_printf(&detail, "%*s = help: ", GUTTER_WIDTH, "");
        append_sentence(&detail, help);
        text_append_char(&detail, '\n');
    }
    if (line->macro != NULL) {
        append_macro_note(&detail, sources, line);
    }
    return text_release(&detail);
}

static bool is_new(Diagnostics *diagnostics, SourceRef at, const char *text) {
    Text key = {0};
    text_printf(&key, "%" PRIu32 ":%" PRIu32 ":%.*s", at.file, at.line, TEXT_LIMIT, text);
    const bool is_unseen = name_table_get(&diagnostics->seen, key.bytes, key.length) == NULL;
    if (is_unseen) {
        name_table_set(&diagnostics->seen, key.bytes, key.length, diagnostics);
    }
    text_free(&key);
    return is_unseen;
}

static void add(Diagnostics *diagnostics, Severity severity, const char *id, const Line *line, const Mark *mark,
                const char *text, const char *help) {
    const SourceRef at = sources_is_built_in(diagnostics->sources, line->source.file) ? line->origin : line->source;
    uint32_t *count = severity == SEVERITY_ERROR ? &diagnostics->errors : &diagnostics->others;
    // Past the limit they are only counted, repeats included.
    if ((*count <= DIAGNOSTIC_LIMIT && !is_new(diagnostics, at, text)) || ++*count > DIAGNOSTIC_LIMIT) {
        return;
    }
    Text sentence = {0};
    append_sentence(&sentence, text);
    *ARRAY_PUSH(diagnostics->kept) = (Diagnostic){.severity = severity,
                                                  .at = at,
                                                  .id = id != NULL ? alloc_string(id) : NULL,
                                                  .text = text_release(&sentence),
                                                  .detail = describe(diagnostics->sources, at, line, mark, help)};
}

void diagnose(Diagnostics *diagnostics, Severity severity, const char *id, const Line *line, Mark mark,
              const char *text, const char *help) {
    add(diagnostics, severity, id, line, &mark, text, help);
}

void diagnose_at(Diagnostics *diagnostics, Severity severity, const char *id, SourceRef at, const char *text,
                 const char *help) {
    add(diagnostics, severity, id, &(Line){.source = at, .origin = at}, NULL, text, help);
}

uint32_t diagnostics_error_count(const Diagnostics *diagnostics) {
    return diagnostics->errors;
}

void diagnostics_deliver(Diagnostics *diagnostics, const Reporter *reporter) {
    for (size_t i = 0; i < diagnostics->kept.count && reporter->deliver != NULL; i++) {
        const Diagnostic *kept = &diagnostics->kept.items[i];
        reporter->deliver(reporter->context, &(Report){.severity = kept->severity,
                                                       .place = sources_place(diagnostics->sources, kept->at),
                                                       .id = kept->id,
                                                       .text = kept->text,
                                                       .detail = kept->detail[0] != 0 ? kept->detail : NULL});
    }
    if (diagnostics->errors > DIAGNOSTIC_LIMIT || diagnostics->others > DIAGNOSTIC_LIMIT) {
        report(reporter, SEVERITY_NOTE, sources_place(diagnostics->sources, (SourceRef){0}), NULL,
               "there are more, but the limit is %d %s shown", DIAGNOSTIC_LIMIT,
               diagnostics->errors > DIAGNOSTIC_LIMIT ? "errors" : "warnings");
    }
    diagnostics_clear(diagnostics);
}
