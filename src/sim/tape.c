#include <stdlib.h>

#include "sim/internal.h"

typedef struct TapeState {
    uint32_t length;
    uint32_t position;
    bool overflowed;
} TapeState;

struct Tape {
    Sim *sim;
    TapeState *state;
    Text bytes; // longer than `length` after a step back
};

Tape *sim_add_tape(Sim *sim) {
    Tape *tape = alloc_zeroed(1, sizeof *tape);
    tape->sim = sim;
    tape->state = sim_add_state(sim, sizeof *tape->state);
    *ARRAY_PUSH(sim->tapes) = tape;
    return tape;
}

void tape_destroy(Tape *tape) {
    text_free(&tape->bytes);
    free(tape);
}

void tape_append(Tape *tape, const uint8_t *bytes, size_t count) {
    TapeState *state = tape->state;
    if (count > TAPE_LIMIT - state->length) {
        count = TAPE_LIMIT - state->length;
        if (!state->overflowed) {
            state->overflowed = true;
            sim_report(tape->sim, SEVERITY_WARNING, "limit",
                       "captured text has reached the limit of 16 MiB; what follows is not kept");
        }
    }
    // What lies beyond is overwritten in place, so that a later snapshot of the same run stays valid.
    size_t done = 0;
    for (; done < count && state->length + done < tape->bytes.length; done++) {
        tape->bytes.bytes[state->length + done] = (char)bytes[done];
    }
    if (done < count) {
        text_append(&tape->bytes, bytes + done, count - done);
    }
    state->length += (uint32_t)count;
}

const uint8_t *tape_bytes(const Tape *tape) {
    return (const uint8_t *)text_string(&tape->bytes);
}

size_t tape_length(const Tape *tape) {
    return tape->state->length;
}

size_t tape_unread(const Tape *tape) {
    return tape->state->length - tape->state->position;
}

bool tape_peek(const Tape *tape, uint8_t *byte) {
    if (tape_unread(tape) == 0) {
        return false;
    }
    *byte = tape_bytes(tape)[tape->state->position];
    return true;
}

bool tape_read(Tape *tape, uint8_t *byte) {
    const bool found = tape_peek(tape, byte);
    tape->state->position += found;
    return found;
}
