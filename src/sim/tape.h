// Bytes that only grow: what a part has sent or printed, or input that waits for it.
//
// A snapshot holds only the length and the reading position, which is enough to go back.
#ifndef SIM_TAPE_H
#define SIM_TAPE_H

#include "sim/sim.h"

enum { TAPE_LIMIT = 16 << 20 };

typedef struct Tape Tape;

// Owned by the Sim.
Tape *sim_add_tape(Sim *sim);

// Bytes past TAPE_LIMIT are dropped, with one [limit] warning.
void tape_append(Tape *tape, const uint8_t *bytes, size_t count);
// Never NULL. Valid until the next append.
const uint8_t *tape_bytes(const Tape *tape);
size_t tape_length(const Tape *tape);

// As a queue.
size_t tape_unread(const Tape *tape);
bool tape_peek(const Tape *tape, uint8_t *byte);
bool tape_read(Tape *tape, uint8_t *byte);

#endif
