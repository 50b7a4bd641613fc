// Find first and find next.
#ifndef DOS_SEARCH_H
#define DOS_SEARCH_H

#include "dos/path.h"

// Eight bytes that the guest keeps. They name the entry to give next, so deleting or renaming the last one given skips
// nothing.
typedef struct SearchCursor {
    uint16_t folder; // folder_number(); 0: the search is over
    uint16_t index;
    uint32_t name_hash; // 0 at the start
} SearchCursor;

typedef struct Search {
    ShortName pattern;
    uint8_t attributes;
    SearchCursor cursor;
} Search;

typedef struct Found {
    ShortName name;
    uint8_t attributes;
    uint32_t size;
    int64_t modified;
    GuestPath path;
} Found;

DosResult search_start(Dos *dos, const char *text, uint8_t attributes, Search *search);
// False when there are no more.
bool search_next(Dos *dos, Search *search, Found *found);

uint8_t entry_attributes(const DriveEntry *entry);
uint32_t entry_size(const DriveEntry *entry);

#endif
