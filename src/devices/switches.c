// Toggle switches, each of which ties its pin high or low.
#include "devices/switches.h"

#include "sim/net.h"

enum { START_VALUE };
enum { PIN_OUT };

typedef struct Switches {
    uint32_t levels;
} Switches;

uint32_t switches_count(const Part *part) {
    return bus_width(part, PIN_OUT);
}

uint32_t switches_levels(const Part *part) {
    const Switches *switches = part->state;
    return switches->levels;
}

static uint32_t all_switches(const Part *part) {
    return (uint32_t)((UINT64_C(1) << switches_count(part)) - 1);
}

static bool check(const Part *part, Text *problem) {
    if (part->settings[START_VALUE].integer > all_switches(part)) {
        text_printf(problem, "value %s does not fit %u switches", part->settings[START_VALUE].text,
                    switches_count(part));
        return false;
    }
    return true;
}

static void move(Part *part, int64_t levels) {
    Switches *switches = part->state;
    switches->levels = (uint32_t)levels & all_switches(part);
    bus_drive(part, PIN_OUT, switches_count(part), switches->levels, UINT32_MAX);
}

static void reset(Part *part) {
    move(part, part->settings[START_VALUE].integer);
}

static Value get(const Part *part, uint32_t value, uint32_t element, Text *scratch) {
    (void)value;
    (void)element;
    (void)scratch;
    return value_of_integer(switches_levels(part));
}

static void set(Part *part, uint32_t value, uint32_t element, Value to) {
    (void)value;
    (void)element;
    move(part, to.integer);
}

static const SettingSpec settings[] = {
    [START_VALUE] = {.name = "value", .fallback = "0", .maximum = UINT32_MAX, .help = "the levels at start-up"},
    {0},
};

static const PinSpec pins[] = {
    {.name = "out",
     .first = PIN_OUT,
     .count = 32,
     .elastic = true,
     .minimum = 8,
     .role = PIN_OUTPUT,
     .help = "a pin for each switch"},
    {0},
};

static const ValueSpec values[] = {
    [SWITCHES_VALUE] = {.name = "value", .settable = true, .help = "the levels"},
    {0},
};

const PartType switches_type = {
    .name = "switches",
    .summary = "a bank of toggle switches",
    .settings = settings,
    .pins = pins,
    .values = values,
    .state_size = sizeof(Switches),
    .check = check,
    .reset = reset,
    .get = get,
    .set = set,
};
