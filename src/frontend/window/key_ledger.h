// Keeps keys from sticking when the machine goes back to a time at which they were down.
//
// The recorded run would release them. But a new input discards that run, and then nothing else would.
#ifndef FRONTEND_WINDOW_KEY_LEDGER_H
#define FRONTEND_WINDOW_KEY_LEDGER_H

#include "frontend/window/hands.h"

// From one count of the machine's inputs up to another, this key was down.
typedef struct KeyPress {
    uint32_t part;
    uint32_t key;
    uint64_t from;
    uint64_t to; // UINT64_MAX while it is in the hands
} KeyPress;

// Zeroed, it is ready.
typedef struct KeyLedger {
    ARRAY(KeyPress) presses;
    Moment seen;
    bool was_repeating;
} KeyLedger;

// After anything that may have given an input or moved the machine. Does nothing if the hands have no machine.
void key_ledger_follow(KeyLedger *ledger, Hands *hands);
// Leaves it zeroed.
void key_ledger_free(KeyLedger *ledger);

#endif
