// Something on the bench that has a value: pins of a part, or one of its named values.
#ifndef DEBUG_MEASURE_READING_H
#define DEBUG_MEASURE_READING_H

#include "sim/net.h"

enum { READING_MAX_PINS = 32 };

typedef enum ReadingKind { READING_LEVELS, READING_VOLTS, READING_VALUE } ReadingKind;

typedef struct Reading {
    ReadingKind kind;
    Part *part;
    uint32_t first; // the pin that is bit 0, or the index of the value
    uint32_t count; // of pins
    bool descends;  // bit 1 is the pin before `first`
    uint32_t element;
} Reading;

static inline uint32_t reading_pin(const Reading *reading, uint32_t bit) {
    return reading->descends ? reading->first - bit : reading->first + bit;
}

bool reading_equals(const Reading *left, const Reading *right);
ValueKind reading_value_kind(const Reading *reading);
// Text may be built in `scratch`.
Value reading_read(const Reading *reading, Text *scratch);
// The first time after now at which it may change with no event.
SimTime reading_next_change(const Reading *reading);

// The first time after `time` at which a signal is worth a look: its next edge, or the next of the steps in which a
// sine or a triangle is followed if its volts matter.
SimTime signal_next_step(const Signal *signal, bool as_volts, SimTime time);

#endif
