// Machine time in picoseconds, and frequencies as exact fractions.
#ifndef SIM_TIME_H
#define SIM_TIME_H

#include <stdbool.h>
#include <stdint.h>

typedef uint64_t SimTime;

#define TIME_NS UINT64_C(1000)
#define TIME_US (1000 * TIME_NS)
#define TIME_MS (1000 * TIME_US)
#define TIME_S (1000 * TIME_MS)
#define TIME_LIMIT (TIME_S * 86400 * 30)
#define TIME_NEVER UINT64_MAX

// `ticks` in `span` picoseconds, in lowest terms. Zeroed, it is 0 Hz.
typedef struct Frequency {
    uint64_t ticks;
    uint64_t span;
} Frequency;

// numerator / denominator hertz.
Frequency frequency_of(uint64_t numerator, uint64_t denominator);
Frequency frequency_scaled(Frequency frequency, uint64_t times, uint64_t over);
double frequency_hertz(Frequency frequency);

// When tick n happens, counted from tick 0 at time 0 and rounded up. TIME_NEVER at 0 Hz or beyond 64 bits.
SimTime frequency_tick_time(Frequency frequency, uint64_t tick);
// The number of the last tick at or before `time`.
uint64_t frequency_tick_at(Frequency frequency, SimTime time);
// The number of the first tick at or after `time`.
uint64_t frequency_tick_from(Frequency frequency, SimTime time);

// Saturates at TIME_NEVER.
static inline SimTime time_add(SimTime time, SimTime span) {
    return span > TIME_NEVER - time ? TIME_NEVER : time + span;
}

static inline SimTime time_min(SimTime left, SimTime right) {
    return left < right ? left : right;
}

static inline double time_seconds(SimTime time) {
    return (double)time / (double)TIME_S;
}

#endif
