#include "machine/cpu_pins.h"

#include "machine/computer.h"

typedef struct CpuPins {
    bool nmi;
} CpuPins;

static void cpu_pins_reset(Part *part) {
    pin_drive_kind(part, CPU_PIN_INTR, SIGNAL_PULL_LOW);
    pin_drive_kind(part, CPU_PIN_NMI, SIGNAL_PULL_LOW);
}

static void cpu_pins_changed(Part *part) {
    CpuPins *levels = part->state;
    computer_set_interrupt_pins(part->owner, pin_level(part, CPU_PIN_INTR),
                                pin_edge(part, CPU_PIN_NMI, &levels->nmi) == EDGE_RISE);
}

static const PinSpec pins[] = {
    {.name = "intr", .first = CPU_PIN_INTR, .role = PIN_INPUT, .sense = SENSE_EDGES, .help = "interrupt request"},
    {.name = "nmi", .first = CPU_PIN_NMI, .role = PIN_INPUT, .sense = SENSE_EDGES, .help = "a rise is interrupt 2"},
    {0},
};

const PartType cpu_pins_type = {
    .name = "cpu",
    .summary = "the processor's interrupt inputs",
    .pins = pins,
    .state_size = sizeof(CpuPins),
    .reset = cpu_pins_reset,
    .inputs_changed = cpu_pins_changed,
};
