// Multiplication, division and the decimal adjustments, as the 8086 does them.
//
// The chip's loops take a clock more for each 1 bit. The effect of signs on the time is an average.
#include "cpu/alu.h"
#include "cpu/core.h"

enum {
    DIVIDE_ERROR_CLOCKS = 51,
    DIV_CHECK_CLOCKS = 9, // until a division finds that the dividend's upper half is too large
    IDIV_CHECK_CLOCKS = 22,
    NEGATE_CLOCKS = 9,
    AAM_CLOCKS = 77,
};

// For bytes, then words.
static const uint8_t mul_clocks[2] = {69, 117};
static const uint8_t imul_clocks[2] = {80, 128};
static const uint8_t div_clocks[2] = {80, 144};
static const uint8_t idiv_clocks[2] = {101, 165};

static uint32_t count_ones(uint32_t value) {
    return (uint32_t)__builtin_popcount(value);
}

static int32_t as_signed(uint32_t value, bool wide) {
    return wide ? (int16_t)value : (int8_t)value;
}

static uint32_t magnitude(int32_t value) {
    return value < 0 ? 0 - (uint32_t)value : (uint32_t)value;
}

// AH:AL or DX:AX.
static void set_halves(Registers *regs, bool wide, uint32_t high, uint32_t low) {
    if (wide) {
        regs->dx = (uint16_t)high;
        regs->ax = (uint16_t)low;
    } else {
        regs->ah = (uint8_t)high;
        regs->al = (uint8_t)low;
    }
}

// Intel leaves SF, ZF and PF undefined, but programs tell an 8086 from a V20 by their following the upper half.
static void set_product(Cpu *cpu, bool wide, uint32_t product, bool overflows) {
    const uint32_t high = product >> alu_width(wide);
    set_halves(&cpu->core->state.regs, wide, high, product);
    alu_note_logic(&cpu->flags, wide, high);
    cpu->flags.carry = overflows;
    flags_set_overflow(&cpu->flags, overflows);
}

static void multiply(Cpu *cpu, bool wide, uint32_t operand) {
    CpuState *state = &cpu->core->state;
    const uint32_t factor = wide ? state->regs.ax : state->regs.al;
    const uint32_t product = factor * operand;
    const bool overflows = product >> alu_width(wide) != 0;
    state->cycles += mul_clocks[wide] + count_ones(factor) + !overflows;
    set_product(cpu, wide, product, overflows);
}

// The microcode keeps a result's sign in the bit that a REP prefix sets, so that prefix negates it.
static void multiply_signed(Cpu *cpu, const Instruction *instruction, uint32_t operand) {
    CpuState *state = &cpu->core->state;
    const bool wide = instruction->wide;
    const int32_t factor = as_signed(state->regs.ax, wide);
    const int32_t product = factor * as_signed(operand, wide) * (instruction->repeat != 0 ? -1 : 1);
    state->cycles += imul_clocks[wide] + count_ones(magnitude(factor)) + (product < 0 ? NEGATE_CLOCKS : 0);
    set_product(cpu, wide, (uint32_t)product, product != as_signed((uint32_t)product, wide));
}

static void divide_error(Cpu *cpu, uint32_t clocks_so_far) {
    cpu->core->state.cycles += clocks_so_far + DIVIDE_ERROR_CLOCKS;
    cpu_interrupt(cpu, VECTOR_DIVIDE, INTERRUPT_EXCEPTION);
}

static uint32_t get_dividend(const Registers *regs, bool wide) {
    return wide ? (uint32_t)regs->dx << 16 | regs->ax : regs->ax;
}

static void divide(Cpu *cpu, bool wide, uint32_t divisor) {
    CpuState *state = &cpu->core->state;
    const uint32_t dividend = get_dividend(&state->regs, wide);
    if (divisor == 0 || dividend >> alu_width(wide) >= divisor) {
        divide_error(cpu, DIV_CHECK_CLOCKS);
        return;
    }
    state->cycles += div_clocks[wide] + count_ones(dividend / divisor);
    set_halves(&state->regs, wide, dividend % divisor, dividend / divisor);
}

