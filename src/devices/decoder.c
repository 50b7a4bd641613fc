// The chosen output is `enable` inverted, so a wave passes through at no cost for each edge.
#include "devices/decoder.h"

#include "sim/net.h"

enum { INPUTS = 3, OUTPUTS = 1 << INPUTS };
enum { PIN_IN = 0, PIN_ENABLE = INPUTS, PIN_OUT };

static void reset(Part *part) {
    bus_drive(part, PIN_OUT, OUTPUTS, UINT8_MAX, UINT8_MAX);
}

static void inputs_changed(Part *part) {
    const Signal idle = signal_of_level(true);
    const Signal active = signal_inverted(pin_signal(part, PIN_ENABLE));
    const uint32_t chosen = bus_levels(part, PIN_IN, INPUTS);
    for (uint32_t output = 0; output < OUTPUTS; output++) {
        pin_drive_signal(part, PIN_OUT + output, output == chosen ? &active : &idle);
    }
    for (uint32_t input = 0; input < INPUTS; input++) {
        pin_set_sense(part, PIN_IN + input, active.kind == SIGNAL_HIGH ? SENSE_NOTHING : SENSE_EDGES);
    }
}

static const PinSpec pins[] = {
    {.name = "in", .first = PIN_IN, .count = INPUTS, .sense = SENSE_EDGES, .help = "the chosen output's number"},
    {.name = "enable", .first = PIN_ENABLE, .sense = SENSE_SIGNAL, .help = "low: no output is chosen"},
    {.name = "out", .first = PIN_OUT, .count = OUTPUTS, .role = PIN_OUTPUT, .help = "the chosen one is low"},
    {0},
};

const PartType decoder_type = {
    .name = "decoder",
    .summary = "a 3-to-8 decoder (74LS138)",
    .pins = pins,
    .reset = reset,
    .inputs_changed = inputs_changed,
};
