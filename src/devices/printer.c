// A Centronics printer without a buffer: a strobe that comes while it is busy is lost.
//
//   strobe  ---__-------------------
//   busy    ___-------------________   1 / rate
//   ack     ----------------__------   5 us
#include "devices/printer.h"

#include "sim/net.h"

enum { RATE, LATCH_RISING };
enum { PIN_DATA = 0, PIN_STROBE = 8, PIN_ACK, PIN_BUSY };
enum { EVENT_PRINTED, EVENT_ACK_ENDS, EVENT_COUNT };

#define ACK_WIDTH (5 * TIME_US)

typedef struct Printer {
    bool strobe;
    bool busy;
} Printer;

static SimTime character_time(const Part *part) {
    return frequency_tick_time(part->settings[RATE].frequency, 1);
}

static bool check(const Part *part, Text *problem) {
    if (part->settings[RATE].frequency.ticks == 0) {
        text_append_string(problem, "rate must be above 0");
        return false;
    }
    return true;
}

static void set_busy(Part *part, bool busy) {
    Printer *printer = part->state;
    printer->busy = busy;
    pin_drive(part, PIN_BUSY, busy);
}

static void reset(Part *part) {
    set_busy(part, false);
    pin_drive(part, PIN_ACK, true);
}

static void inputs_changed(Part *part) {
    Printer *printer = part->state;
    const Edge latching = part->settings[LATCH_RISING].integer != 0 ? EDGE_RISE : EDGE_FALL;
    if (pin_edge(part, PIN_STROBE, &printer->strobe) != latching || printer->busy) {
        return;
    }
    const uint8_t byte = (uint8_t)bus_levels(part, PIN_DATA, 8);
    if (byte != 0) {
        tape_append(part->outbox, &byte, 1);
    }
    set_busy(part, true);
    part_schedule(part, EVENT_PRINTED, time_add(part_now(part), character_time(part)));
}

static void on_event(Part *part, uint32_t event) {
    pin_drive(part, PIN_ACK, event == EVENT_ACK_ENDS);
    if (event == EVENT_PRINTED) {
        set_busy(part, false);
        // However fast it prints, each character has a pulse of its own.
        part_schedule(part, EVENT_ACK_ENDS, time_add(part_now(part), time_min(ACK_WIDTH, character_time(part) / 2)));
    }
}

static Value get(const Part *part, uint32_t value, uint32_t element, Text *scratch) {
    (void)value;
    (void)element;
    (void)scratch;
    return value_of_text(tape_bytes(part->outbox), tape_length(part->outbox));
}

static const SettingSpec settings[] = {
    [RATE] = {.name = "rate", .kind = SETTING_FREQUENCY, .fallback = "1000Hz", .help = "characters a second"},
    [LATCH_RISING] = {.name = "latch",
                      .kind = SETTING_CHOICE,
                      .choices = "falling|rising",
                      .help = "the strobe's edge that takes the data"},
    {0},
};

static const PinSpec pins[] = {
    {.name = "data", .first = PIN_DATA, .count = 8, .help = "the character"},
    {.name = "strobe", .first = PIN_STROBE, .sense = SENSE_EDGES, .help = "a low pulse prints the character"},
    {.name = "ack", .first = PIN_ACK, .role = PIN_OUTPUT, .help = "pulses low when it is printed"},
    {.name = "busy", .first = PIN_BUSY, .role = PIN_OUTPUT, .help = "high while it prints"},
    {0},
};

const PartType printer_type = {
    .name = "printer",
    .summary = "a Centronics printer",
    .settings = settings,
    .pins = pins,
    .values = (const ValueSpec[]){{.name = "text", .kind = VALUE_TEXT, .help = "what it has printed"}, {0}},
    .state_size = sizeof(Printer),
    .event_count = EVENT_COUNT,
    .check = check,
    .reset = reset,
    .inputs_changed = inputs_changed,
    .event = on_event,
    .get = get,
};
