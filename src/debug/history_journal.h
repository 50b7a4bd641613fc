// Numbered records of what came into a machine from outside.
#ifndef DEBUG_HISTORY_JOURNAL_H
#define DEBUG_HISTORY_JOURNAL_H

#include <stdint.h>

#include "base/alloc.h"

typedef struct JournalEntry {
    void *record;
    size_t size;
} JournalEntry;

// Empty when zeroed.
typedef struct Journal {
    ARRAY(JournalEntry) entries;
    uint64_t first; // the number of the oldest
    size_t bytes;   // all that it holds
} Journal;

// A zeroed record, which stays where it is. `number` follows the last one's, if there is any.
void *journal_append(Journal *journal, uint64_t number, size_t size);
// NULL if it is not held.
const void *journal_find(const Journal *journal, uint64_t number);
void journal_drop_before(Journal *journal, uint64_t number);
// From 0, it holds no memory.
void journal_drop_from(Journal *journal, uint64_t number);

#endif
