// The 8086's opcode map.
#ifndef CPU_OPCODES_H
#define CPU_OPCODES_H

#include "cpu/instruction.h"

// Where an operand comes from.
typedef enum Field {
    NONE,
    RM,   // ModR/M: a register or memory
    MEM,  // ModR/M: memory only
    REG,  // ModR/M's reg field
    SREG, // the same, naming a segment register
    LOW,  // a register in the opcode's low bits
    OSEG, // a segment register in the opcode
    ACC,
    PORT,   // DX
    DIRECT, // memory at an offset that follows
    IMM,    // as wide as the operation
    IMM8,
    SIMM8, // sign-extended
    THREE,
    REL8,
    REL16,
    FAR, // offset and segment
} Field;

typedef struct OpcodeForm {
    uint8_t kind;
    uint8_t variant;
    bool wide;
    uint8_t target; // a Field
    uint8_t source;
    uint8_t clocks;
    uint8_t memory_clocks; // instead, when ModR/M names memory; the address's own clocks come on top
} OpcodeForm;

// `next` is the byte after the opcode, which picks the member of a group. Not for prefixes.
OpcodeForm opcode_form(uint8_t opcode, uint8_t next);

#endif
