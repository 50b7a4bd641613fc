// A row of snapshots, kept as one whole image and the differences between neighbours.
#ifndef DEBUG_HISTORY_SNAPSHOTS_H
#define DEBUG_HISTORY_SNAPSHOTS_H

#include "base/alloc.h"
#include "machine/recorder.h"

typedef struct Difference Difference;

typedef struct Snapshot {
    Moment moment;
    uint64_t drive_calls;
    Difference *differences; // from the one before
    size_t difference_count;
} Snapshot;

// Empty when zeroed.
typedef struct Snapshots {
    ARRAY(Snapshot) row;
    size_t shown; // the one that `image` is
    uint8_t *image;
    uint8_t *scratch;
    size_t state_size;
    size_t bytes; // all that it holds
} Snapshots;

// After the last. The Sim's state has the size that it had for the others.
void snapshots_take(Snapshots *snapshots, const Sim *sim, Moment moment, uint64_t drive_calls);
void snapshots_restore(Snapshots *snapshots, size_t index, Sim *sim);
// How many were taken at or before it.
size_t snapshots_count_up_to(const Snapshots *snapshots, Moment moment);
// There are at least two.
void snapshots_drop_oldest(Snapshots *snapshots);
// Keeps the oldest `count`; with 0, it holds no memory.
void snapshots_truncate(Snapshots *snapshots, size_t count);

#endif
