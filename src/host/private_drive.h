// A copy-on-write view of another drive. All that a guest changes stays in memory.
#ifndef HOST_PRIVATE_DRIVE_H
#define HOST_PRIVATE_DRIVE_H

#include "host/drive.h"

// Past these it answers DRIVE_FULL.
enum { PRIVATE_DRIVE_BYTES = 64 << 20, PRIVATE_DRIVE_FILES = 1000 };

// Takes `base`, which it only reads, and closes it at its own close. New files and folders are dated `date`.
Drive drive_make_private(Drive base, int64_t date);

#endif
