// A program that the user has named, read and ready for machine_load().
#ifndef FRONTEND_PROGRAM_FILE_H
#define FRONTEND_PROGRAM_FILE_H

#include "machine/machine.h"

typedef struct ProgramFile {
    Program program;
    Text bytes;
    Text arguments;
} ProgramFile;

// `path` outlives the file. False after reporting why not; then there is nothing to free.
bool program_file_read(ProgramFile *file, const char *path, const Reporter *reporter);
// Joins the words, which are UTF-8, into a command tail in the code page.
void program_file_set_arguments(ProgramFile *file, const char *const *words, size_t count, uint32_t codepage);
void program_file_free(ProgramFile *file);

#endif
