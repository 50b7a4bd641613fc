// Notes which parts the program has reached through their ports.
#ifndef FRONTEND_WINDOW_USAGE_H
#define FRONTEND_WINDOW_USAGE_H

#include "machine/machine.h"

typedef struct Usage Usage;

// Destroy it before the machine.
Usage *usage_create(Machine *machine);
void usage_destroy(Usage *usage);

// What the BIOS does by itself, such as ending the timer's interrupt, does not count.
bool usage_has_reached(const Usage *usage, const Part *part);

#endif
