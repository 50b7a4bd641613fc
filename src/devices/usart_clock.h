// Counts one kind of edge on a clock pin, whether the pin carries a wave or is moved edge by edge.
#ifndef DEVICES_USART_CLOCK_H
#define DEVICES_USART_CLOCK_H

#include "sim/part.h"

#define COUNT_NEVER UINT64_MAX

typedef struct UsartClock {
    bool counts_rises; // else falls
    uint64_t count;
    SimTime counted_at;
    Signal signal;
    SimTime single_edge_at; // the latest edge that was no part of a wave...
    SimTime single_period;  // ...and how long after the one before it came
} UsartClock;

// Brings the count up to now. True if that takes in an edge of this very instant. The pin needs SENSE_SIGNAL.
bool usart_clock_follow(UsartClock *clock, const Part *part, uint32_t pin);
// When a later count is reached. TIME_NEVER unless the pin carries a wave.
SimTime usart_clock_time_of(const UsartClock *clock, uint64_t count);
// 0 if it stands still.
double usart_clock_hertz(const UsartClock *clock, SimTime now);

#endif
