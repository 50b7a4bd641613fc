#include "devices/clock.h"

#include <math.h>

#include "sim/net.h"
#include "sim/quantity.h"

enum { FREQUENCY };
enum { PIN_OUT };
enum { VALUE_FREQUENCY, VALUE_LEVEL };
enum { MICROHERTZ_IN_HERTZ = 1000000 };

typedef struct Clock {
    Frequency frequency;
} Clock;

static void rest(Part *part, bool level) {
    *(Clock *)part->state = (Clock){0};
    pin_drive(part, PIN_OUT, level);
}

// The first period starts now, with its high half.
static void run(Part *part, Frequency frequency) {
    if (frequency.ticks == 0) {
        rest(part, false);
        return;
    }
    *(Clock *)part->state = (Clock){.frequency = frequency};
    const Wave wave = wave_square(frequency, part_now(part));
    const Signal signal = signal_of_wave(&wave);
    pin_drive_signal(part, PIN_OUT, &signal);
}

static void reset(Part *part) {
    run(part, part->settings[FREQUENCY].frequency);
}

// To the nearest microhertz, and within what a board file may ask for.
static Frequency nearest_frequency(double hertz) {
    const double microhertz = hertz > 0 ? round(fmin(hertz, (double)FREQUENCY_LIMIT_HERTZ) * MICROHERTZ_IN_HERTZ) : 0;
    return microhertz > 0 ? frequency_of((uint64_t)microhertz, MICROHERTZ_IN_HERTZ) : (Frequency){0};
}

static Value get(const Part *part, uint32_t value, uint32_t element, Text *scratch) {
    (void)element;
    (void)scratch;
    const Clock *clock = part->state;
    return value == VALUE_LEVEL ? value_of_integer(pin_level(part, PIN_OUT))
                                : value_of_real(frequency_hertz(clock->frequency));
}

static void set(Part *part, uint32_t value, uint32_t element, Value to) {
    (void)element;
    const Clock *clock = part->state;
    if (value == VALUE_LEVEL) {
        rest(part, to.integer != 0);
    } else if (clock->frequency.ticks == 0 || to.real != frequency_hertz(clock->frequency)) {
        run(part, nearest_frequency(to.real));
    }
}

static const SettingSpec settings[] = {
    [FREQUENCY] = {.name = "frequency", .kind = SETTING_FREQUENCY, .fallback = "0", .help = "0: it rests low"},
    {0},
};

static const ValueSpec values[] = {
    [VALUE_FREQUENCY] = {.name = "frequency", .kind = VALUE_REAL, .settable = true, .help = "0 while it stands"},
    [VALUE_LEVEL] = {.name = "level", .settable = true, .help = "setting it stops the wave at that level"},
    {0},
};

const PartType clock_type = {
    .name = "clock",
    .summary = "a clock generator",
    .settings = settings,
    .pins = (const PinSpec[]){{.name = "out", .first = PIN_OUT, .role = PIN_OUTPUT, .help = "a square wave"}, {0}},
    .values = values,
    .state_size = sizeof(Clock),
    .reset = reset,
    .get = get,
    .set = set,
};
