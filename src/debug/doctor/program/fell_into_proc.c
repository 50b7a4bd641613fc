// fell-into-proc: PROC is only a label, so the code above it runs on into it.
#include "debug/doctor/rule.h"

typedef struct State {
    FarAddress procedure;
    FarAddress from;
    uint16_t sp;
    bool has_fallen;
} State;

// Whether the return leads where the program meant it to: out of a main procedure, or to a label that it pushed.
static bool is_intended(const Patient *patient, const State *state, const AsmSymbol *procedure) {
    const FarAddress target = patient_return_target(patient);
    if (target.offset == 0 && patient->instruction->flow != FLOW_IRET &&
        target.segment == machine_status(patient->machine, patient->computer).place.psp) {
        return !procedure->is_referenced || patient->cpu->regs.sp != state->sp;
    }
    return target.offset != 0 && patient_symbol_at(patient, target, ASM_LABEL) != NULL;
}

static void instruction(Patient *patient, void *own) {
    State *state = own;
    if (patient->trail->calls.count > 0 || patient->trail->calls.forgotten > 0) {
        return;
    }
    if ((patient->instruction->traits & TRAIT_STARTS_PROC) != 0 && patient->trail->has_fallen) {
        *state = (State){patient->at, patient->trail->previous, patient->cpu->regs.sp, true};
    }
    if ((patient->instruction->traits & TRAIT_RETURNS) == 0 || !state->has_fallen) {
        return;
    }
    state->has_fallen = false;
    const AsmSymbol *procedure = patient_symbol_at(patient, state->procedure, ASM_PROCEDURE);
    const AsmSpan *from = patient_span(patient, state->from);
    if (procedure != NULL && from != NULL && from->kind == SPAN_CODE && !is_intended(patient, state, procedure)) {
        patient_warn_at(patient, state->from, "fell-into-proc",
                        "after this line the program ran on into `%s`, which nothing had called, so the return on line "
                        "%u has no caller to go back to. End the program here, or jump past the procedure",
                        procedure->name, patient_line(patient, patient->at));
    }
}

const Rule fell_into_proc_rule = {.state_size = sizeof(State),
                                  .needs_source = true,
                                  .wants = TRAIT_STARTS_PROC | TRAIT_RETURNS,
                                  .instruction = instruction};
