#include "debug/measure_trace.h"

#include <stdlib.h>
#include <string.h>

// Past the first, levels closer than the range over the second are merged, and the mid level is only that exact.
enum { MOST_LEVELS = 1024, THINNED_LEVELS = 512 };

void trace_restart(Trace *trace, double value) {
    trace->levels.count = 0;
    *ARRAY_PUSH(trace->levels) = (Crossings){.level = value};
    trace->current = 0;
    trace->changes = 0;
}

void trace_free(Trace *trace) {
    free(trace->levels.items);
}

double trace_minimum(const Trace *trace) {
    return trace->levels.items[0].level;
}

double trace_maximum(const Trace *trace) {
    return trace->levels.items[trace->levels.count - 1].level;
}

static size_t levels_up_to(const Trace *trace, double value) {
    size_t first = 0;
    for (size_t past = trace->levels.count; first < past;) {
        const size_t middle = first + (past - first) / 2;
        if (trace->levels.items[middle].level <= value) {
            first = middle + 1;
        } else {
            past = middle;
        }
    }
    return first;
}

const Crossings *trace_middle(const Trace *trace) {
    const size_t count = levels_up_to(trace, trace_minimum(trace) / 2 + trace_maximum(trace) / 2);
    return &trace->levels.items[count > 0 ? count - 1 : 0];
}

static void thin_out(Trace *trace) {
    Crossings *levels = trace->levels.items;
    const double gap = trace_maximum(trace) / THINNED_LEVELS - trace_minimum(trace) / THINNED_LEVELS;
    const size_t current = trace->current;
    size_t kept = 1;
    for (size_t i = 1; i < trace->levels.count; i++) {
        if (i == current || i == trace->levels.count - 1 || levels[i].level - levels[kept - 1].level > gap) {
            trace->current = i == current ? kept : trace->current;
            levels[kept++] = levels[i];
        }
    }
    trace->levels.count = kept;
}

// A new level has the past of the one below it; under all the others, it has never been crossed.
static size_t find_or_add_level(Trace *trace, double value) {
    const size_t at = levels_up_to(trace, value);
    if (at > 0 && trace->levels.items[at - 1].level == value) {
        return at - 1;
    }
    (void)ARRAY_PUSH(trace->levels);
    Crossings *levels = trace->levels.items;
    memmove(&levels[at + 1], &levels[at], (trace->levels.count - 1 - at) * sizeof *levels);
    levels[at] = at > 0 ? levels[at - 1] : (Crossings){0};
    levels[at].level = value;
    trace->current += trace->current >= at;
    return at;
}

static void rise(Crossings *crossings, SimTime time) {
    crossings->first_rise = crossings->rises == 0 ? time : crossings->first_rise;
    crossings->last_rise = time;
    crossings->whole_high = crossings->high;
    crossings->rises++;
}

static void fall(Crossings *crossings, SimTime time) {
    crossings->last_width = crossings->rises > 0 ? time - crossings->last_rise : 0;
    crossings->high += crossings->last_width;
    crossings->falls++;
}

void trace_put(Trace *trace, SimTime time, double value) {
    if (value == trace->levels.items[trace->current].level) {
        return;
    }
    if (trace->levels.count >= MOST_LEVELS) {
        thin_out(trace);
    }
    const size_t target = find_or_add_level(trace, value);
    for (size_t i = trace->current; i < target; i++) {
        rise(&trace->levels.items[i], time);
    }
    for (size_t i = target; i < trace->current; i++) {
        fall(&trace->levels.items[i], time);
    }
    trace->current = target;
    trace->changes++;
}

void trace_repeat(Trace *trace, SimTime since, uint64_t changes, uint64_t count, SimTime span) {
    trace->changes += changes * count;
    for (size_t i = 0; i < trace->levels.count; i++) {
        Crossings *crossings = &trace->levels.items[i];
        if (crossings->rises > 0 && crossings->last_rise > since) {
            crossings->rises += count;
            crossings->falls += count;
            crossings->last_rise += span;
            crossings->high += count * crossings->last_width;
            crossings->whole_high += count * crossings->last_width;
        }
    }
}
