// The text of every file that an assembly reads, as UTF-8 lines.
#ifndef ASM_SOURCES_H
#define ASM_SOURCES_H

#include "base/alloc.h"
#include "base/report.h"

typedef struct SourceFinder {
    void *context;
    // Reads the file at `path`, whose names may differ from the disk's in letter case, and appends its real path to
    // `found`. On failure it appends the cause to `problem`. A file of more than `limit` bytes is refused.
    bool (*read)(void *context, const char *path, size_t limit, Text *found, Text *bytes, Text *problem);
} SourceFinder;

typedef struct SourceRef {
    uint32_t file;
    uint32_t line; // from 1; 0: the file as a whole
} SourceRef;

typedef struct Sources Sources;

Sources *sources_create(SourceFinder finder);
void sources_destroy(Sources *sources);

// A file is read once, however often it is opened.
bool sources_open(Sources *sources, const char *path, uint32_t *file, Text *problem);
// Looks beside `from`, with either slash; then among the built-in files, such as emu8086.inc.
bool sources_open_include(Sources *sources, uint32_t from, const char *name, uint32_t *file, Text *problem);
// Whether the finder lets the program have this file, which need not be text.
bool sources_can_read_beside(Sources *sources, uint32_t from, const char *name, Text *problem);

uint32_t sources_count(const Sources *sources);
const char *sources_path(const Sources *sources, uint32_t file);
bool sources_is_built_in(const Sources *sources, uint32_t file);
uint32_t sources_line_count(const Sources *sources, uint32_t file);
// Without its line end; "" if there is no such line. Valid as long as `sources`.
const char *sources_line(const Sources *sources, SourceRef at);
Place sources_place(const Sources *sources, SourceRef at);

// The code page that the file's strings are stored in: as it was saved, but UTF-8 for UTF-16. 0 if it is ASCII.
uint32_t sources_codepage(const Sources *sources, uint32_t file);
// Appends the bytes that this piece of the file's text had on the disk, in that code page.
void sources_encode(Sources *sources, uint32_t file, const char *text, size_t length, Text *bytes);

// One statement, as the preprocessor hands it on.
typedef struct Line {
    const char *text;  // may still have its comment
    SourceRef source;  // as in AsmSpan
    SourceRef origin;  //
    const char *macro; // the innermost one that it comes from, or NULL
    bool is_verbatim;  // `text` is exactly the source's line
} Line;

// A piece of a Line's text, in bytes.
typedef struct Mark {
    uint32_t start;
    uint32_t length;
} Mark;

#endif
