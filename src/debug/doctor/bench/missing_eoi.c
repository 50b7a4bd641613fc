// [missing-eoi]: a handler has returned, its level is still in service, and a request waits behind it.
#include "debug/doctor/bench/interrupts.h"

#define PATIENCE (100 * TIME_MS)

static uint32_t rank_of(const PicRegisters *chip, uint32_t level) {
    return (level + PIC_LEVELS - 1 - chip->lowest_priority) % PIC_LEVELS;
}

// When the oldest request came that this level holds up; TIME_NEVER if there is none.
static SimTime held_up_since(Controller *controller, const PicRegisters *chip, uint32_t in_service) {
    SimTime since = TIME_NEVER;
    if (chip->special_mask && (chip->imr & level_bit(in_service))) {
        return since;
    }
    for (uint32_t level = 0; level < PIC_LEVELS; level++) {
        const SimTime waiting_since = controller->levels[level].waiting_since;
        if (waiting_since != 0 && !(chip->imr & level_bit(level)) &&
            rank_of(chip, level) >= rank_of(chip, in_service)) {
            since = time_min(since, waiting_since);
        }
    }
    return since;
}

static void warn(Patient *patient, const Controller *controller, uint32_t level) {
    const Part *part = controller_part(patient, controller);
    uint32_t input = 0;
    patient_warn_at(
        patient, controller->levels[level].returned_at, "missing-eoi",
        "the handler has returned without an EOI to the 8259 `%s`, so IR%u is still in service and holds up "
        "its own next request and all of lower priority. Before the IRET, write 20H to port %s%s",
        part->name, level, bench_hex((uint32_t)bench_port_of(part, 0)).text,
        controller_master(part, &input) != NULL ? "; the master needs an EOI too" : "");
}

SimTime missing_eoi_check(Patient *patient, Controller *controller, const PicRegisters *chip) {
    SimTime next = TIME_NEVER;
    for (uint32_t level = 0; level < PIC_LEVELS; level++) {
        if (!(controller->owes_eoi & level_bit(level))) {
            continue;
        }
        const SimTime due = time_add(held_up_since(controller, chip, level), PATIENCE);
        if (bench_now(patient) >= due) {
            controller->owes_eoi &= (uint8_t)~level_bit(level);
            warn(patient, controller, level);
        } else {
            next = time_min(next, due);
        }
    }
    return next;
}
