// The run loop: CPUs and events take turns in the order of their times.
#include <string.h>

#include "machine/computer.h"

void machine_request_stop(Machine *machine, MachineStop stop) {
    // A change of key demand stays readable, so any other reason goes before it. An exit goes before all.
    if (!machine->stop_requested || machine->stop == MACHINE_KEYS_CHANGED || stop == MACHINE_EXITED) {
        machine->stop_requested = true;
        machine->stop = stop;
    }
}

void machine_pause(Machine *machine) {
    machine_request_stop(machine, MACHINE_OBSERVED);
    if (machine->running != NULL) {
        cpu_pull_deadline(machine->running->cpu, 0);
    }
}

// The computer that is awake and furthest behind, or NULL.
static Computer *next_to_run(Machine *machine) {
    Computer *next = NULL;
    for (uint8_t i = 0; i < machine->computer_count; i++) {
        Computer *computer = &machine->computers[i];
        if (!computer->state->asleep && (next == NULL || computer->cpu_state->cycles < next->cpu_state->cycles)) {
            next = computer;
        }
    }
    return next;
}

// Two CPUs start their instructions strictly in order of time, `a` first in a tie, whatever slices the run is cut into.
static uint64_t turn_deadline(const Machine *machine, const Computer *computer) {
    const uint64_t deadline = frequency_tick_from(machine->clock, machine->deadline);
    const Computer *other = &machine->computers[1 - computer->index];
    if (machine->computer_count == 1 || other->state->asleep) {
        return deadline;
    }
    const uint64_t others_turn = other->cpu_state->cycles + (computer->index == 0);
    return others_turn < deadline ? others_turn : deadline;
}

// With no timer chip, the BIOS counts its ticks from an event. It must not count them in a program's code.
static void advance_sparing_programs(Machine *machine, SimTime to) {
    uint8_t kept[MACHINE_MAX_COMPUTERS][BIOS_DATA_SIZE];
    bool spared[MACHINE_MAX_COMPUTERS] = {false};
    for (uint8_t i = 0; i < machine->computer_count; i++) {
        spared[i] = machine->computers[i].state->place.covers_bios_data;
        if (spared[i]) {
            memcpy(kept[i], machine->computers[i].memory.bytes + BIOS_DATA, BIOS_DATA_SIZE);
        }
    }
    sim_advance(machine->sim, to);
    for (size_t i = 0; i < COUNT_OF(spared); i++) {
        if (spared[i]) {
            memory_put_bytes(&machine->computers[i].memory, 0, BIOS_DATA, kept[i], BIOS_DATA_SIZE);
        }
    }
}

// One instant at a time, since an event may rouse a computer that is then the furthest behind. The key demand is looked
// at only after events and services, so that the moment of a stop does not depend on the slices.
static void fire_next_events(Machine *machine) {
    advance_sparing_programs(machine, sim_next_event_time(machine->sim));
    for (uint8_t i = 0; i < machine->computer_count; i++) {
        computer_check_key_demand(&machine->computers[i]);
    }
}

// The debugger may have changed what a sleeping CPU waits for: let each look again.
static void stir_sleepers(Machine *machine) {
    const uint64_t now = frequency_tick_from(machine->clock, sim_now(machine->sim));
    for (uint8_t i = 0; i < machine->computer_count; i++) {
        Computer *computer = &machine->computers[i];
        if (computer->state->asleep && !computer->cpu_state->halted) {
            computer->state->asleep = false;
            computer->cpu_state->cycles = computer->cpu_state->cycles > now ? computer->cpu_state->cycles : now;
        }
    }
}

MachineStop machine_run(Machine *machine, SimTime until) {
    Sim *sim = machine->sim;
    until = time_min(until, machine->state->epoch + TIME_LIMIT);
    machine->stop_requested = false;
    stir_sleepers(machine);
    while (!machine->state->faulted) {
        Computer *computer = next_to_run(machine);
        const SimTime idle_until = machine->stop_requested ? sim_now(sim) : until;
        const SimTime reached =
            computer != NULL ? frequency_tick_time(machine->clock, computer->cpu_state->cycles) : idle_until;
        if (sim_next_event_time(sim) <= reached) {
            fire_next_events(machine);
            continue;
        }
        sim_advance(sim, reached);
        if (machine->stop_requested) {
            return machine->stop;
        }
        if (reached >= machine->state->epoch + TIME_LIMIT) {
            sim_report(sim, SEVERITY_ERROR, "limit", "the run has reached the limit of 30 days of machine time");
        } else if (computer == NULL || reached >= until) {
            return MACHINE_TIME_REACHED;
        } else {
            machine->deadline = time_min(until, sim_next_event_time(sim));
            computer_run(computer, turn_deadline(machine, computer));
        }
    }
    return MACHINE_FAULT;
}

void machine_input(Machine *machine, const Input *input) {
    Part *part = sim_part(machine->sim, input->part);
    Computer *computer = &machine->computers[part->computer];
    const uint8_t *text = (const uint8_t *)input->value.text;
    switch (input->kind) {
    case INPUT_KEY:
        part->type->press(part, input->index, input->value.integer != 0);
        break;
    case INPUT_SET:
        part->type->set(part, input->index, input->element, input->value);
        break;
    case INPUT_SEND:
        tape_append(part->inbox, text, input->value.length);
        part->type->inbox_filled(part);
        break;
    case INPUT_TYPE:
        bios_type(computer->bios, text, input->value.length);
        break;
    case INPUT_REGISTER:
        computer_set_register(computer, input->index, input->element, (uint32_t)input->value.integer);
        return;
    case INPUT_MEMORY:
        memory_put_bytes(&computer->memory, (uint16_t)input->index, (uint16_t)input->element, text,
                         input->value.length);
        sim_settle(machine->sim);
        return;
    }
    sim_settle(machine->sim);
    if (part == computer->wiring.keyboard || part == computer->wiring.mouse) {
        bios_input_arrived(computer->bios);
        sim_settle(machine->sim);
        computer->state->key_demand = bios_key_demand(computer->bios);
    }
}
