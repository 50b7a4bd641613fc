#include "debug/history_journal.h"

#include <stdlib.h>
#include <string.h>

// An entry's place in an array that grows by doubling, and the allocator's own header.
enum { ENTRY_OVERHEAD = 3 * sizeof(JournalEntry) };

void *journal_append(Journal *journal, uint64_t number, size_t size) {
    if (journal->entries.count == 0) {
        journal->first = number;
    }
    void *record = alloc_zeroed(1, size);
    *ARRAY_PUSH(journal->entries) = (JournalEntry){.record = record, .size = size};
    journal->bytes += size + ENTRY_OVERHEAD;
    return record;
}

const void *journal_find(const Journal *journal, uint64_t number) {
    const uint64_t index = number - journal->first;
    return index < journal->entries.count ? journal->entries.items[index].record : NULL;
}

static void free_entry(Journal *journal, size_t index) {
    journal->bytes -= journal->entries.items[index].size + ENTRY_OVERHEAD;
    free(journal->entries.items[index].record);
}

void journal_drop_before(Journal *journal, uint64_t number) {
    size_t dropped = 0;
    for (; dropped < journal->entries.count && journal->first < number; journal->first++) {
        free_entry(journal, dropped++);
    }
    if (dropped > 0) {
        journal->entries.count -= dropped;
        memmove(journal->entries.items, journal->entries.items + dropped,
                journal->entries.count * sizeof(JournalEntry));
    }
}

void journal_drop_from(Journal *journal, uint64_t number) {
    while (journal->entries.count > 0 && journal->first + journal->entries.count > number) {
        free_entry(journal, --journal->entries.count);
    }
    if (journal->entries.count == 0) {
        free(journal->entries.items);
        *journal = (Journal){0};
    }
}
