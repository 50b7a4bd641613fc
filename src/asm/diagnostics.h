// The assembler's errors and warnings. They are collected, since only those of the last pass count.
#ifndef ASM_DIAGNOSTICS_H
#define ASM_DIAGNOSTICS_H

#include "asm/sources.h"

enum { DIAGNOSTIC_LIMIT = 100 };

typedef struct Diagnostics Diagnostics;

Diagnostics *diagnostics_create(const Sources *sources);
void diagnostics_destroy(Diagnostics *diagnostics);

// Shows the line with the mark under it. `text` states the rule, and `help`, which may be NULL, the likely mend. The
// same text at the same source line is kept once, however often a macro repeats it.
void diagnose(Diagnostics *diagnostics, Severity severity, const char *id, const Line *line, Mark mark,
              const char *text, const char *help);
// For a whole line, or a whole file.
void diagnose_at(Diagnostics *diagnostics, Severity severity, const char *id, SourceRef at, const char *text,
                 const char *help);

uint32_t diagnostics_error_count(const Diagnostics *diagnostics);
// Hands them over in order, and forgets them.
void diagnostics_deliver(Diagnostics *diagnostics, const Reporter *reporter);
void diagnostics_clear(Diagnostics *diagnostics);

#endif
