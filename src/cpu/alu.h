// Operations on one or two bytes or words. With a constant operation and width, each compiles to a few instructions.
#ifndef CPU_ALU_H
#define CPU_ALU_H

#include "cpu/flags.h"

// The first two rows are in the order of their encodings. Shifts move by one bit.
// clang-format off
typedef enum AluOperation {
    ALU_ADD, ALU_OR, ALU_ADC, ALU_SBB, ALU_AND, ALU_SUB, ALU_XOR, ALU_CMP,
    ALU_ROL, ALU_ROR, ALU_RCL, ALU_RCR, ALU_SHL, ALU_SHR, ALU_SET_ONES, ALU_SAR,
    ALU_MOV, ALU_TEST, ALU_INC, ALU_DEC, ALU_NOT, ALU_NEG,
    ALU_OPERATION_COUNT
} AluOperation;
// clang-format on

ALWAYS_INLINE bool alu_reads_target(AluOperation operation) {
    return operation != ALU_MOV;
}

ALWAYS_INLINE bool alu_writes_target(AluOperation operation) {
    return operation != ALU_CMP && operation != ALU_TEST;
}

ALWAYS_INLINE uint32_t alu_width(bool wide) {
    return wide ? 16 : 8;
}

// For a sum or a difference: all flags but CF.
ALWAYS_INLINE uint32_t alu_note_step(LazyFlags *flags, bool wide, uint32_t left, uint32_t right, uint32_t result) {
    const uint32_t carries = left ^ right ^ result;
    flags->carries = wide ? carries : carries << 8 | (carries & FLAG_AF);
    flags_set_result(flags, wide, result);
    return result;
}

ALWAYS_INLINE uint32_t alu_note_sum(LazyFlags *flags, bool wide, uint32_t left, uint32_t right, uint32_t result) {
    flags->carry = result >> alu_width(wide) & 1;
    return alu_note_step(flags, wide, left, right, result);
}

ALWAYS_INLINE uint32_t alu_note_logic(LazyFlags *flags, bool wide, uint32_t result) {
    flags->carry = 0;
    flags->carries = 0;
    flags_set_result(flags, wide, result);
    return result;
}

ALWAYS_INLINE uint32_t alu_note_rotation(LazyFlags *flags, bool wide, uint32_t value, uint32_t result, uint32_t out) {
    flags->carry = out;
    flags_set_overflow(flags, ((value ^ result) >> (alu_width(wide) - 1) & 1) != 0);
    return result;
}

ALWAYS_INLINE uint32_t alu_note_shift(LazyFlags *flags, bool wide, uint32_t value, uint32_t result, uint32_t out) {
    flags->carry = out;
    flags->carries = (value ^ result) << (16 - alu_width(wide)) & 1U << CARRY_INTO_SIGN_BIT;
    flags_set_result(flags, wide, result);
    return result;
}

// The operands fit the width. Bits of the result above it mean nothing.
ALWAYS_INLINE uint32_t alu_apply(LazyFlags *flags, AluOperation operation, bool wide, uint32_t left, uint32_t right) {
    const uint32_t top = alu_width(wide) - 1;
    switch (operation) {
    case ALU_ADD:
        return alu_note_sum(flags, wide, left, right, left + right);
    case ALU_ADC:
        return alu_note_sum(flags, wide, left, right, left + right + flags->carry);
    case ALU_SBB:
        return alu_note_sum(flags, wide, left, right, left - right - flags->carry);
    case ALU_SUB:
    case ALU_CMP:
        return alu_note_sum(flags, wide, left, right, left - right);
    case ALU_NEG:
        return alu_note_sum(flags, wide, 0, left, 0 - left);
    case ALU_INC:
        return alu_note_step(flags, wide, left, 1, left + 1);
    case ALU_DEC:
        return alu_note_step(flags, wide, left, 1, left - 1);
    case ALU_OR:
        return alu_note_logic(flags, wide, left | right);
    case ALU_AND:
    case ALU_TEST:
        return alu_note_logic(flags, wide, left & right);
    case ALU_XOR:
        return alu_note_logic(flags, wide, left ^ right);
    case ALU_SET_ONES:
        return alu_note_logic(flags, wide, UINT16_MAX);
    case ALU_NOT:
        return ~left;
    case ALU_ROL:
        return alu_note_rotation(flags, wide, left, left << 1 | left >> top, left >> top);
    case ALU_ROR:
        return alu_note_rotation(flags, wide, left, left >> 1 | left << top, left & 1);
    case ALU_RCL:
        return alu_note_rotation(flags, wide, left, left << 1 | flags->carry, left >> top);
    case ALU_RCR:
        return alu_note_rotation(flags, wide, left, left >> 1 | flags->carry << top, left & 1);
    case ALU_SHL:
        return alu_note_shift(flags, wide, left, left << 1, left >> top);
    case ALU_SHR:
        return alu_note_shift(flags, wide, left, left >> 1, left & 1);
    case ALU_SAR:
        return alu_note_shift(flags, wide, left, left >> 1 | (left & 1U << top), left & 1);
    default:
        return right;
    }
}

#endif
