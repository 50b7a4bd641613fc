// The results of a test run, printed as they come.
#ifndef FRONTEND_TEST_TALLY_H
#define FRONTEND_TEST_TALLY_H

#include "frontend/test/case_result.h"

// Set `reporter`, and zero the rest.
typedef struct Tally {
    const Reporter *reporter;
    size_t passed;
    size_t failed;
    Verdict worst;
    int output_status; // not 0 once standard output has failed
} Tally;

// Prints the case's line, and its messages unless it has passed. An interrupted case is not counted.
void tally_add(Tally *tally, const char *name, const CaseResult *result);
// Prints the last line, and returns the exit status.
int tally_finish(Tally *tally);

#endif
