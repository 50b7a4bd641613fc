// A SourceFinder over a list of files in memory, and a Reporter that keeps what it is told.
#ifndef TESTS_ASM_MEMORY_FILES_H
#define TESTS_ASM_MEMORY_FILES_H

#include "asm/sources.h"
#include "base/embedded.h"
#include "support/unit.h"

#define MEMORY_FILE(name, literal)                                                                                     \
    { name, (const uint8_t *)(literal), sizeof(literal) - 1 }

static inline bool read_memory_file(void *context, const char *path, size_t limit, Text *found, Text *bytes,
                                    Text *problem) {
    const EmbeddedFile *file = embedded_find(context, path);
    if (file == NULL || file->size > limit) {
        text_append_string(problem, file == NULL ? "no such file" : "too large");
        return false;
    }
    text_append_string(found, file->name);
    text_append(bytes, file->bytes, file->size);
    return true;
}

// The first of `files` is opened, as file 0.
static inline Sources *open_memory_files(EmbeddedFile *files) {
    Sources *sources = sources_create((SourceFinder){files, read_memory_file});
    Text problem = {0};
    uint32_t file = 0;
    require(sources_open(sources, files[0].name, &file, &problem));
    return sources;
}

static inline void format_into_text(void *context, const Report *message) {
    report_format(message, context);
}

#endif
