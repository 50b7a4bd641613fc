// Wave arithmetic, against a tick-by-tick walk.
#include "sim/signal.h"
#include "support/unit.h"

static Wave random_wave(uint64_t *seed) {
    Wave wave = {.grid = frequency_of(1 + random_below(seed, 5000000), 1 + random_below(seed, 300)),
                 .origin = random_below(seed, 1000000),
                 .period = 2 + random_below(seed, 9)};
    wave.high = 1 + random_below(seed, (uint32_t)wave.period - 1);
    wave.shift = random_below(seed, (uint32_t)wave.period);
    return wave;
}

static void edges_match_a_walk(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < 300; round++) {
        const Wave wave = random_wave(&seed);
        const Wave inverted = wave_inverted(&wave);
        bool level = wave.shift < wave.high;
        uint64_t rises = 0;
        uint64_t falls = 0;
        SimTime last_edge = wave.origin;
        for (uint64_t tick = 1; tick < 60; tick++) {
            const SimTime time = wave.origin + frequency_tick_time(wave.grid, tick);
            const bool next = (tick + wave.shift) % wave.period < wave.high;
            assert_int_equal(wave_level(&wave, time - 1), level);
            assert_int_equal(wave_level(&inverted, time), !next);
            if (next != level) {
                assert_int_equal(next ? wave_rise_time(&wave, ++rises) : wave_fall_time(&wave, ++falls), time);
                assert_int_equal(wave_next_edge(&wave, last_edge), time);
                last_edge = time;
            }
            assert_int_equal(wave_rises(&wave, time), rises);
            assert_int_equal(wave_falls(&wave, time), falls);
            level = next;
        }
    }
}

static void a_divided_wave_moves_on_the_clocks_falls(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int round = 0; round < 300; round++) {
        const Wave clock = random_wave(&seed);
        const uint64_t first = 1 + random_below(&seed, 20);
        Wave out;
        require(wave_divided(&clock, first, 5, 3, &out));
        for (uint64_t fall = 0; fall < 12; fall++) {
            const SimTime time = wave_fall_time(&clock, first + fall);
            assert_int_equal(wave_level(&out, time), fall % 5 < 3);
            assert_int_equal(wave_level(&out, time - 1), (fall + 4) % 5 < 3);
        }
    }
}

static void a_month_of_ticks_does_not_drift(void **state) {
    (void)state;
    const Frequency cpu = frequency_of(315000000, 66);
    // 66 seconds hold exactly 315 million clocks, and 30 days hold 39,272 such spans.
    assert_int_equal(frequency_tick_at(cpu, 39272 * (66 * TIME_S)), UINT64_C(39272) * 315000000);
    assert_int_equal(frequency_tick_time(cpu, UINT64_C(39272) * 315000000), 39272 * (66 * TIME_S));
    assert_int_equal(frequency_tick_from(cpu, 66 * TIME_S + 1), 315000001);
}

static void duty_and_voltage_follow_the_shape(void **state) {
    (void)state;
    const Wave wave = wave_square(frequency_of(1000, 1), 0);
    Signal signal = signal_of_wave(&wave);
    assert_int_equal(signal_high_time(&signal, 250 * TIME_US, 3100 * TIME_US), 1350 * TIME_US);
    signal.shape = SHAPE_TRIANGLE;
    assert_float_equal(signal_volts(&signal, 125 * TIME_US), 3.75, 1e-6);
    assert_float_equal(signal_volts(&signal, 750 * TIME_US), 0, 1e-6);
    signal.shape = SHAPE_SINE;
    assert_float_equal(signal_volts(&signal, 250 * TIME_US), 5, 1e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edges_match_a_walk),
        cmocka_unit_test(a_divided_wave_moves_on_the_clocks_falls),
        cmocka_unit_test(a_month_of_ticks_does_not_drift),
        cmocka_unit_test(duty_and_voltage_follow_the_shape),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
