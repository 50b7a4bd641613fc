// The inside of a History, for its own files.
#ifndef DEBUG_HISTORY_INSIDE_H
#define DEBUG_HISTORY_INSIDE_H

#include "debug/history.h"
#include "debug/history_journal.h"
#include "debug/history_snapshots.h"

// Replays the past in stretches: the latest first, and each from its beginning. A stretch begins at its first anchor,
// and ends with the first anchor of the one after it, or else now.
typedef struct Scan {
    void *context;
    // Whether a stretch can begin before this computer's next instruction. NULL: always.
    bool (*is_anchor)(void *context, uint8_t computer);
    // Before each instruction of a stretch, with the bench brought up to it.
    void (*visit)(void *context, uint8_t computer, bool is_first);
    // Around each input of a stretch. May be NULL.
    void (*input)(void *context, const Input *input, bool is_done);
    // True if the scan is over.
    bool (*stretch_ended)(void *context, bool is_oldest);
} Scan;

struct History {
    MachineConfig outside; // what it stands before
    size_t limit;
    Machine *machine;
    Measures *measures;
    Snapshots snapshots;
    Journal inputs;        // of RecordedInputs
    Journal drive_answers; // history_drive.c
    uint64_t *drive_calls; // in the Sim's state
    Moment frontier;       // no earlier than the latest moment from which it has gone back
    bool has_dropped;
    const Scan *scan; // while in a stretch
};

// While there is a snapshot to go back to.
static inline bool history_is_recording(const History *history) {
    return history->snapshots.row.count > 0;
}

// Drops the oldest until it is within its limit, and all if need be.
void history_keep_limit(History *history);
// What was recorded after now.
void history_discard_future(History *history);

// The machine may be moved between these two. The measures are held meanwhile.
void history_begin_replay(History *history);
void history_end_replay(History *history);
// From the snapshot before it, of which there is one. It brings the measures along.
void history_replay_to(History *history, Moment moment);
// Between those two as well. It leaves the machine anywhere.
void history_scan(History *history, const Scan *scan);

Drive history_drive(History *history);
// Whether a recorded call from now on has changed the drive.
bool history_future_changed_files(const History *history);

#endif
