// Gets keys to the program: types queued text on the keyboard at a pace that loses none of it, and carries scan codes
// to the buffer where no interrupt can.
#ifndef BIOS_TYPIST_H
#define BIOS_TYPIST_H

#include "bios/bios.h"

typedef struct Typist Typist;

// `wiring` outlives the result.
Typist *typist_create(Sim *sim, const BiosWiring *wiring);
void typist_destroy(Typist *typist);

void typist_type(Typist *typist, const uint8_t *bytes, size_t count);
// The user has pressed or released a key.
void typist_keyboard_worked(Typist *typist);
// The program looks at the buffer. True if that has a key.
bool typist_look(Typist *typist, bool will_wait);
// Empties the buffer, but for typed keys that the program has not seen yet.
void typist_flush(Typist *typist);
KeyDemand typist_demand(const Typist *typist);

#endif
