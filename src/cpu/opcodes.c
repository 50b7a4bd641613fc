// Clocks are those of the 8086 Family User's Manual, except where captures from a real chip differ by two or more.
#include "cpu/opcodes.h"

#include "cpu/alu.h"

enum { BYTE, WORD };
enum { CF_BIT = 0, IF_BIT = 9, DF_BIT = 10 };

// A byte form and the word form after it.
#define PAIR(opcode, kind, variant, ...)                                                                               \
    [opcode] = {kind, variant, BYTE, __VA_ARGS__}, [(opcode) + 1] = {kind, variant, WORD, __VA_ARGS__}

// The opcodes that follow no pattern.
static const OpcodeForm single_forms[256] = {
    [0x27] = {DO_DAA, 0, BYTE, NONE, NONE, 4, 0},
    [0x2F] = {DO_DAS, 0, BYTE, NONE, NONE, 4, 0},
    [0x37] = {DO_AAA, 0, BYTE, NONE, NONE, 8, 0},
    [0x3F] = {DO_AAS, 0, BYTE, NONE, NONE, 8, 0},
    PAIR(0x84, DO_ALU, ALU_TEST, RM, REG, 3, 9),
    PAIR(0x86, DO_XCHG, 0, RM, REG, 4, 17),
    PAIR(0x88, DO_ALU, ALU_MOV, RM, REG, 2, 9),
    PAIR(0x8A, DO_ALU, ALU_MOV, REG, RM, 2, 8),
    [0x8C] = {DO_ALU, ALU_MOV, WORD, RM, SREG, 2, 9},
    [0x8D] = {DO_LEA, 0, WORD, REG, MEM, 2, 2},
    [0x8E] = {DO_ALU, ALU_MOV, WORD, SREG, RM, 2, 8},
    [0x8F] = {DO_POP, 0, WORD, RM, NONE, 10, 17},
    [0x98] = {DO_CBW, 0, WORD, NONE, NONE, 2, 0},
    [0x99] = {DO_CWD, 0, WORD, NONE, NONE, 5, 0},
    [0x9A] = {DO_CALL_FAR, 0, WORD, NONE, FAR, 28, 0},
    [0x9B] = {DO_WAIT, 0, BYTE, NONE, NONE, 3, 0},
    [0x9C] = {DO_PUSHF, 0, WORD, NONE, NONE, 10, 0},
    [0x9D] = {DO_POPF, 0, WORD, NONE, NONE, 8, 0},
    [0x9E] = {DO_SAHF, 0, BYTE, NONE, NONE, 4, 0},
    [0x9F] = {DO_LAHF, 0, BYTE, NONE, NONE, 2, 0},
    PAIR(0xA0, DO_ALU, ALU_MOV, ACC, DIRECT, 10, 0),
    PAIR(0xA2, DO_ALU, ALU_MOV, DIRECT, ACC, 10, 0),
    PAIR(0xA4, DO_MOVS, 0, NONE, NONE, 18, 0), // strings.c has the clocks of these five under REP
    PAIR(0xA6, DO_CMPS, 0, NONE, NONE, 22, 0),
    PAIR(0xAA, DO_STOS, 0, NONE, NONE, 11, 0),
    PAIR(0xAC, DO_LODS, 0, NONE, NONE, 12, 0),
    PAIR(0xAE, DO_SCAS, 0, NONE, NONE, 15, 0),
    PAIR(0xA8, DO_ALU, ALU_TEST, ACC, IMM, 4, 0),
    [0xC0] = {DO_RETURN, 0, WORD, NONE, IMM, 20, 0},
    [0xC1] = {DO_RETURN, 0, WORD, NONE, NONE, 16, 0},
    [0xC2] = {DO_RETURN, 0, WORD, NONE, IMM, 20, 0},
    [0xC3] = {DO_RETURN, 0, WORD, NONE, NONE, 16, 0},
    [0xC4] = {DO_LOAD_FAR, SEG_ES, WORD, REG, MEM, 16, 16},
    [0xC5] = {DO_LOAD_FAR, SEG_DS, WORD, REG, MEM, 16, 16},
    PAIR(0xC6, DO_ALU, ALU_MOV, RM, IMM, 4, 10),
    [0xC8] = {DO_RETURN_FAR, 0, WORD, NONE, IMM, 28, 0},
    [0xC9] = {DO_RETURN_FAR, 0, WORD, NONE, NONE, 26, 0},
    [0xCA] = {DO_RETURN_FAR, 0, WORD, NONE, IMM, 28, 0},
    [0xCB] = {DO_RETURN_FAR, 0, WORD, NONE, NONE, 26, 0},
    [0xCC] = {DO_INT, 0, BYTE, NONE, THREE, 52, 0},
    [0xCD] = {DO_INT, 0, BYTE, NONE, IMM8, 51, 0},
    [0xCE] = {DO_INTO, 0, BYTE, NONE, NONE, 4, 0},
    [0xCF] = {DO_IRET, 0, WORD, NONE, NONE, 32, 0},
    [0xD4] = {DO_AAM, 0, BYTE, NONE, IMM8, 0, 0}, // arithmetic.c has its clocks
    [0xD5] = {DO_AAD, 0, BYTE, NONE, IMM8, 60, 0},
    [0xD6] = {DO_SALC, 0, BYTE, NONE, NONE, 3, 0},
    [0xD7] = {DO_XLAT, 0, BYTE, NONE, NONE, 11, 0},
    [0xE0] = {DO_LOOPNE, 0, WORD, NONE, REL8, 6, 0},
    [0xE1] = {DO_LOOPE, 0, WORD, NONE, REL8, 6, 0},
    [0xE2] = {DO_LOOP, 0, WORD, NONE, REL8, 5, 0},
    [0xE3] = {DO_JCXZ, 0, WORD, NONE, REL8, 6, 0},
    PAIR(0xE4, DO_IN, 0, ACC, IMM8, 10, 0),
    PAIR(0xE6, DO_OUT, 0, ACC, IMM8, 10, 0),
    [0xE8] = {DO_CALL, 0, WORD, NONE, REL16, 19, 0},
    [0xE9] = {DO_JUMP, 0, WORD, NONE, REL16, 15, 0},
    [0xEA] = {DO_JUMP_FAR, 0, WORD, NONE, FAR, 15, 0},
    [0xEB] = {DO_JUMP, 0, WORD, NONE, REL8, 15, 0},
    PAIR(0xEC, DO_IN, 0, ACC, PORT, 8, 0),
    PAIR(0xEE, DO_OUT, 0, ACC, PORT, 8, 0),
    [0xF4] = {DO_HLT, 0, BYTE, NONE, NONE, 2, 0},
    [0xF5] = {DO_CMC, 0, BYTE, NONE, NONE, 2, 0},
    [0xF8] = {DO_CLEAR_FLAG, CF_BIT, BYTE, NONE, NONE, 2, 0},
    [0xF9] = {DO_SET_FLAG, CF_BIT, BYTE, NONE, NONE, 2, 0},
    [0xFA] = {DO_CLEAR_FLAG, IF_BIT, BYTE, NONE, NONE, 2, 0},
    [0xFB] = {DO_SET_FLAG, IF_BIT, BYTE, NONE, NONE, 2, 0},
    [0xFC] = {DO_CLEAR_FLAG, DF_BIT, BYTE, NONE, NONE, 2, 0},
    [0xFD] = {DO_SET_FLAG, DF_BIT, BYTE, NONE, NONE, 2, 0},
};

