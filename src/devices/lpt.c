// The IBM printer adapter: a data latch, a status port and a control latch. The pins are those of its connector, and
// it has no input mode.
#include "devices/lpt.h"

#include "devices/wording.h"
#include "sim/net.h"

enum { REG_DATA, REG_STATUS, REG_CONTROL, REG_COUNT };

// The control pins and the status pins are each in the order of their bits.
enum {
    PIN_DATA = 0,
    PIN_STROBE = 8,
    PIN_AUTOFEED,
    PIN_INIT,
    PIN_SELECT_IN,
    PIN_ERROR,
    PIN_SELECT,
    PIN_PAPER_END,
    PIN_ACK,
    PIN_BUSY,
    PIN_INT,
};

enum {
    STATUS_UNUSED = 0x07,
    STATUS_NO_ERROR = 0x08,
    STATUS_SELECTED = 0x10,
    STATUS_PAPER_END = 0x20,
    STATUS_NO_ACK = 0x40,
    STATUS_NOT_BUSY = 0x80,
};

enum { CONTROL_PINS = 4, CONTROL_INVERTED = 0x0B, CONTROL_INTERRUPT = 0x10, CONTROL_UNUSED = 0xE0 };

typedef struct Lpt {
    uint8_t control;
    bool ack;
} Lpt;

// These two inputs rest low, so that a port with nothing on it looks ready.
static bool is_driven_high(const Part *part, uint32_t pin) {
    return pin_signal(part, pin)->kind != SIGNAL_OPEN && pin_level(part, pin);
}

static uint8_t status(const Part *part) {
    return (uint8_t)(STATUS_UNUSED | (pin_level(part, PIN_ERROR) ? STATUS_NO_ERROR : 0) |
                     (pin_level(part, PIN_SELECT) ? STATUS_SELECTED : 0) |
                     (is_driven_high(part, PIN_PAPER_END) ? STATUS_PAPER_END : 0) |
                     (pin_level(part, PIN_ACK) ? STATUS_NO_ACK : 0) |
                     (is_driven_high(part, PIN_BUSY) ? 0 : STATUS_NOT_BUSY));
}

static uint8_t read_register(Part *part, uint32_t reg) {
    const Lpt *lpt = part->state;
    switch (reg) {
    case REG_DATA:
        return (uint8_t)bus_levels(part, PIN_DATA, 8);
    case REG_STATUS:
        return status(part);
    default:
        return (uint8_t)(CONTROL_UNUSED | (lpt->control & CONTROL_INTERRUPT) |
                         (bus_levels(part, PIN_STROBE, CONTROL_PINS) ^ CONTROL_INVERTED));
    }
}

static void write_register(Part *part, uint32_t reg, uint8_t value) {
    Lpt *lpt = part->state;
    if (reg == REG_DATA) {
        bus_drive(part, PIN_DATA, 8, value, UINT8_MAX);
    } else if (reg == REG_CONTROL) {
        lpt->control = value;
        bus_drive(part, PIN_STROBE, CONTROL_PINS, value ^ (uint32_t)CONTROL_INVERTED, UINT8_MAX);
        if (!(value & CONTROL_INTERRUPT)) {
            pin_drive_kind(part, PIN_INT, SIGNAL_PULL_LOW);
        }
    }
}

static void reset(Part *part) {
    write_register(part, REG_DATA, 0);
    write_register(part, REG_CONTROL, 0);
}

// `int` takes each edge of `ack`, so it rises when a character has been printed, and not when it is enabled.
static void inputs_changed(Part *part) {
    Lpt *lpt = part->state;
    if (pin_edge(part, PIN_ACK, &lpt->ack) != EDGE_NONE && (lpt->control & CONTROL_INTERRUPT)) {
        pin_drive(part, PIN_INT, lpt->ack);
    }
}

static void explain(const Part *part, RegisterAccess access, Text *out) {
    static const char *const controls[8] = {"strobe", "auto feed", "initialise", "select", "interrupt enable"};
    static const char *const states[8] = {[3] = "error", "selected", "out of paper", "acknowledge", "busy"};
    if (access.reg == REG_STATUS && !access.is_write) {
        text_append_string(out, "read the status: ");
        wording_bits(status(part) ^ (STATUS_NO_ERROR | STATUS_NO_ACK | STATUS_NOT_BUSY), states, "not selected", out);
    } else if (!access.is_write) {
        text_printf(out, "read back the %s", access.reg == REG_DATA ? "data" : "control lines");
    } else if (access.reg == REG_DATA) {
        text_append_string(out, "data: ");
        wording_character(access.value, out);
    } else if (access.reg == REG_CONTROL) {
        text_append_string(out, "control: ");
        wording_bits(access.value ^ (1U << (PIN_INIT - PIN_STROBE)), controls, "all off",
                     out); // INIT acts when it is 0
    } else {
        text_append_string(out, "ignored: a status is only read");
    }
}

static const PinSpec pins[] = {
    {.name = "data", .first = PIN_DATA, .count = 8, .role = PIN_OUTPUT, .help = "the data register"},
    {.name = "strobe", .first = PIN_STROBE, .role = PIN_OUTPUT, .help = "control bit 0, inverted"},
    {.name = "autofeed", .first = PIN_AUTOFEED, .role = PIN_OUTPUT, .help = "control bit 1, inverted"},
    {.name = "init", .first = PIN_INIT, .role = PIN_OUTPUT, .help = "control bit 2"},
    {.name = "select_in", .first = PIN_SELECT_IN, .role = PIN_OUTPUT, .help = "control bit 3, inverted"},
    {.name = "error", .first = PIN_ERROR, .help = "status bit 3"},
    {.name = "select", .first = PIN_SELECT, .help = "status bit 4"},
    {.name = "paper_end", .first = PIN_PAPER_END, .help = "status bit 5; low if open"},
    {.name = "ack", .first = PIN_ACK, .sense = SENSE_EDGES, .help = "status bit 6"},
    {.name = "busy", .first = PIN_BUSY, .help = "status bit 7, inverted; low if open"},
    {.name = "int", .first = PIN_INT, .role = PIN_OUTPUT, .help = "rises with ack while control bit 4 is set"},
    {0},
};

const PartType lpt_type = {
    .name = "lpt",
    .summary = "the PC's parallel port",
    .settings = (const SettingSpec[]){SETTING_PORT(false), SETTING_STRIDE, {0}},
    .pins = pins,
    .state_size = sizeof(Lpt),
    .register_count = REG_COUNT,
    .reset = reset,
    .read = read_register,
    .write = write_register,
    .explain = explain,
    .inputs_changed = inputs_changed,
};
