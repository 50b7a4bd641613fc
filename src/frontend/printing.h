// What a command prints on standard output.
#ifndef FRONTEND_PRINTING_H
#define FRONTEND_PRINTING_H

#include "base/report.h"

// Returns the exit status so far: good, or why the text has not reached the reader.
int printing_write(const char *text, const Reporter *reporter);

#endif