// Unlike its successors, the 8086 refuses the most negative quotient.
static void divide_signed(Cpu *cpu, const Instruction *instruction, uint32_t operand) {
    CpuState *state = &cpu->core->state;
    const bool wide = instruction->wide;
    const int32_t signed_dividend = wide ? (int32_t)get_dividend(&state->regs, true) : (int16_t)state->regs.ax;
    const int32_t signed_divisor = as_signed(operand, wide);
    const uint32_t dividend = magnitude(signed_dividend);
    const uint32_t divisor = magnitude(signed_divisor);
    if (divisor == 0 || dividend >> alu_width(wide) >= divisor) {
        divide_error(cpu, IDIV_CHECK_CLOCKS);
        return;
    }
    const uint32_t quotient = dividend / divisor;
    const uint32_t remainder = dividend % divisor;
    state->cycles += idiv_clocks[wide] + count_ones(quotient);
    if (quotient >> (alu_width(wide) - 1) != 0) {
        divide_error(cpu, 0);
        return;
    }
    const bool is_negative = ((signed_dividend < 0) != (signed_divisor < 0)) != (instruction->repeat != 0);
    set_halves(&state->regs, wide, signed_dividend < 0 ? 0 - remainder : remainder,
               is_negative ? 0 - quotient : quotient);
}

static bool low_digit_overflowed(const Cpu *cpu) {
    return (cpu->core->state.regs.al & 0x0F) > 9 || flags_auxiliary(&cpu->flags);
}

static void adjust_packed(Cpu *cpu, AluOperation operation) {
    Registers *regs = &cpu->core->state.regs;
    const bool low = low_digit_overflowed(cpu);
    const bool high = cpu->flags.carry != 0 || regs->al > (flags_auxiliary(&cpu->flags) ? 0x9F : 0x99);
    regs->al = (uint8_t)alu_apply(&cpu->flags, operation, false, regs->al, (low ? 0x06 : 0) | (high ? 0x60 : 0));
    flags_set_auxiliary(&cpu->flags, low);
    cpu->flags.carry = high;
}

static void adjust_unpacked(Cpu *cpu, AluOperation operation) {
    Registers *regs = &cpu->core->state.regs;
    const bool adjusts = low_digit_overflowed(cpu);
    regs->al = alu_apply(&cpu->flags, operation, false, regs->al, adjusts ? 6 : 0) & 0x0F;
    regs->ah = (uint8_t)(operation == ALU_ADD ? regs->ah + adjusts : regs->ah - adjusts);
    flags_set_auxiliary(&cpu->flags, adjusts);
    cpu->flags.carry = adjusts;
}

static void split_digits(Cpu *cpu, uint32_t base) {
    CpuState *state = &cpu->core->state;
    if (base == 0) {
        alu_note_logic(&cpu->flags, false, 0);
        divide_error(cpu, DIV_CHECK_CLOCKS);
        return;
    }
    set_halves(&state->regs, false, state->regs.al / base, state->regs.al % base);
    state->cycles += AAM_CLOCKS + count_ones(state->regs.ah);
    alu_note_logic(&cpu->flags, false, state->regs.al);
}

static void join_digits(Cpu *cpu, uint32_t base) {
    CpuState *state = &cpu->core->state;
    state->cycles += count_ones(base);
    state->regs.ax = (uint8_t)alu_apply(&cpu->flags, ALU_ADD, false, state->regs.al, (uint8_t)(state->regs.ah * base));
}

void cpu_execute_arithmetic(Cpu *cpu, const Instruction *instruction, uint16_t operand) {
    switch (instruction->kind) {
    case DO_MUL:
        multiply(cpu, instruction->wide, operand);
        break;
    case DO_IMUL:
        multiply_signed(cpu, instruction, operand);
        break;
    case DO_DIV:
        divide(cpu, instruction->wide, operand);
        break;
    case DO_IDIV:
        divide_signed(cpu, instruction, operand);
        break;
    case DO_DAA:
        adjust_packed(cpu, ALU_ADD);
        break;
    case DO_DAS:
        adjust_packed(cpu, ALU_SUB);
        break;
    case DO_AAA:
        adjust_unpacked(cpu, ALU_ADD);
        break;
    case DO_AAS:
        adjust_unpacked(cpu, ALU_SUB);
        break;
    case DO_AAM:
        split_digits(cpu, operand);
        break;
    default:
        join_digits(cpu, operand);
        break;
    }
}
