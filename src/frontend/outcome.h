// What a program leaves behind when it shows nothing: its registers, its flags, and the variables and
// other memory that it changed.
#ifndef FRONTEND_OUTCOME_H
#define FRONTEND_OUTCOME_H

#include "base/charset.h"
#include "machine/machine.h"

typedef struct Outcome Outcome;

// Remembers the first computer as it stands at the program's first instruction. Both outlive the outcome.
Outcome *outcome_create(const Machine *machine, Charset *charset);
void outcome_destroy(Outcome *outcome);

// Once the program has exited. Says nothing if it wrote to the console or the screen, or touched a port.
void outcome_report_if_silent(const Outcome *outcome, const Reporter *reporter);

#endif
