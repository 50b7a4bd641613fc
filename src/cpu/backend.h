// libx86emu, one instruction at a time, on the shared registers.
#ifndef CPU_BACKEND_H
#define CPU_BACKEND_H

#include "cpu/core.h"

enum { BACKEND_PREFIX_LIMIT = 3 };

// The library never sees the guest's own prefixes, but these in their place.
typedef struct BackendRequest {
    uint8_t prefixes[BACKEND_PREFIX_LIMIT];
    uint8_t prefix_count;
    uint16_t opcode_ip;
    bool uses_system_registers;
} BackendRequest;

typedef enum BackendOutcome {
    BACKEND_DONE,
    BACKEND_INTERRUPT,      // done, and an INT instruction asks for `vector`
    BACKEND_EXCEPTION,      // `vector`; the registers are unchanged
    BACKEND_PROTECTED_MODE, // the registers are unchanged
} BackendOutcome;

typedef struct BackendResult {
    BackendOutcome outcome;
    uint8_t vector;
} BackendResult;

Backend *backend_create(Cpu *cpu);
void backend_destroy(Backend *backend);
// Adds no clocks. The instruction must be one that later.c has found safe.
BackendResult backend_step(Backend *backend, const BackendRequest *request);

#endif
