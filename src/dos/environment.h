// Environments: "NAME=value" strings, each with its NUL, and then an empty one.
#ifndef DOS_ENVIRONMENT_H
#define DOS_ENVIRONMENT_H

#include "dos/kernel.h"

// These hold the strings without the empty one at the end.
void environment_default(Text *strings);
// False if it has no end within 32 KB.
bool environment_read(const Dos *dos, uint16_t segment, Text *strings);

// Of the current process. `name` is in capitals.
uint16_t environment_segment(const Dos *dos);
void environment_get(const Dos *dos, const char *name, Text *value);
// An empty value removes the name. False if there is no room.
bool environment_set(Dos *dos, const char *name, const char *value);

#endif
