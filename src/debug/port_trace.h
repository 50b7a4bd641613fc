// A line for each IN and OUT, saying what it meant.
#ifndef DEBUG_PORT_TRACE_H
#define DEBUG_PORT_TRACE_H

#include "machine/machine.h"

enum { PORT_TRACE_LINE_SIZE = 400 };

typedef struct PortTrace {
    Machine *machine;
    void (*print)(void *context, const char *line);
    void *context;
    const Part *only; // NULL: every port
    bool includes_rom;

    char meaning[PORT_TRACE_LINE_SIZE]; // of the access under way; empty if it is left out
    char last_line[PORT_TRACE_LINE_SIZE];
    bool has_repeated;
} PortTrace;

// Fill in the first five fields. The trace must not move until it is stopped or the machine is destroyed.
void port_trace_start(PortTrace *trace);
// It may be zeroed, or stopped already.
void port_trace_stop(PortTrace *trace);

#endif
