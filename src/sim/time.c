#include "sim/time.h"

#include "sim/wide.h"

static Frequency reduced(Wide ticks, Wide span) {
    if (ticks == 0 || span == 0) {
        return (Frequency){0};
    }
    Wide divisor = ticks;
    for (Wide rest = span; rest != 0;) {
        const Wide next = divisor % rest;
        divisor = rest;
        rest = next;
    }
    ticks /= divisor;
    span /= divisor;
    while (ticks > UINT64_MAX || span > UINT64_MAX) {
        ticks = (ticks + 1) / 2;
        span = (span + 1) / 2;
    }
    return (Frequency){.ticks = (uint64_t)ticks, .span = (uint64_t)span};
}

Frequency frequency_of(uint64_t numerator, uint64_t denominator) {
    return reduced(numerator, (Wide)denominator * TIME_S);
}

Frequency frequency_scaled(Frequency frequency, uint64_t times, uint64_t over) {
    return reduced((Wide)frequency.ticks * times, (Wide)frequency.span * over);
}

double frequency_hertz(Frequency frequency) {
    return frequency.ticks == 0 ? 0 : (double)frequency.ticks * (double)TIME_S / (double)frequency.span;
}

SimTime frequency_tick_time(Frequency frequency, uint64_t tick) {
    if (frequency.ticks == 0) {
        return TIME_NEVER;
    }
    return wide_saturated(((Wide)tick * frequency.span + frequency.ticks - 1) / frequency.ticks);
}

uint64_t frequency_tick_at(Frequency frequency, SimTime time) {
    return frequency.ticks == 0 ? 0 : wide_saturated((Wide)time * frequency.ticks / frequency.span);
}

uint64_t frequency_tick_from(Frequency frequency, SimTime time) {
    return time == 0 ? 0 : frequency_tick_at(frequency, time - 1) + 1;
}
