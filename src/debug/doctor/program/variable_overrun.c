// variable-overrun: a store that names one variable lands in another.
#include "debug/doctor/rule.h"

enum { LARGEST_SKEW = 16 };

// Whether the displacement alone leaves the variable on purpose, as BUFFER+2[BX] does where the text has its own name.
// A skew far from the variable comes from a wrong segment register, which is another mistake.
static bool is_aimed_outside(const AsmSymbol *named, const DecodedOperand *operand, int32_t skew) {
    if (skew < -LARGEST_SKEW || skew > (int32_t)named->size + LARGEST_SKEW) {
        return true;
    }
    return skew >= (int32_t)named->size && (operand->parts != 0 || named->size == named->element_size);
}

// BUFFER[BX] may also reach the text of a function 0Ah buffer whose size, count and text have three names.
static bool is_line_buffer(const Patient *patient, const AsmSymbol *named, const AsmSymbol *victim) {
    const uint32_t index = asm_image_index(named->address);
    return named->element_size == 1 && named->size <= 2 && asm_image_index(victim->address) == index + 2 &&
           victim->size > 2 && patient->assembly->image[index] > 2;
}

// MATRIX[BX][SI], where each row has a name.
static bool is_next_row(const AsmSymbol *named, const AsmSymbol *victim, const DecodedOperand *operand) {
    const PartSet indexes = PART_BIT(PART_SI) | PART_BIT(PART_DI);
    return (operand->parts & indexes) != 0 && (operand->parts & ~indexes) != 0 && victim->size == named->size;
}

static void instruction(Patient *patient, void *state) {
    (void)state;
    const Decoded *store = patient->instruction;
    if ((store->traits & (TRAIT_STORES | TRAIT_STRING)) != TRAIT_STORES) {
        return;
    }
    const AsmSymbol *named = &patient->assembly->symbols.items[store->span->symbol];
    const DecodedOperand *operand = decoded_memory_operand(store);
    const FarAddress target = decoded_operand_address(operand, &patient->cpu->regs);
    const uint32_t start = address_linear(patient_address_of(patient, named));
    if (address_linear(target) - start < named->size || named->is_alias || named->kind != ASM_VARIABLE) {
        return;
    }
    const AsmSymbol *victim = patient_variable_at(patient, target);
    const int32_t skew = (int32_t)(linear_address(target.segment, (uint16_t)operand->number) - start);
    // A fixed address in a variable that nothing uses is spare room, not an index gone too far.
    const bool is_spare = victim == NULL || (operand->parts == 0 && !victim->is_referenced);
    if (!is_spare && victim != named && !is_aimed_outside(named, operand, skew) &&
        !is_line_buffer(patient, named, victim) && !is_next_row(named, victim, operand)) {
        patient_warn(patient, "variable-overrun",
                     "this stores at `%s`%+d, which is in `%s`, since `%s` has only %u byte%s. Check the index, or "
                     "make `%s` larger",
                     named->name, (int)(address_linear(target) - start), victim->name, named->name, named->size,
                     named->size == 1 ? "" : "s", named->name);
    }
}

const Rule variable_overrun_rule = {.needs_source = true, .wants = TRAIT_NAMES_VARIABLE, .instruction = instruction};
