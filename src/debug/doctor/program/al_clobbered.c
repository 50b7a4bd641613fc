// al-clobbered: DOS functions 2 and 9 change AL, though no manual says so.
#include "debug/doctor/rule.h"

enum { PRINT_CHARACTER = 0x2102, PRINT_STRING = 0x2109 };

static void instruction(Patient *patient, void *state) {
    (void)state;
    const Origin *origin = &patient->trail->origins[PART_AL];
    if (origin->service != PRINT_CHARACTER && origin->service != PRINT_STRING) {
        return;
    }
    // Saving or exchanging AX does not use it, and an AAA or DAA here is meant for another register's sum.
    const Decoded *reader = patient->instruction;
    const bool replaces_al = (reader->writes & PART_BIT(PART_AL)) != 0;
    const bool is_idle = (reader->traits & TRAIT_COPIES) != 0 || reader->operands[0].kind == DECODED_NONE;
    if ((reader->traits & TRAIT_PUSHES) == 0 && !(replaces_al && is_idle)) {
        patient_warn(patient, "al-clobbered",
                     "this uses AL, but DOS function %u on line %u has overwritten it with %02Xh. Load AL again, or "
                     "keep its value in another register while you print",
                     (uint8_t)origin->service, patient_line(patient, origin->writer), patient->cpu->regs.al);
    }
}

const Rule al_clobbered_rule = {.needs_source = true, .wants = TRAIT_READS_AL, .instruction = instruction};
