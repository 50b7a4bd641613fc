#include "debug/measure_reading.h"

enum { STEPS_PER_TICK = 512 };

// A value may follow the time alone, as a display's afterglow does.
#define VALUE_POLL_TIME TIME_MS

bool reading_equals(const Reading *left, const Reading *right) {
    return left->kind == right->kind && left->part == right->part && left->first == right->first &&
           left->count == right->count && left->descends == right->descends && left->element == right->element;
}

ValueKind reading_value_kind(const Reading *reading) {
    if (reading->kind == READING_VALUE) {
        return reading->part->type->values[reading->first].kind;
    }
    return reading->kind == READING_VOLTS ? VALUE_REAL : VALUE_INTEGER;
}

Value reading_read(const Reading *reading, Text *scratch) {
    const Part *part = reading->part;
    if (reading->kind == READING_VALUE) {
        text_truncate(scratch, 0);
        return part->type->get(part, reading->first, reading->element, scratch);
    }
    if (reading->kind == READING_VOLTS) {
        return value_of_real(pin_volts(part, reading->first));
    }
    uint32_t levels = 0;
    for (uint32_t bit = 0; bit < reading->count; bit++) {
        levels |= (uint32_t)pin_level(part, reading_pin(reading, bit)) << bit;
    }
    return value_of_integer(levels);
}

SimTime signal_next_step(const Signal *signal, bool as_volts, SimTime time) {
    if (signal->kind != SIGNAL_WAVE) {
        return TIME_NEVER;
    }
    const Wave *wave = &signal->wave;
    if (!as_volts || signal->shape == SHAPE_SQUARE) {
        return wave_next_edge(wave, time);
    }
    const Frequency steps = frequency_scaled(wave->grid, STEPS_PER_TICK, 1);
    const uint64_t step = frequency_tick_at(steps, time > wave->origin ? time - wave->origin : 0);
    return time_add(wave->origin, frequency_tick_time(steps, step + 1));
}

SimTime reading_next_change(const Reading *reading) {
    const Part *part = reading->part;
    const SimTime now = part_now(part);
    const bool is_value = reading->kind == READING_VALUE;
    const bool as_volts = reading_value_kind(reading) == VALUE_REAL;
    const uint32_t count = is_value ? part_type_pin_count(part->type) : reading->count;
    SimTime next = is_value ? now - now % VALUE_POLL_TIME + VALUE_POLL_TIME : TIME_NEVER;
    for (uint32_t i = 0; i < count; i++) {
        const Signal *signal = pin_signal(part, is_value ? i : reading_pin(reading, i));
        next = time_min(next, signal_next_step(signal, as_volts, now));
    }
    return next;
}
