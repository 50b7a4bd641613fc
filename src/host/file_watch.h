// Notices that files have been saved, by looking at them now and then.
#ifndef HOST_FILE_WATCH_H
#define HOST_FILE_WATCH_H

#include <stdbool.h>

#include "base/alloc.h"

typedef struct WatchedFile WatchedFile;

// Zeroed, it watches nothing.
typedef struct FileWatch {
    ARRAY(WatchedFile) files;
    bool is_changing;
} FileWatch;

// The file need not exist yet. Adding it again does nothing.
void file_watch_add(FileWatch *watch, const char *path);
// True once after a change, at the first look that finds no more: an editor may take several steps to save.
bool file_watch_look(FileWatch *watch);
// Leaves it zeroed.
void file_watch_free(FileWatch *watch);

#endif