// F6 and F7. arithmetic.c adds the clocks of the last four.
static const OpcodeForm unary_forms[8] = {
    {DO_ALU, ALU_TEST, BYTE, RM, IMM, 5, 11}, {DO_ALU, ALU_TEST, BYTE, RM, IMM, 5, 11},
    {DO_ALU, ALU_NOT, BYTE, RM, NONE, 3, 16}, {DO_ALU, ALU_NEG, BYTE, RM, NONE, 3, 16},
    {DO_MUL, 0, BYTE, NONE, RM, 0, 6},        {DO_IMUL, 0, BYTE, NONE, RM, 0, 6},
    {DO_DIV, 0, BYTE, NONE, RM, 0, 6},        {DO_IDIV, 0, BYTE, NONE, RM, 0, 6},
};

// FE and FF.
static const OpcodeForm indirect_forms[8] = {
    {DO_ALU, ALU_INC, BYTE, RM, NONE, 3, 15}, {DO_ALU, ALU_DEC, BYTE, RM, NONE, 3, 15},
    {DO_CALL, 0, BYTE, NONE, RM, 16, 21},     {DO_CALL_FAR, 0, BYTE, NONE, MEM, 37, 37},
    {DO_JUMP, 0, BYTE, NONE, RM, 11, 18},     {DO_JUMP_FAR, 0, BYTE, NONE, MEM, 24, 24},
    {DO_PUSH, 0, BYTE, NONE, RM, 11, 16},     {DO_PUSH, 0, BYTE, NONE, RM, 11, 16},
};

