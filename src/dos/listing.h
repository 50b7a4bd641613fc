// A host folder as DOS sees it: each entry with an 8.3 name of its own.
#ifndef DOS_LISTING_H
#define DOS_LISTING_H

#include "dos/names.h"

typedef struct Listing {
    DriveEntry *entries;
    ShortName *names;
    size_t count;
} Listing;

// False, with nothing to free, if the folder cannot be read.
bool listing_read(Dos *dos, const char *host_folder, Listing *listing);
void listing_free(Listing *listing);

#endif
