// Instructions with the meanings of the 80186 and 80386: those that an 8086 lacks, or all under CPU_X86EMU.
#ifndef CPU_LATER_H
#define CPU_LATER_H

#include "cpu/core.h"

enum { OPCODE_ESCAPE = 0x0F, TWO_BYTE = OPCODE_ESCAPE << 8 };

// As much of an instruction as the guards and mends need.
typedef struct LaterInstruction {
    uint16_t opcode; // after 0Fh, TWO_BYTE + the second byte
    uint16_t opcode_ip;
    uint16_t next_ip;     // past ModR/M and the address, but not past an immediate
    uint8_t override;     // a segment prefix or 0
    uint8_t repeat;       // PREFIX_REPE, PREFIX_REPNE or 0
    uint8_t operand_size; // in bytes: 2 or 4
    bool has_long_address;
    bool is_too_long;
    uint8_t reg; // ModR/M's fields
    uint8_t rm;
    bool has_memory_operand;
    SegmentRegister segment; // also of a string's source
    uint32_t offset;
} LaterInstruction;

// later.c: runs the instruction at CS:IP, or one element of it under REP.
void later_execute(Cpu *cpu);
// Enters the handler with the instruction's own address pushed, as processors after the 8086 do.
void later_raise(Cpu *cpu, uint8_t vector);

// later_decode.c
LaterInstruction later_decode(const Cpu *cpu);

// later_mends.c: runs what libx86emu lacks or gets wrong. False for any other instruction.
bool later_run_mended(Cpu *cpu, const LaterInstruction *instruction);

// CX, SI or DI, as wide as the instruction's addresses.
static inline uint32_t later_counter(const Registers *regs, const LaterInstruction *instruction, GeneralRegister reg) {
    return instruction->has_long_address ? regs->general[reg] : (uint16_t)regs->general[reg];
}

static inline void later_add(Registers *regs, const LaterInstruction *instruction, GeneralRegister reg,
                             int32_t amount) {
    const uint32_t mask = instruction->has_long_address ? UINT32_MAX : UINT16_MAX;
    regs->general[reg] = (regs->general[reg] & ~mask) | ((regs->general[reg] + (uint32_t)amount) & mask);
}

#endif
