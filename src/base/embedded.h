// Files built into the executable by lab86_embed() in cmake/Embed.cmake.
#ifndef BASE_EMBEDDED_H
#define BASE_EMBEDDED_H

#include <stddef.h>
#include <stdint.h>

// Lists of these end with a NULL name. A NUL follows the bytes, so text can be used as a string.
typedef struct EmbeddedFile {
    const char *name;
    const uint8_t *bytes;
    size_t size;
} EmbeddedFile;

// Ignores case. NULL if the list has no such file.
const EmbeddedFile *embedded_find(const EmbeddedFile *list, const char *name);

#endif
