// A machine's past: snapshots, and a journal of its inputs and of its drive's answers.
//
// Once attached it hears of runs, inputs and loads from the machine itself, so nobody has to call it meanwhile. A load
// starts it afresh. After going back, machine_run() repeats the recorded run, inputs and files included, until a new
// input discards that future.
//
// Going back replays from a snapshot, and listeners hear the replay. Those whose state is in sim_add_state() blocks
// work on as ever; all others must do nothing, and never ask for a stop, while sim_is_replaying().
#ifndef DEBUG_HISTORY_H
#define DEBUG_HISTORY_H

#include "debug/expression.h"

enum { HISTORY_LIMIT = 256 << 20 };

typedef struct History History;

// Just before machine_create(), on the finished config: puts itself before the drive and `console_written`. It keeps
// at most `limit` bytes, and drops the oldest.
History *history_create(MachineConfig *config, size_t limit);
// Just after machine_create(). `measures`, which may be NULL, go back with the machine.
void history_attach(History *history, Machine *machine, Measures *measures);
// After machine_destroy(). Takes NULL.
void history_destroy(History *history);

// None of the following may be called while machine_run() is under way.

// To a machine_moment() of the recorded run, earlier or later. False, having done nothing, if it is not held.
bool history_go_to(History *history, Moment moment);

// The past is searched in stretches: the latest first, and each from its beginning.
typedef struct HistorySearch {
    void *context;
    // Once before each instruction or REP element, ROM's too, with the CPU and the bench current. Changes nothing.
    // `is_first` begins a stretch: forget what earlier calls saw, and take the values to compare with. Unless it is
    // the oldest, that boundary is also the last of another stretch, and only the answer there counts.
    bool (*matches)(void *context, uint8_t computer, bool is_first);
    uint64_t count; // which match, counted backwards; 0 means 1
} HistorySearch;

// Goes to that match before now, and gives how many matches it went back over. With fewer than `count`, the machine is
// at the oldest moment held.
uint64_t history_go_back(History *history, const HistorySearch *search);
// Whether the limit has cost it the start of the run.
bool history_has_dropped(const History *history);

#endif
