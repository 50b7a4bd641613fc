#include "devices/builtin.h"

static void inverter_inputs_changed(Part *part) {
    const Signal inverted = signal_inverted(pin_signal(part, INVERTER_IN));
    pin_drive_signal(part, INVERTER_OUT, &inverted);
}

static const PinSpec inverter_pins[] = {
    {.name = "in", .first = INVERTER_IN, .role = PIN_INPUT, .sense = SENSE_SIGNAL},
    {.name = "out", .first = INVERTER_OUT, .role = PIN_OUTPUT},
    {0},
};

const PartType inverter_type = {.name = "inverter", .pins = inverter_pins, .inputs_changed = inverter_inputs_changed};

static const PinSpec constant_pins[] = {{.name = "out", .role = PIN_OUTPUT}, {0}};

const PartType constant_type = {.name = "constant", .pins = constant_pins};
