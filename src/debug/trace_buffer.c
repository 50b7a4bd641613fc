#include "debug/trace_buffer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

enum { RHYTHM_ENTRIES = 4096, RHYTHM_PERIODS = 8, MISSED_PERIODS = 3 };

static const SimTime rhythm_reach = 20 * TIME_S;
static const double period_tolerance = 0.2;

typedef struct Entry {
    SimTime time;
    Signal signal;
} Entry;

struct TraceBuffer {
    Sim *sim;
    size_t limit;
    ARRAY(Entry) entries; // never empty; their times rise
};

static void record(TraceBuffer *buffer, const Signal *signal) {
    const SimTime now = sim_now(buffer->sim);
    size_t count = buffer->entries.count;
    while (count > 0 && buffer->entries.items[count - 1].time >= now) {
        count--;
    }
    if (count > 0 && count >= buffer->limit) {
        const size_t kept = count / 2;
        memmove(buffer->entries.items, &buffer->entries.items[count - kept], kept * sizeof(Entry));
        count = kept;
    }
    buffer->entries.count = count;
    if (count == 0 || !signal_equals(&buffer->entries.items[count - 1].signal, signal)) {
        *ARRAY_PUSH(buffer->entries) = (Entry){now, *signal};
    }
}

static void signal_changed(void *context, const Signal *signal) {
    TraceBuffer *buffer = context;
    if (!sim_is_replaying(buffer->sim)) {
        record(buffer, signal);
    }
}

TraceBuffer *trace_buffer_create(const Part *part, uint32_t pin, size_t limit) {
    TraceBuffer *buffer = alloc_zeroed(1, sizeof(*buffer));
    *buffer = (TraceBuffer){.sim = part->sim, .limit = limit};
    record(buffer, pin_signal(part, pin));
    pin_add_probe(part, pin, signal_changed, buffer);
    return buffer;
}

void trace_buffer_destroy(TraceBuffer *buffer) {
    if (buffer != NULL) {
        sim_remove_probes(buffer->sim, buffer);
        free(buffer->entries.items);
        free(buffer);
    }
}

SimTime trace_buffer_start(const TraceBuffer *buffer) {
    return buffer->entries.items[0].time;
}

bool trace_buffer_has_moved(const TraceBuffer *buffer) {
    return buffer->entries.count > 1 || buffer->entries.items[0].signal.kind == SIGNAL_WAVE;
}

static size_t index_at(const TraceBuffer *buffer, SimTime time) {
    size_t low = 0;
    size_t high = buffer->entries.count;
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        *(buffer->entries.items[middle].time <= time ? &low : &high) = middle;
    }
    return low;
}

static SimTime end_of(const TraceBuffer *buffer, size_t index) {
    return index + 1 < buffer->entries.count ? buffer->entries.items[index + 1].time : TIME_NEVER;
}

static SimTime later_of(SimTime left, SimTime right) {
    return left > right ? left : right;
}

const Signal *trace_buffer_signal(const TraceBuffer *buffer, SimTime time) {
    return &buffer->entries.items[index_at(buffer, time)].signal;
}

SimTime trace_buffer_next_change(const TraceBuffer *buffer, SimTime time) {
    const size_t index = index_at(buffer, time);
    const Signal *signal = &buffer->entries.items[index].signal;
    if (signal->kind != SIGNAL_WAVE) {
        return end_of(buffer, index);
    }
    return signal->shape == SHAPE_SQUARE ? time_min(end_of(buffer, index), wave_next_edge(&signal->wave, time))
                                         : time + 1;
}

static void take_volts(TraceSpan *span, double volts) {
    span->low_volts = fmin(span->low_volts, volts);
    span->high_volts = fmax(span->high_volts, volts);
}

// A sine or a triangle peaks a quarter of a period after each edge.
static void take_peaks(TraceSpan *span, const Signal *signal, SimTime from, SimTime to) {
    const Wave *wave = &signal->wave;
    const SimTime delay = signal->shape == SHAPE_SQUARE ? 0 : frequency_tick_time(wave->grid, wave->period) / 4;
    const SimTime first = later_of(from, time_add(wave->origin, delay)) - delay;
    const SimTime last = later_of(to, time_add(wave->origin, delay)) - delay;
    const bool passes_first_peak = from - wave->origin < delay && to - wave->origin >= delay && wave->shift == 0;
    if (passes_first_peak || wave_rises(wave, last) > wave_rises(wave, first)) {
        take_volts(span, signal->high_volts);
    }
    if (wave_falls(wave, last) > wave_falls(wave, first)) {
        take_volts(span, signal->low_volts);
    }
}

