// [bad-service]: INT 21h with no function number in AH, or with one that DOS does not have.
#include "debug/doctor/bench/bench.h"

enum { LAST_FUNCTION = 0x6C, LONG_NAMES = 0x71, LAST_OF_WINDOWS_95 = 0x73 };

static bool is_undefined(uint8_t function) {
    // Those below the last are relics of CP/M, or were never used. Programs ask whether Windows 95's are there.
    return function == 0x18 || function == 0x1D || function == 0x1E || function == 0x20 || function == 0x61 ||
           function == 0x6B || (function > LAST_FUNCTION && (function < LONG_NAMES || function > LAST_OF_WINDOWS_95));
}

// As after MOV AX,@DATA and MOV DS,AX.
static bool has_only_carried_a_segment(Patient *patient) {
    const FarAddress writer = patient->trail->origins[PART_AH].writer;
    const Decoded load = *patient_decode(patient, writer);
    const Decoded *next = patient_decode(patient, address_plus(writer, load.length));
    return (load.traits & TRAIT_COPIES) != 0 && load.writes == PARTS_AX && (next->traits & TRAIT_COPIES) != 0 &&
           (next->reads & PARTS_AX) == PARTS_AX &&
           (next->writes & (PART_BIT(PART_DS) | PART_BIT(PART_ES) | PART_BIT(PART_SS))) != 0;
}

static void instruction(Patient *patient, void *state) {
    (void)state;
    if (patient->instruction->operands[0].number != INT_DOS || !bench_is_firmware(bench_vector(patient, INT_DOS))) {
        return;
    }
    const uint8_t function = patient->cpu->regs.ah;
    const bool is_unwritten = patient_is_unwritten(patient, PART_AH);
    if (is_unwritten || has_only_carried_a_segment(patient)) {
        patient_warn(patient, "bad-service",
                     "INT 21H runs the function whose number is in AH, but %s, so DOS runs function %s%s. Load AH "
                     "first, as in `MOV AH,09H`",
                     is_unwritten ? "AH was never loaded" : "AH still holds half of a segment address",
                     bench_hex(function).text, function == DOS_EXIT_OLD ? ", which ends the program" : "");
    }
}

static void interrupt_entered(Patient *patient, void *state, uint8_t vector, InterruptCause cause) {
    (void)state;
    const uint8_t function = patient->cpu->regs.ah;
    if (vector == INT_DOS && cause == INTERRUPT_SOFTWARE && is_undefined(function) &&
        bench_is_firmware(bench_next_instruction(patient))) {
        patient_warn(patient, "bad-service",
                     "INT 21H is called with AH = %s, which is no function of DOS. Load the function's number into AH "
                     "just before the INT, after anything that changes AX",
                     bench_hex(function).text);
    }
}

const Rule bad_service_rule = {.wants = TRAIT_INT, .instruction = instruction, .interrupt_entered = interrupt_entered};
