// Watches the programs of a machine, keeps their call stacks, and names their mistakes. See docs/doctor.md.
#ifndef DEBUG_DOCTOR_DOCTOR_H
#define DEBUG_DOCTOR_DOCTOR_H

#include "debug/call_stack.h"

// The CpuStopReason of the exits of loops that the doctor does not follow.
#define CPU_STOP_FOR_DOCTOR ((CpuStopReason)0x40)

typedef struct DoctorConfig {
    // Once for each id and line of a loaded program, however often history repeats it. A binary's has no place.
    // NULL: no rule runs, and only the call stacks are kept.
    void (*warn)(void *context, uint8_t computer, const Report *warning);
    void *context;
    bool follows_binaries; // for their call stacks; it slows them down
} DoctorConfig;

typedef struct Doctor Doctor;

// Adds state to the machine's Sim, so call it before the first snapshot, and before the first machine_load().
Doctor *doctor_create(Machine *machine, const DoctorConfig *config);
// Just before the machine goes. Takes NULL.
void doctor_destroy(Doctor *doctor);
// After each machine_load() that succeeds.
void doctor_program_loaded(Doctor *doctor, uint8_t computer);
// As it is at the computer's CS:IP. Empty for a program that is not followed.
void doctor_call_stack(const Doctor *doctor, uint8_t computer, CallStack *stack);

#endif