static void take_stretch(TraceSpan *span, const Signal *signal, SimTime from, SimTime to) {
    take_volts(span, signal_volts(signal, from));
    span->edges += signal_level(signal, from) != span->level;
    span->level = signal_level(signal, to);
    if (signal->kind == SIGNAL_WAVE) {
        const Wave *wave = &signal->wave;
        span->edges += wave_rises(wave, to) - wave_rises(wave, from) + wave_falls(wave, to) - wave_falls(wave, from);
        take_volts(span, signal_volts(signal, to));
        take_peaks(span, signal, from, to);
    }
}

TraceSpan trace_buffer_span(const TraceBuffer *buffer, SimTime from, SimTime to) {
    from = later_of(from, trace_buffer_start(buffer));
    to = later_of(to, from);
    size_t index = index_at(buffer, from);
    const Entry *entries = buffer->entries.items;
    TraceSpan span = {
        .low_volts = INFINITY, .high_volts = -INFINITY, .level = signal_level(&entries[index].signal, from)};
    for (; index < buffer->entries.count && entries[index].time <= to; index++) {
        take_stretch(&span, &entries[index].signal, later_of(from, entries[index].time),
                     time_min(to, end_of(buffer, index) - 1));
    }
    return span;
}

SimTime trace_buffer_last_rise(const TraceBuffer *buffer, double volts, SimTime time) {
    for (size_t index = index_at(buffer, time) + 1; time >= trace_buffer_start(buffer) && index-- > 0;) {
        const Entry *entry = &buffer->entries.items[index];
        if (entry->signal.kind == SIGNAL_WAVE) {
            const Wave *wave = &entry->signal.wave;
            const uint64_t rises = wave_rises(wave, time_min(time, end_of(buffer, index) - 1));
            if (rises > wave_rises(wave, entry->time)) {
                return wave_rise_time(wave, rises);
            }
        }
        if (index > 0 && signal_volts(&entry->signal, entry->time) > volts &&
            signal_volts(&entry[-1].signal, entry->time - 1) <= volts) {
            return entry->time;
        }
    }
    return TIME_NEVER;
}

// The mean of the latest periods that are alike, which evens out a program's jitter. 0 if there is none.
static double latest_period(const TraceBuffer *buffer, double volts, SimTime last) {
    double period = 0;
    SimTime rise = last;
    for (int count = 1; count <= RHYTHM_PERIODS; count++) {
        const SimTime before = trace_buffer_last_rise(buffer, volts, rise - 1);
        if (before == TIME_NEVER || (count > 1 && fabs((double)(rise - before) - period) > period * period_tolerance)) {
            break;
        }
        rise = before;
        period = (double)(last - rise) / count;
    }
    return period;
}

TraceRhythm trace_buffer_rhythm(const TraceBuffer *buffer) {
    const SimTime now = sim_now(buffer->sim);
    const size_t index = index_at(buffer, now);
    const Signal *signal = &buffer->entries.items[index].signal;
    if (signal->kind == SIGNAL_WAVE) {
        return (TraceRhythm){signal->low_volts, signal->high_volts, wave_hertz(&signal->wave)};
    }
    const SimTime oldest = buffer->entries.items[index > RHYTHM_ENTRIES ? index - RHYTHM_ENTRIES : 0].time;
    TraceSpan span = trace_buffer_span(buffer, later_of(oldest, now - time_min(now, rhythm_reach)), now);
    const double middle = (span.low_volts + span.high_volts) / 2;
    const SimTime last = trace_buffer_last_rise(buffer, middle, now);
    const double period = last == TIME_NEVER ? 0 : latest_period(buffer, middle, last);
    if (period == 0 || (double)(now - last) > MISSED_PERIODS * period) {
        return (TraceRhythm){span.low_volts, span.high_volts, 0};
    }
    span = trace_buffer_span(buffer, last - (SimTime)period, now);
    return (TraceRhythm){span.low_volts, span.high_volts, (double)TIME_S / period};
}
