#include "devices/usart_clock.h"

#include "sim/net.h"

static uint64_t wave_edges(const UsartClock *clock, SimTime time) {
    return clock->counts_rises ? wave_rises(&clock->signal.wave, time) : wave_falls(&clock->signal.wave, time);
}

static void count_until(UsartClock *clock, SimTime time) {
    if (clock->signal.kind == SIGNAL_WAVE) {
        clock->count += wave_edges(clock, time) - wave_edges(clock, clock->counted_at);
    }
    clock->counted_at = time;
}

bool usart_clock_follow(UsartClock *clock, const Part *part, uint32_t pin) {
    const Signal *signal = pin_signal(part, pin);
    const SimTime now = part_now(part);
    if (now > clock->counted_at) {
        count_until(clock, now - 1);
    }
    const uint64_t earlier = clock->count;
    if (signal_equals(signal, &clock->signal)) {
        count_until(clock, now);
        return clock->count > earlier;
    }
    const bool before = signal_level(&clock->signal, clock->counted_at);
    const bool after = signal_level(signal, now);
    if (before != after && after == clock->counts_rises && !part_is_powering_on(part)) {
        clock->single_period = clock->count > 0 ? now - clock->single_edge_at : 0;
        clock->single_edge_at = now;
        clock->count++;
    }
    clock->signal = *signal;
    clock->counted_at = now;
    return clock->count > earlier;
}

SimTime usart_clock_time_of(const UsartClock *clock, uint64_t count) {
    if (count == COUNT_NEVER || clock->signal.kind != SIGNAL_WAVE) {
        return TIME_NEVER;
    }
    const Wave *wave = &clock->signal.wave;
    const uint64_t number = wave_edges(clock, clock->counted_at) + (count - clock->count);
    return clock->counts_rises ? wave_rise_time(wave, number) : wave_fall_time(wave, number);
}

double usart_clock_hertz(const UsartClock *clock, SimTime now) {
    if (clock->signal.kind == SIGNAL_WAVE) {
        return wave_hertz(&clock->signal.wave);
    }
    const bool moves = (now - clock->single_edge_at) / 2 < clock->single_period;
    return moves ? 1 / time_seconds(clock->single_period) : 0;
}
