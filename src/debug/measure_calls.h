// Counts how often execution arrives at a label.
#ifndef DEBUG_MEASURE_CALLS_H
#define DEBUG_MEASURE_CALLS_H

#include "machine/machine.h"

enum { CALLS_MAX_SUSPENDED = 16 };

typedef struct CallCounter {
    uint8_t computer;
    const Assembly *program;
    const AsmSymbol *label;
    uint64_t count;

    bool is_placed; // its program is the one loaded
    uint32_t address;
    // The last arrival: when, and after which instruction.
    uint64_t arrived_cycles;
    uint32_t arrived_from;
    uint64_t marked_cycles; // `arrived_cycles` at the last mark
    // The stack's top at each arrival that an interrupt followed at once. The handler's return is no new one.
    uint32_t suspended[CALLS_MAX_SUSPENDED];
    uint32_t suspended_count;
} CallCounter;

// Finds the label in memory, if its program is loaded.
void call_counter_place(CallCounter *counter, const Machine *machine);
// For the MachineListener's functions of these names.
void call_counter_address_reached(CallCounter *counter, const Machine *machine);
void call_counter_interrupt_entered(CallCounter *counter, const Machine *machine);

#endif
