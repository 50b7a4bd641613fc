// A logic gate without delay. The fastest wave on its inputs passes through as a wave, at no cost for each edge; any
// slower ones are followed edge by edge.
#include "devices/gate.h"

#include "sim/net.h"

enum { KIND };
enum { INPUT_LIMIT = 32, PIN_IN = 0, PIN_OUT = INPUT_LIMIT };

typedef enum GateKind { GATE_AND, GATE_OR, GATE_NAND, GATE_NOR, GATE_XOR } GateKind;

typedef struct Gate {
    uint32_t followed; // the inputs that sense edges
} Gate;

// Sets of inputs, a bit for each.
typedef struct Inputs {
    uint32_t all;
    uint32_t high;
    uint32_t waves;
    uint32_t fastest_pin; // of the waves
} Inputs;

static bool output_for(GateKind kind, uint32_t high, uint32_t all) {
    switch (kind) {
    case GATE_AND:
        return high == all;
    case GATE_OR:
        return high != 0;
    case GATE_NAND:
        return high != all;
    case GATE_NOR:
        return high == 0;
    case GATE_XOR:
        break;
    }
    bool odd = false;
    for (; high != 0; high &= high - 1) {
        odd = !odd;
    }
    return odd;
}

static Inputs read_inputs(const Part *part) {
    const uint32_t count = bus_width(part, PIN_IN);
    Inputs inputs = {.high = bus_levels(part, PIN_IN, count)};
    double fastest_hertz = 0;
    for (uint32_t input = 0; input < count; input++) {
        const Signal *signal = pin_signal(part, PIN_IN + input);
        inputs.all |= 1U << input;
        if (signal->kind != SIGNAL_WAVE) {
            continue;
        }
        inputs.waves |= 1U << input;
        if (wave_hertz(&signal->wave) >= fastest_hertz) {
            fastest_hertz = wave_hertz(&signal->wave);
            inputs.fastest_pin = input;
        }
    }
    return inputs;
}

// False when a steady input decides the output alone.
static bool waves_matter(GateKind kind, const Inputs *inputs) {
    if (inputs->waves == 0) {
        return false;
    }
    return kind == GATE_XOR || output_for(kind, inputs->high | inputs->waves, inputs->all) !=
                                   output_for(kind, inputs->high & ~inputs->waves, inputs->all);
}

static void follow_edges(Part *part, uint32_t wanted) {
    Gate *gate = part->state;
    uint32_t changed = gate->followed ^ wanted;
    for (uint32_t input = 0; changed != 0; input++, changed >>= 1) {
        if (changed & 1) {
            pin_set_sense(part, PIN_IN + input, (wanted >> input) & 1 ? SENSE_EDGES : SENSE_SIGNAL);
        }
    }
    gate->followed = wanted;
}

static void inputs_changed(Part *part) {
    const GateKind kind = (GateKind)part->settings[KIND].integer;
    const Inputs inputs = read_inputs(part);
    const uint32_t passing = waves_matter(kind, &inputs) ? 1U << inputs.fastest_pin : 0;
    follow_edges(part, passing != 0 ? inputs.waves & ~passing : 0);

    const bool when_high = output_for(kind, inputs.high | passing, inputs.all);
    const bool when_low = output_for(kind, inputs.high & ~passing, inputs.all);
    if (when_high == when_low) {
        pin_drive(part, PIN_OUT, when_high);
        return;
    }
    const Signal wave = signal_of_wave(&pin_signal(part, PIN_IN + inputs.fastest_pin)->wave);
    const Signal output = when_high ? wave : signal_inverted(&wave);
    pin_drive_signal(part, PIN_OUT, &output);
}

static const SettingSpec settings[] = {
    [KIND] = {.name = "kind", .kind = SETTING_CHOICE, .choices = "and|or|nand|nor|xor", .help = "its function"},
    {0},
};

static const PinSpec pins[] = {
    {.name = "in",
     .first = PIN_IN,
     .count = INPUT_LIMIT,
     .elastic = true,
     .minimum = 1,
     .sense = SENSE_SIGNAL,
     .help = "as many as are wired"},
    {.name = "out", .first = PIN_OUT, .role = PIN_OUTPUT, .help = "the result"},
    {0},
};

const PartType gate_type = {
    .name = "gate",
    .summary = "a logic gate",
    .settings = settings,
    .pins = pins,
    .state_size = sizeof(Gate),
    .inputs_changed = inputs_changed,
};
