// The calls and interrupts that have not returned yet. It holds no pointers, so it can be part of a snapshot.
// doctor_call_stack() gives a computer's.
#ifndef DEBUG_CALL_STACK_H
#define DEBUG_CALL_STACK_H

#include "machine/machine.h"

enum { CALL_STACK_LIMIT = 64 };

typedef enum CallKind { CALL_NEAR, CALL_FAR, CALL_INTERRUPT } CallKind;

typedef struct CallFrame {
    CallKind kind;
    InterruptCause cause; // of a CALL_INTERRUPT
    uint32_t vector;      //
    FarAddress from;      // the CALL or INT; for a hardware interrupt, the same as `returns_to`
    FarAddress target;
    FarAddress returns_to;
    FarAddress stack; // SS:SP at the target: where the return address lies
} CallFrame;

typedef struct CallStack {
    uint32_t count;
    uint32_t forgotten;                 // how many outer frames did not fit
    CallFrame frames[CALL_STACK_LIMIT]; // the outermost first
} CallStack;

// Also drops the frames whose place on the stack the new one takes.
void call_stack_enter(CallStack *stack, const CallFrame *frame);
// The innermost frame that returns to this address, or NULL.
const CallFrame *call_stack_find(const CallStack *stack, FarAddress returns_to);
// A return has taken `to` from the stack at `taken_from`. Gives the frame that it ends, which stays readable until the
// next call_stack_enter(), or NULL.
const CallFrame *call_stack_leave(CallStack *stack, FarAddress to, FarAddress taken_from);

#endif
