// Finds what last wrote a register, a flag or memory, or last changed a pin or a part's value.
#ifndef DEBUG_HISTORY_WHO_H
#define DEBUG_HISTORY_WHO_H

#include "debug/history.h"

typedef enum WriterKind {
    WRITER_NONE, // as far back as the history goes
    WRITER_INSTRUCTION,
    WRITER_SERVICE,   // the ROM or DOS, called by the instruction at `address`
    WRITER_INTERRUPT, // a hardware interrupt's entry, or the ROM's handler of it
    WRITER_USER,
    WRITER_BOARD, // a part, with no port access
} WriterKind;

typedef struct Writer {
    WriterKind kind;
    uint8_t computer;
    FarAddress address; // of the program's latest instruction
    int32_t vector;     // of a service or an interrupt; -1 if the ROM was entered otherwise
    uint8_t function;   // AH, as a service was called
    SimTime time;
} Writer;

// Whether the expression names something that history_who() can trace.
bool history_can_trace(const Expression *target);
// Memory is meant where the expression points now. The machine is left as it was.
Writer history_who(History *history, Expression *target);

#endif
