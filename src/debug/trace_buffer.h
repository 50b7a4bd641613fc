// The recent past of one net. A wave is kept as one Signal however long it lasts, and is read by arithmetic.
#ifndef DEBUG_TRACE_BUFFER_H
#define DEBUG_TRACE_BUFFER_H

#include "sim/net.h"

enum { TRACE_BUFFER_LIMIT = 1 << 15 };

typedef struct TraceBuffer TraceBuffer;

// Records from now on, and forgets what a step back undoes. At `limit` Signals, 2 or more, it drops the older half.
TraceBuffer *trace_buffer_create(const Part *part, uint32_t pin, size_t limit);
// Before the Sim is destroyed. Takes NULL.
void trace_buffer_destroy(TraceBuffer *buffer);

// It knows the time from this to sim_now().
SimTime trace_buffer_start(const TraceBuffer *buffer);
// Whether it holds a change or a wave.
bool trace_buffer_has_moved(const TraceBuffer *buffer);
// Before the start, the oldest. Valid until the machine runs.
const Signal *trace_buffer_signal(const TraceBuffer *buffer, SimTime time);
// The first time after `time` at which the volts may differ, or TIME_NEVER.
SimTime trace_buffer_next_change(const TraceBuffer *buffer, SimTime time);

typedef struct TraceSpan {
    double low_volts;
    double high_volts;
    uint64_t edges; // changes of level after the span's first instant
    bool level;     // at its end
} TraceSpan;

// Both ends belong to it. What lies before the start is left out.
TraceSpan trace_buffer_span(const TraceBuffer *buffer, SimTime from, SimTime to);
// The last rise through `volts` at or before `time`, or TIME_NEVER. A wave rises through its own middle.
SimTime trace_buffer_last_rise(const TraceBuffer *buffer, double volts, SimTime time);

// What a scope reads off the latest stretch.
typedef struct TraceRhythm {
    double low_volts;
    double high_volts;
    double hertz; // 0: it does not repeat, or has stopped
} TraceRhythm;

TraceRhythm trace_buffer_rhythm(const TraceBuffer *buffer);

#endif
