#include "debug/measure_meter.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "debug/measure_trace.h"

// A sine's samples are rounded, so that each period repeats the same values.
#define STEPS_PER_VOLT 1e6

struct Meter {
    Reading reading;
    Trace trace;
    // Of pins: what they have carried since `followed_to`, the last moment that the trace has.
    Signal signals[READING_MAX_PINS];
    SimTime followed_to;
    bool is_stale; // a net has changed in the settle under way
    Text scratch;
    Text last_text;
};

static void net_changed(void *context, const Signal *signal) {
    (void)signal;
    ((Meter *)context)->is_stale = true;
}

Meter *meter_create(const Reading *reading) {
    Meter *meter = alloc_zeroed(1, sizeof *meter);
    meter->reading = *reading;
    for (uint32_t bit = 0; bit < reading->count; bit++) {
        pin_add_probe(reading->part, reading_pin(reading, bit), net_changed, meter);
    }
    meter_restart(meter);
    return meter;
}

void meter_destroy(Meter *meter) {
    sim_remove_probes(meter->reading.part->sim, meter);
    trace_free(&meter->trace);
    text_free(&meter->scratch);
    text_free(&meter->last_text);
    free(meter);
}

const Reading *meter_reading(const Meter *meter) {
    return &meter->reading;
}

static void copy_signals(Meter *meter) {
    for (uint32_t bit = 0; bit < meter->reading.count; bit++) {
        meter->signals[bit] = *pin_signal(meter->reading.part, reading_pin(&meter->reading, bit));
    }
    meter->followed_to = part_now(meter->reading.part);
    meter->is_stale = false;
}

static double pins_at(const Meter *meter, SimTime time) {
    if (meter->reading.kind == READING_VOLTS) {
        const Signal *signal = &meter->signals[0];
        const double volts = signal_volts(signal, time);
        const bool is_smooth = signal->kind == SIGNAL_WAVE && signal->shape != SHAPE_SQUARE;
        return is_smooth ? round(volts * STEPS_PER_VOLT) / STEPS_PER_VOLT : volts;
    }
    uint32_t levels = 0;
    for (uint32_t bit = 0; bit < meter->reading.count; bit++) {
        levels |= (uint32_t)signal_level(&meter->signals[bit], time) << bit;
    }
    return levels;
}

static void step_to(Meter *meter, SimTime end) {
    const bool as_volts = meter->reading.kind == READING_VOLTS;
    while (meter->followed_to < end) {
        SimTime next = TIME_NEVER;
        for (uint32_t bit = 0; bit < meter->reading.count; bit++) {
            next = time_min(next, signal_next_step(&meter->signals[bit], as_volts, meter->followed_to));
        }
        if (next <= end) {
            trace_put(&meter->trace, next, pins_at(meter, next));
        }
        meter->followed_to = time_min(next, end);
    }
}

// NULL unless exactly one pin carries a wave.
static const Wave *only_wave(const Meter *meter) {
    const Wave *wave = NULL;
    for (uint32_t bit = 0; bit < meter->reading.count; bit++) {
        if (meter->signals[bit].kind == SIGNAL_WAVE) {
            if (wave != NULL) {
                return NULL;
            }
            wave = &meter->signals[bit].wave;
        }
    }
    return wave;
}

// Two whole periods go step by step, so that every level has had a whole pulse. The others repeat the second.
static void follow_to(Meter *meter, SimTime end) {
    const Wave *wave = end > meter->followed_to ? only_wave(meter) : NULL;
    const uint64_t third = wave != NULL ? wave_rises(wave, meter->followed_to) + 3 : 0;
    const uint64_t last = wave != NULL ? wave_rises(wave, end) : 0;
    if (last > third) {
        step_to(meter, wave_rise_time(wave, third - 1));
        const SimTime since = meter->followed_to;
        const uint64_t changes = meter->trace.changes;
        step_to(meter, wave_rise_time(wave, third));
        const SimTime span = wave_rise_time(wave, last) - meter->followed_to;
        trace_repeat(&meter->trace, since, meter->trace.changes - changes, last - third, span);
        meter->followed_to += span;
    }
    step_to(meter, end);
}

// Text gives 0, and its changes are counted here.
static double sample_value(Meter *meter) {
    const Value value = reading_read(&meter->reading, &meter->scratch);
    if (value.kind != VALUE_TEXT) {
        return value.kind == VALUE_REAL ? value.real : (double)value.integer;
    }
    Text *last = &meter->last_text;
    if (value.length != last->length ||
        (value.length > 0 && memcmp(value.text, text_string(last), value.length) != 0)) {
        text_truncate(last, 0);
        text_append(last, value.length > 0 ? value.text : "", value.length);
        meter->trace.changes++;
    }
    return 0;
}

void meter_restart(Meter *meter) {
    copy_signals(meter);
    const bool is_value = meter->reading.kind == READING_VALUE;
    trace_restart(&meter->trace, is_value ? sample_value(meter) : pins_at(meter, meter->followed_to));
}

// Pins are looked at once the nets have settled, so that a bus changes as one. An edge that the old wave would have
// had in this very instant does not happen.
SimTime meter_look(Meter *meter) {
    const SimTime now = part_now(meter->reading.part);
    if (meter->reading.kind == READING_VALUE) {
        trace_put(&meter->trace, now, sample_value(meter));
        return reading_next_change(&meter->reading);
    }
    if (meter->is_stale) {
        follow_to(meter, now > 0 ? now - 1 : 0);
        copy_signals(meter);
        trace_put(&meter->trace, now, pins_at(meter, now));
    }
    return TIME_NEVER;
}

static double read_periodic(const Crossings *middle, Statistic statistic) {
    if (middle->rises < 2 || middle->last_rise == middle->first_rise) {
        return 0;
    }
    const double span = (double)(middle->last_rise - middle->first_rise);
    const double periods = (double)(middle->rises - 1);
    if (statistic == STATISTIC_DUTY) {
        return (double)middle->whole_high / span;
    }
    return statistic == STATISTIC_PERIOD ? span / periods / (double)TIME_S : (double)TIME_S / (span / periods);
}

double meter_read(Meter *meter, Statistic statistic) {
    follow_to(meter, part_now(meter->reading.part));
    const Trace *trace = &meter->trace;
    switch (statistic) {
    case STATISTIC_RISES:
        return (double)trace_middle(trace)->rises;
    case STATISTIC_FALLS:
        return (double)trace_middle(trace)->falls;
    case STATISTIC_CHANGES:
        return (double)trace->changes;
    case STATISTIC_MIN:
        return trace_minimum(trace);
    case STATISTIC_MAX:
        return trace_maximum(trace);
    default:
        return read_periodic(trace_middle(trace), statistic);
    }
}
