// The 8086 code and the tables in DOS_RAM_SEGMENT. C never calls the guest: it leaves through one of these stubs, which
// makes the call and comes back through a gate.
#ifndef DOS_STUBS_H
#define DOS_STUBS_H

#include "dos/kernel.h"

#define WORD_BYTES(value) ((value)&0xFF), ((value) >> 8)
// PUSHF, CALL FAR: enters a gate as an interrupt would.
#define CALL_GATE(gate) 0x9C, 0x9A, WORD_BYTES(SERVICE_GATES + (gate)*SERVICE_GATE_SIZE), WORD_BYTES(SERVICE_SEGMENT)

void stubs_install(Dos *dos);
// Runs the stub, which then goes on at byte `resume` of the current gate.
ServiceResult stub_call(Dos *dos, uint16_t stub, uint16_t resume);

#endif
