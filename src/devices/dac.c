// Two latches in a row, then an ideal converter. A latch that has no port is transparent.
#include "devices/dac.h"

#include "sim/net.h"
#include "sim/ports.h"

enum { PORT, XFER, VREF, BIPOLAR };
enum { PIN_IN, BITS = 8, CODES = 1 << BITS, MID_CODE = CODES / 2 };
enum { REGISTER_INPUT, REGISTER_TRANSFER };

typedef struct Dac {
    uint8_t input;
    uint8_t code;
} Dac;

static bool check(const Part *part, Text *problem) {
    for (uint32_t bit = 0; bit < BITS; bit++) {
        if (part->settings[PORT].present && pin_is_wired(part, PIN_IN + bit)) {
            text_printf(problem, "a dac0832 takes its data from `port` or from `in`, not from both");
            return false;
        }
    }
    return true;
}

static void map_ports(Part *part, PortBus *bus) {
    if (part->settings[PORT].present) {
        port_bus_claim(bus, part, (uint32_t)part->settings[PORT].integer, REGISTER_INPUT, CLAIM_OWN);
    }
    if (part->settings[XFER].present) {
        port_bus_claim(bus, part, (uint32_t)part->settings[XFER].integer, REGISTER_TRANSFER, CLAIM_SHARED);
    }
}

static double volts_of(const Part *part, uint8_t code) {
    const double share =
        part->settings[BIPOLAR].integer != 0 ? (double)(code - MID_CODE) / MID_CODE : (double)code / CODES;
    return part->settings[VREF].real * share;
}

static void transfer(Part *part) {
    Dac *dac = part->state;
    dac->code = dac->input;
    const Signal output = signal_of_volts(volts_of(part, dac->code));
    pin_drive_signal(part, DAC_OUT, &output);
}

static void load(Part *part, uint8_t value) {
    Dac *dac = part->state;
    dac->input = value;
    if (!part->settings[XFER].present) {
        transfer(part);
    }
}

static void write_register(Part *part, uint32_t reg, uint8_t value) {
    if (reg == REGISTER_INPUT) {
        load(part, value);
    } else {
        transfer(part);
    }
}

static void inputs_changed(Part *part) {
    if (!part->settings[PORT].present) {
        load(part, (uint8_t)bus_levels(part, PIN_IN, BITS));
    }
}

static Value get(const Part *part, uint32_t value, uint32_t element, Text *scratch) {
    (void)value;
    (void)element;
    (void)scratch;
    const Dac *dac = part->state;
    return value_of_integer(dac->code);
}

static void summarize(const Part *part, Text *out) {
    const Dac *dac = part->state;
    text_printf(out, "code %02Xh = %.2f V", dac->code, volts_of(part, dac->code));
    if (dac->input != dac->code) {
        text_printf(out, "   %02Xh waits for a transfer", dac->input);
    }
}

static void describe(const Part *part, Text *out) {
    summarize(part, out);
    text_printf(out, "\n%s-buffered, from %.2f V to %.2f V\n", part->settings[XFER].present ? "double" : "single",
                volts_of(part, 0), volts_of(part, UINT8_MAX));
}

static void explain(const Part *part, RegisterAccess access, Text *out) {
    const Dac *dac = part->state;
    if (!access.is_write) {
        text_append_string(out, "it cannot be read");
    } else if (access.reg == REGISTER_TRANSFER) {
        text_printf(out, "transfer %02Xh, output %.2f V", dac->input, volts_of(part, dac->input));
    } else {
        text_printf(out, part->settings[XFER].present ? "hold %.2f V until the transfer" : "output %.2f V",
                    volts_of(part, access.value));
    }
}

static const SettingSpec settings[] = {
    [PORT] = {.name = "port", .maximum = 0xFFFF, .help = "the input latch's port; absent: it follows `in`"},
    [XFER] = {.name = "xfer", .maximum = 0xFFFF, .help = "the second latch's port; absent: single-buffered"},
    [VREF] = {.name = "vref", .kind = SETTING_VOLTS, .fallback = "5V", .help = "full scale"},
    [BIPOLAR] = {.name = "bipolar", .kind = SETTING_CHOICE, .choices = "no|yes", .help = "yes: code 80h is 0 V"},
    {0},
};

static const PinSpec pins[] = {
    {.name = "in", .first = PIN_IN, .count = BITS, .sense = SENSE_EDGES, .help = "the data, where there is no port"},
    {.name = "out", .first = DAC_OUT, .role = PIN_OUTPUT, .analog = true, .help = "vref x code / 256"},
    {0},
};

const PartType dac0832_type = {
    .name = "dac0832",
    .summary = "an 8-bit digital-to-analog converter",
    .settings = settings,
    .pins = pins,
    .values = (const ValueSpec[]){{.name = "code", .help = "the second latch"}, {0}},
    .state_size = sizeof(Dac),
    .check = check,
    .map_ports = map_ports,
    .reset = transfer,
    .write = write_register,
    .inputs_changed = inputs_changed,
    .get = get,
    .describe = describe,
    .summarize = summarize,
    .explain = explain,
};
