// What lets a run be recorded, and repeated from a snapshot.
#ifndef MACHINE_RECORDER_H
#define MACHINE_RECORDER_H

#include "machine/machine.h"

typedef struct RecordedInput {
    Moment moment; // just before it
    Input input;
} RecordedInput;

typedef struct MachineRecorder {
    void *context;
    // Between instructions: before the first run or input after a load, and then after each stretch of work. False
    // if it wants no snapshot here; it is then asked again soon.
    bool (*offer_snapshot)(void *context);
    // A new input is about to take effect.
    void (*input_given)(void *context, const RecordedInput *given);
    // The input with this number, which machine_run() then gives at its moment. NULL if there is none.
    const RecordedInput *(*recorded_input)(void *context, uint64_t number);
    // Just before and just after each of those.
    void (*input_repeated)(void *context, const Input *input, bool is_done);
    void (*loading)(void *context);
} MachineRecorder;

void machine_set_recorder(Machine *machine, const MachineRecorder *recorder);
// How far the recorded run goes, for machine_is_repeating().
void machine_set_frontier(Machine *machine, Moment frontier);
// Repeats the recorded run up to one of its moments, through any exit or change of key demand.
void machine_run_to(Machine *machine, Moment goal);

// Below 0 if `left` is the earlier of two moments of one run, and 0 if they are the same.
int moment_compare(Moment left, Moment right);

#endif
