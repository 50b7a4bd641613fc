#include "frontend/window/kept_breakpoints.h"

#include <stdlib.h>
#include <string.h>

// A line is known again by its own text and that of its neighbours.
enum { NEIGHBOURS = 3, LINES_KEPT = 2 * NEIGHBOURS + 1, OWN_WEIGHT = 3 };

struct KeptBreakpoint {
    bool is_watch;
    uint8_t computer;
    char *text;
    char *file; // NULL unless `text` names a line by its number
    uint32_t line;
    size_t number_at; // in `text`
    char *lines[LINES_KEPT];
};

static const Sources *find_source(const Engine *engine, uint8_t computer, const char *path, uint32_t *file) {
    const Program *program = engine_program(engine, computer);
    const Sources *sources = program != NULL && program->assembly != NULL ? program->assembly->sources : NULL;
    for (*file = 0; sources != NULL && path != NULL && *file < sources_count(sources); (*file)++) {
        if (strcmp(sources_path(sources, *file), path) == 0) {
            return sources;
        }
    }
    return NULL;
}

static const char *line_near(const Sources *sources, uint32_t file, uint32_t line, uint32_t index) {
    return line + index > NEIGHBOURS ? sources_line(sources, (SourceRef){file, line + index - NEIGHBOURS}) : "";
}

static const char *after_verb(const char *text) {
    return text + strcspn(text, " ") + 1;
}

// In `break FILE:LINE ...` or `break LINE ...`; 0 in any other, such as `break 0100:0010`.
static size_t find_line_number(const char *text) {
    const char *where = after_verb(text);
    const char *closing = where[0] == '"' ? strchr(where + 1, '"') : NULL;
    const char *number = closing != NULL ? closing + 1 : where + strcspn(where, ": ");
    const bool names_file = closing != NULL || memchr(where, '.', (size_t)(number - where)) != NULL;
    number = names_file && number[0] == ':' ? number + 1 : where;
    const size_t digits = strspn(number, "0123456789");
    return digits > 0 && strchr(" ", number[digits]) != NULL ? (size_t)(number - text) : 0;
}

void kept_breakpoints_take(KeptBreakpoints *kept, const Engine *engine) {
    for (size_t i = 0; engine_breakpoint_at(engine, i) != NULL; i++) {
        const Breakpoint *breakpoint = engine_breakpoint_at(engine, i);
        KeptBreakpoint *copy = ARRAY_PUSH(kept->list);
        *copy = (KeptBreakpoint){.is_watch = breakpoint->kind == BREAK_WATCH,
                                 .computer = breakpoint->computer,
                                 .text = alloc_string(breakpoint->text),
                                 .line = breakpoint->place.line,
                                 .number_at = find_line_number(breakpoint->text)};
        uint32_t file = 0;
        const Sources *sources = find_source(engine, breakpoint->computer, breakpoint->place.file, &file);
        if (sources != NULL && copy->number_at > 0) {
            copy->file = alloc_string(breakpoint->place.file);
            for (uint32_t k = 0; k < LINES_KEPT; k++) {
                copy->lines[k] = alloc_string(line_near(sources, file, copy->line, k));
            }
        }
    }
}

static uint32_t likeness(const KeptBreakpoint *breakpoint, const Sources *sources, uint32_t file, uint32_t line) {
    uint32_t score = 0;
    for (uint32_t k = 0; k < LINES_KEPT; k++) {
        if (breakpoint->lines[k][0] != '\0' && strcmp(breakpoint->lines[k], line_near(sources, file, line, k)) == 0) {
            score += k == NEIGHBOURS ? OWN_WEIGHT : 1;
        }
    }
    return score;
}

// The line most like the old one, and of those the nearest.
static uint32_t follow_line(const KeptBreakpoint *breakpoint, const Engine *engine) {
    uint32_t file = 0;
    const Sources *sources = find_source(engine, breakpoint->computer, breakpoint->file, &file);
    uint32_t best = breakpoint->line;
    uint32_t best_score = 0;
    for (uint32_t line = 1; sources != NULL && line <= sources_line_count(sources, file); line++) {
        const uint32_t score = likeness(breakpoint, sources, file, line);
        const bool is_nearer = llabs((long long)line - breakpoint->line) < llabs((long long)best - breakpoint->line);
        if (score > best_score || (score == best_score && is_nearer)) {
            best = line;
            best_score = score;
        }
    }
    return best;
}

static void give(const KeptBreakpoint *breakpoint, Engine *engine, const Reporter *reporter) {
    Text text = {0};
    Text problem = {0};
    text_append_string(&text, breakpoint->text);
    if (breakpoint->file != NULL) {
        const char *number = breakpoint->text + breakpoint->number_at;
        text_truncate(&text, breakpoint->number_at);
        text_printf(&text, "%u%s", follow_line(breakpoint, engine), number + strcspn(number, " "));
    }
    engine_set_focus(engine, breakpoint->computer);
    const char *what = after_verb(text_string(&text));
    if ((breakpoint->is_watch ? engine_watch(engine, what, &problem) : engine_break_at(engine, what, NULL, &problem)) ==
        NULL) {
        report(reporter, SEVERITY_NOTE, (Place){0}, NULL, "`%s` is deleted: %s", breakpoint->text,
               text_string(&problem));
    }
    text_free(&problem);
    text_free(&text);
}

void kept_breakpoints_give(KeptBreakpoints *kept, Engine *engine, const Reporter *reporter) {
    const uint8_t focus = engine_focus(engine);
    for (size_t i = 0; i < kept->list.count; i++) {
        give(&kept->list.items[i], engine, reporter);
    }
    engine_set_focus(engine, focus);
    kept_breakpoints_free(kept);
}

void kept_breakpoints_free(KeptBreakpoints *kept) {
    for (size_t i = 0; i < kept->list.count; i++) {
        KeptBreakpoint *breakpoint = &kept->list.items[i];
        free(breakpoint->text);
        free(breakpoint->file);
        for (size_t k = 0; k < LINES_KEPT; k++) {
            free(breakpoint->lines[k]);
        }
    }
    free(kept->list.items);
    *kept = (KeptBreakpoints){0};
}
