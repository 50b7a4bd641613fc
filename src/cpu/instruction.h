// An 8086 instruction, decoded: what it does, to what, and its clocks.
#ifndef CPU_INSTRUCTION_H
#define CPU_INSTRUCTION_H

#include "cpu/cpu.h"

// clang-format off
typedef enum InstructionKind {
    DO_ALU, DO_SHIFT_BY_CL, DO_XCHG, DO_LEA, DO_LOAD_FAR, DO_PUSH, DO_POP, DO_CBW, DO_CWD, DO_XLAT, DO_SALC,
    DO_MUL, DO_IMUL, DO_DIV, DO_IDIV, DO_DAA, DO_DAS, DO_AAA, DO_AAS, DO_AAM, DO_AAD,
    DO_PUSHF, DO_POPF, DO_SAHF, DO_LAHF, DO_CMC, DO_CLEAR_FLAG, DO_SET_FLAG,
    DO_JUMP_IF, DO_LOOP, DO_LOOPE, DO_LOOPNE, DO_JCXZ, DO_JUMP, DO_CALL, DO_RETURN,
    DO_JUMP_FAR, DO_CALL_FAR, DO_RETURN_FAR, DO_INT, DO_INTO, DO_IRET,
    DO_MOVS, DO_CMPS, DO_STOS, DO_LODS, DO_SCAS,
    DO_IN, DO_OUT, DO_HLT, DO_WAIT, DO_ESCAPE,
    DO_PREFIXES, // PREFIX_LIMIT prefixes and no opcode yet: they carry over to the bytes that follow
    DO_LATER,    // not an 8086's: later.h decodes it afresh, and `length` covers only the bytes that show it
} InstructionKind;
// clang-format on

typedef enum OperandKind { OPERAND_NONE, OPERAND_REGISTER, OPERAND_MEMORY, OPERAND_IMMEDIATE } OperandKind;

typedef enum Prefix {
    PREFIX_ES = 0x26,
    PREFIX_CS = 0x2E,
    PREFIX_SS = 0x36,
    PREFIX_DS = 0x3E,
    PREFIX_FS = 0x64,
    PREFIX_GS = 0x65,
    PREFIX_OPERAND_SIZE = 0x66,
    PREFIX_ADDRESS_SIZE = 0x67,
    PREFIX_LOCK = 0xF0,
    PREFIX_LOCK_ALIAS = 0xF1,
    PREFIX_REPNE = 0xF2,
    PREFIX_REPE = 0xF3,
} Prefix;

enum {
    PREFIX_LIMIT = 15, // more than any instruction of an 80386 can have
    INSTRUCTION_LENGTH_LIMIT = PREFIX_LIMIT + 6,
    TAKEN_JUMP_CLOCKS = 12, // more than a conditional jump or a LOOP that falls through
};

typedef struct Operand {
    uint8_t kind;  // an OperandKind
    uint8_t place; // a register's offset in Core
} Operand;

// Plain data, since one that is under way is part of a snapshot.
typedef struct Instruction {
    uint16_t clocks;       // with prefixes and addressing; without word transfers and what depends on the data
    uint16_t immediate;    // for a relative jump, its destination
    uint16_t displacement; // for a direct far jump, its segment
    Operand target;
    Operand source;
    uint8_t base; // the places of the two registers that an address adds, or of Core's `zero`
    uint8_t index;
    uint8_t segment; // a SegmentRegister
    uint8_t kind;    // an InstructionKind
    uint8_t variant; // an AluOperation, a condition, a SegmentRegister or a flag's bit number
    uint8_t opcode;
    uint8_t length;
    uint8_t repeat;   // PREFIX_REPE, PREFIX_REPNE or 0
    uint8_t override; // a segment prefix or 0
    bool wide;
    bool is_alias; // later processors read this opcode otherwise
} Instruction;

// Has no side effect. `carried` is the DO_PREFIXES that came just before, or NULL.
Instruction instruction_decode(const Memory *memory, CpuModel model, uint16_t cs, uint16_t ip,
                               const Instruction *carried);

static inline SegmentRegister prefix_segment(uint8_t prefix) {
    return (SegmentRegister)(prefix >= PREFIX_FS ? SEG_FS + (prefix - PREFIX_FS) : prefix >> 3 & 3);
}

#endif
