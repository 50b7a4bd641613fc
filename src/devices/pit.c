// The timer on the bench: pit_counter.c counts, and this file turns time into pulses and OUT into signals.
//
// A wave on CLK is followed by arithmetic. While OUT repeats itself it is driven as a wave, and needs no events;
// otherwise one event waits for its next change. Where CLK and GATE change at one instant, CLK is first.
#include "devices/pit.h"

#include "devices/pit_inside.h"
#include "sim/net.h"

enum { VALUE_MODE, VALUE_COUNT, VALUE_RELOAD };

typedef struct Channel {
    PitCounter counter;
    Signal clock;
    SimTime counted_to; // the counter has had the edges of `clock` up to and at this time
} Channel;

typedef struct Pit {
    Channel channels[PIT_COUNTERS];
} Pit;

static Channel *channel_of(const Part *part, uint32_t index) {
    Pit *pit = part->state;
    return &pit->channels[index];
}

static void catch_up(Channel *channel, SimTime time) {
    if (time <= channel->counted_to) {
        return;
    }
    if (channel->clock.kind == SIGNAL_WAVE) {
        const Wave *wave = &channel->clock.wave;
        PitCounter *counter = &channel->counter;
        uint64_t falls = wave_falls(wave, time) - wave_falls(wave, channel->counted_to);
        if (falls > 0 && counter->clk) {
            pit_counter_set_clk(counter, false);
            falls--;
        }
        pit_counter_pulse(counter, falls);
        pit_counter_set_clk(counter, wave_level(wave, time));
    }
    channel->counted_to = time;
}

static bool rises_at(const Signal *signal, SimTime time) {
    return signal->kind == SIGNAL_WAVE && time > signal->wave.origin && wave_level(&signal->wave, time) &&
           !wave_level(&signal->wave, time - 1);
}

// The new signal rules from this instant, so a wave that stops after whole periods gives no pulse of no width.
static void replace_clock(Channel *channel, const Signal *clock, SimTime now) {
    if (now > 0) {
        catch_up(channel, now - 1);
    }
    const bool level = signal_level(clock, now);
    if (!level && rises_at(&channel->clock, now)) {
        channel->counter.clk = false;
    }
    pit_counter_set_clk(&channel->counter, level);
    channel->clock = *clock;
    channel->counted_to = now;
}

static void drive_out(Part *part, uint32_t index) {
    const Channel *channel = channel_of(part, index);
    SimTime next = TIME_NEVER;
    Signal out = signal_of_level(channel->counter.out);
    if (channel->clock.kind == SIGNAL_WAVE) {
        const Wave *clock = &channel->clock.wave;
        const uint64_t falls = wave_falls(clock, part_now(part));
        const uint32_t until_change = pit_counter_next_change(&channel->counter);
        PitCycle cycle;
        Wave divided;
        if (pit_counter_cycle(&channel->counter, &cycle) &&
            wave_divided(clock, falls + cycle.until_rise, cycle.period, cycle.high, &divided)) {
            out = signal_of_wave(&divided);
        } else if (until_change > 0) {
            next = wave_fall_time(clock, falls + until_change);
        }
    }
    pin_drive_signal(part, PIT_PIN_OUT + index, &out);
    part_schedule(part, index, next);
}

// Brings a counter up to now, with what its pins carry.
static PitCounter *synchronise(Part *part, uint32_t index) {
    Channel *channel = channel_of(part, index);
    const Signal *clock = pin_signal(part, PIT_PIN_CLK + index);
    if (signal_equals(clock, &channel->clock)) {
        catch_up(channel, part_now(part));
    } else {
        replace_clock(channel, clock, part_now(part));
    }
    pit_counter_set_gate(&channel->counter, pin_level(part, PIT_PIN_GATE + index));
    return &channel->counter;
}

static void pit_event(Part *part, uint32_t index) {
    synchronise(part, index);
    drive_out(part, index);
}

static void pit_inputs_changed(Part *part) {
    for (uint32_t index = 0; index < PIT_COUNTERS; index++) {
        const Channel *channel = channel_of(part, index);
        if (!signal_equals(pin_signal(part, PIT_PIN_CLK + index), &channel->clock) ||
            pin_level(part, PIT_PIN_GATE + index) != channel->counter.gate) {
            pit_event(part, index);
        }
    }
}

