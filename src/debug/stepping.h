// Deciding where a step ends, from the instructions that go by.
#ifndef DEBUG_STEPPING_H
#define DEBUG_STEPPING_H

#include "machine/machine.h"

typedef enum Flow { FLOW_PLAIN, FLOW_CALL, FLOW_INTERRUPT, FLOW_RETURN, FLOW_REPEAT, FLOW_LOOP } Flow;

// A CPU between two instructions, and the one that comes next.
typedef struct Boundary {
    uint8_t computer;
    uint32_t address; // linear
    FarAddress stack;
    bool is_visible; // the user's code: not the ROM, nor a stub of DOS
    Flow flow;
    uint8_t prefix_count;
    uint8_t vector;     // FLOW_INTERRUPT
    uint8_t port_count; // how many it reads or writes, from `port` on
    uint16_t port;
} Boundary;

Boundary boundary_of(const Machine *machine, uint8_t computer);
bool code_is_visible(const Machine *machine, uint8_t computer, FarAddress at);
// How many bytes have been popped since the stack stood at `earlier`. Negative if it is deeper, or is another stack.
int32_t stack_rise(FarAddress earlier, FarAddress now);

typedef enum StepKind {
    STEP_NONE,
    STEP_VISIBLE,
    STEP_ANY,
    STEP_OVER,
    STEP_OVER_LOOPS, // as DEBUG's `p`
    STEP_OUT,
} StepKind;

typedef struct Stepper {
    StepKind kind;
    uint64_t left;
    Boundary from;        // the instruction that is being passed
    bool has_begun;       // that instruction has been announced
    Flow last_flow;       // of the latest instruction outside a hardware interrupt
    const AsmSpan *macro; // where the step began, if that is in a library's macro
    bool has_returned;
    bool is_interrupted;
    FarAddress interrupted_stack;
} Stepper;

Stepper stepper_start(const Machine *machine, uint8_t computer, StepKind kind, uint64_t count);
// Just after a hardware interrupt's frame has been pushed.
void stepper_interrupted(Stepper *stepper, const Machine *machine, uint8_t computer);
// Once before each instruction. True where the last step ends.
bool stepper_arrives(Stepper *stepper, const Machine *machine, const Boundary *at);

#endif
