// Instructions in memory as text, in MASM's spelling, and names for addresses. Nothing here changes the machine.
#ifndef DEBUG_DISASSEMBLY_H
#define DEBUG_DISASSEMBLY_H

#include "machine/machine.h"

enum { DISASSEMBLY_MAX_BYTES = 15, DISASSEMBLY_TEXT_SIZE = 128 };

typedef struct Disassembled {
    FarAddress address;
    uint8_t bytes[DISASSEMBLY_MAX_BYTES];
    uint8_t length;                   // at least 1: what is no instruction is a `db`
    char text[DISASSEMBLY_TEXT_SIZE]; // "mov al, es:[bx+si]", "jnz again"
    const char *label;                // the name of this very address, or NULL
    const AsmSpan *span;              // the statement that it belongs to, or NULL
    const char *source;               // the text of the line `span->origin`, or NULL
} Disassembled;

Disassembled disassemble(const Machine *machine, uint8_t computer, FarAddress at);
// With `text` as DOS DEBUG spells it: "MOV     AL,[BX+0102]".
Disassembled disassemble_like_debug(const Machine *machine, uint8_t computer, FarAddress at);
// Where to start so that `count` instructions, or as many as can be found, lead up to `at`. Without a source it is a
// guess.
FarAddress disassembly_back(const Machine *machine, uint8_t computer, FarAddress at, uint32_t count);

typedef struct NextOperand {
    SegmentRegister segment;
    uint16_t offset;
    uint32_t size;
} NextOperand;

// The memory that the instruction about to run names. False if it names none.
bool disassembly_next_operand(const Machine *machine, uint8_t computer, NextOperand *operand);

// Appends "delay+5" or "buffer", from the program or the ROM. False, with nothing appended, if it has no name.
bool address_name(const Machine *machine, uint8_t computer, FarAddress at, Text *out);

#endif