static void read_back(Part *part, uint8_t command) {
    for (uint32_t index = 0; index < PIT_COUNTERS; index++) {
        if ((command & (READ_BACK_COUNTER_0 << index)) == 0) {
            continue;
        }
        PitCounter *counter = synchronise(part, index);
        if ((command & READ_BACK_NO_COUNT) == 0) {
            pit_counter_latch_count(counter);
        }
        if ((command & READ_BACK_NO_STATUS) == 0) {
            pit_counter_latch_status(counter);
        }
    }
}

static void pit_write(Part *part, uint32_t reg, uint8_t value) {
    const uint32_t index = reg == PIT_REG_CONTROL ? (uint32_t)value >> SELECT_SHIFT : reg;
    if (index == SELECT_READ_BACK) {
        if (part->type == &pit8254_type) {
            read_back(part, value);
        }
        return;
    }
    PitCounter *counter = synchronise(part, index);
    if (reg == PIT_REG_CONTROL) {
        pit_counter_control(counter, value);
    } else {
        pit_counter_write(counter, value);
    }
    // Without a count GATE does nothing, so a wave on it need not cost events.
    pin_set_sense(part, PIT_PIN_GATE + index, counter->armed ? SENSE_EDGES : SENSE_SIGNAL);
    drive_out(part, index);
}

static uint8_t pit_read(Part *part, uint32_t reg) {
    return reg == PIT_REG_CONTROL ? FLOATING_BUS : pit_counter_read(synchronise(part, reg));
}

static void pit_reset(Part *part) {
    for (uint32_t index = 0; index < PIT_COUNTERS; index++) {
        Channel *channel = channel_of(part, index);
        pit_counter_reset(&channel->counter, part->type == &pit8253_type);
        channel->counter.clk = signal_level(&channel->clock, part_now(part));
        drive_out(part, index);
    }
}

PitCounter pit_peek(const Part *part, uint32_t index) {
    Channel copy = *channel_of(part, index);
    catch_up(&copy, part_now(part));
    pit_counter_set_gate(&copy.counter, pin_level(part, PIT_PIN_GATE + index));
    return copy.counter;
}

static Value pit_get(const Part *part, uint32_t value, uint32_t element, Text *scratch) {
    (void)scratch;
    const PitCounter counter = pit_peek(part, element);
    switch (value) {
    case VALUE_MODE:
        return value_of_integer(counter.mode);
    case VALUE_COUNT:
        return value_of_integer(counter.ce);
    default:
        return value_of_integer(pit_counter_reload(&counter));
    }
}

static const SettingSpec settings[] = {SETTING_PORT(true), SETTING_STRIDE, {0}};

static const PinSpec pins[] = {
    {.name = "clk", .first = PIT_PIN_CLK, .count = PIT_COUNTERS, .sense = SENSE_SIGNAL, .help = "counts as it falls"},
    {.name = "gate", .first = PIT_PIN_GATE, .count = PIT_COUNTERS, .sense = SENSE_SIGNAL, .help = "enables, triggers"},
    {.name = "out", .first = PIT_PIN_OUT, .count = PIT_COUNTERS, .role = PIN_OUTPUT, .help = "the counter's output"},
    {0},
};

static const ValueSpec values[] = {
    [VALUE_MODE] = {.name = "mode", .count = PIT_COUNTERS, .help = "0 to 5"},
    [VALUE_COUNT] = {.name = "count", .count = PIT_COUNTERS, .help = "the counting element"},
    [VALUE_RELOAD] = {.name = "reload", .count = PIT_COUNTERS, .help = "the last count written, in clocks"},
    {0},
};

#define PIT_TYPE(type_name, type_summary)                                                                              \
    {                                                                                                                  \
        .name = (type_name), .summary = (type_summary), .settings = settings, .pins = pins, .values = values,          \
        .state_size = sizeof(Pit), .event_count = PIT_COUNTERS, .register_count = PIT_REG_CONTROL + 1,                 \
        .reset = pit_reset, .read = pit_read, .write = pit_write, .inputs_changed = pit_inputs_changed,                \
        .event = pit_event, .get = pit_get, .describe = pit_describe, .summarize = pit_summarize,                      \
        .explain = pit_explain,                                                                                        \
    }

const PartType pit8253_type = PIT_TYPE("8253", "programmable interval timer");
const PartType pit8254_type = PIT_TYPE("8254", "programmable interval timer with read-back");
