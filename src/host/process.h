// Runs another program to its end, within limits, and gives it a private folder to write in.
#ifndef HOST_PROCESS_H
#define HOST_PROCESS_H

#include <stdint.h>

#include "base/text.h"

typedef struct ProcessRequest {
    const char *const *arguments; // the first is looked up in PATH; NULL ends them
    const char *folder;           // where it starts
    const char *output_path;      // takes its standard output and error
    uint32_t seconds;
    uint32_t memory_mib;
    uint32_t file_mib; // for each file that it writes
} ProcessRequest;

typedef enum ProcessEnd {
    PROCESS_SUCCEEDED,
    PROCESS_FAILED,
    PROCESS_OUT_OF_TIME,
    PROCESS_WROTE_TOO_MUCH,
    PROCESS_CRASHED,
    PROCESS_NOT_INSTALLED,
    PROCESS_NOT_STARTED,
} ProcessEnd;

// No shell is involved. The program gets no input and no environment.
ProcessEnd process_run(const ProcessRequest *request);

// An absolute path without spaces or punctuation, or NULL. Removing the folder removes its files and frees the path.
char *scratch_folder_create(Text *problem);
void scratch_folder_remove(char *folder);

#endif