// 00-3F: eight operations in six forms each, with the segment pushes and the decimal adjustments between them.
static OpcodeForm low_form(uint8_t opcode) {
    const uint8_t operation = opcode >> 3;
    const bool wide = (opcode & 1) != 0;
    switch (opcode & 6) {
    case 0:
        return (OpcodeForm){DO_ALU, operation, wide, RM, REG, 3, operation == ALU_CMP ? 9 : 16};
    case 2:
        return (OpcodeForm){DO_ALU, operation, wide, REG, RM, 3, 9};
    case 4:
        return (OpcodeForm){DO_ALU, operation, wide, ACC, IMM, 4, 0};
    default:
        if (opcode >= 0x20) {
            return single_forms[opcode];
        }
        return wide ? (OpcodeForm){DO_POP, 0, WORD, OSEG, NONE, 8, 0}
                    : (OpcodeForm){DO_PUSH, 0, WORD, NONE, OSEG, 10, 0};
    }
}

static OpcodeForm group_form(uint8_t opcode, uint8_t member) {
    const bool wide = (opcode & 1) != 0;
    OpcodeForm form;
    switch (opcode & ~1) {
    case 0x80:
        return (OpcodeForm){DO_ALU, member, wide, RM, IMM, 4, member == ALU_CMP ? 10 : 17};
    case 0x82:
        return (OpcodeForm){DO_ALU, member, wide, RM, wide ? SIMM8 : IMM, 4, member == ALU_CMP ? 10 : 17};
    case 0xD0:
        return (OpcodeForm){DO_ALU, ALU_ROL + member, wide, RM, NONE, 2, 15};
    case 0xD2:
        return (OpcodeForm){DO_SHIFT_BY_CL, ALU_ROL + member, wide, RM, NONE, 8, 20};
    case 0xF6:
        form = unary_forms[member];
        break;
    case 0xFE:
        form = indirect_forms[member];
        break;
    default:
        return single_forms[opcode];
    }
    form.wide = wide;
    return form;
}

OpcodeForm opcode_form(uint8_t opcode, uint8_t next) {
    if (opcode < 0x40) {
        return low_form(opcode);
    }
    switch (opcode & ~7) {
    case 0x40:
        return (OpcodeForm){DO_ALU, ALU_INC, WORD, LOW, NONE, 2, 0};
    case 0x48:
        return (OpcodeForm){DO_ALU, ALU_DEC, WORD, LOW, NONE, 2, 0};
    case 0x50:
        return (OpcodeForm){DO_PUSH, 0, WORD, NONE, LOW, 11, 0};
    case 0x58:
        return (OpcodeForm){DO_POP, 0, WORD, LOW, NONE, 8, 0};
    case 0x60:
    case 0x68:
    case 0x70:
    case 0x78:
        return (OpcodeForm){DO_JUMP_IF, opcode & 15, WORD, NONE, REL8, 4, 0};
    case 0x90:
        return (OpcodeForm){DO_XCHG, 0, WORD, ACC, LOW, 3, 0};
    case 0xB0:
        return (OpcodeForm){DO_ALU, ALU_MOV, BYTE, LOW, IMM, 4, 0};
    case 0xB8:
        return (OpcodeForm){DO_ALU, ALU_MOV, WORD, LOW, IMM, 4, 0};
    case 0xD8:
        return (OpcodeForm){DO_ESCAPE, 0, WORD, NONE, RM, 2, 8};
    default:
        return group_form(opcode, next >> 3 & 7);
    }
}
