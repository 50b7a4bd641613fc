// Between a loaded program's source and its memory.
#include "machine/computer.h"

const Assembly *machine_assembly(const Machine *machine, uint8_t which) {
    const Computer *computer = &machine->computers[which];
    return computer->state->loaded ? computer->loads.items[computer->state->load].assembly : NULL;
}

FarAddress machine_address_of(const Machine *machine, uint8_t which, AsmAddress address) {
    const Placement *place = &machine->computers[which].state->place;
    if (address.absolute) {
        return (FarAddress){address.frame, address.offset};
    }
    return (FarAddress){(uint16_t)(place->dos.image_segment + address.frame),
                        (uint16_t)(address.offset + place->offset_shift)};
}

const AsmSpan *machine_span_at(const Machine *machine, uint8_t which, uint32_t address) {
    const Assembly *assembly = machine_assembly(machine, which);
    if (assembly == NULL) {
        return NULL;
    }
    const AsmAddress first = {.frame = (uint16_t)(assembly->first_byte >> 16 << 12),
                              .offset = (uint16_t)assembly->first_byte};
    const uint32_t distance = (address - far_linear(machine_address_of(machine, which, first))) & MEMORY_MASK;
    return assembly_span_at(assembly, assembly->first_byte + distance);
}

Place computer_source_place(const Computer *computer) {
    const CpuState *cpu = computer->cpu_state;
    FarAddress at = {cpu->instruction_cs, cpu->instruction_ip};
    if (in_rom(at.segment, at.offset) && computer->state->has_caller) {
        at = computer->state->caller;
    }
    const AsmSpan *span = machine_span_at(computer->machine, computer->index, far_linear(at));
    if (span == NULL) {
        return (Place){0};
    }
    return sources_place(machine_assembly(computer->machine, computer->index)->sources, span->origin);
}
