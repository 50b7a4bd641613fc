#include <math.h>
#include <stdlib.h>

#include "base/alloc.h"
#include "debug/trace_buffer.h"
#include "support/unit.h"

static const PinSpec pins[] = {{.name = "out", .role = PIN_OUTPUT, .analog = true}, {0}};
static const PartType driver_type = {.name = "driver", .pins = pins};

typedef struct Bench {
    Sim *sim;
    Part *part;
    TraceBuffer *trace;
} Bench;

static void drive(const Bench *bench, SimTime time, Signal signal) {
    sim_advance(bench->sim, time);
    pin_drive_signal(bench->part, 0, &signal);
    sim_settle(bench->sim);
}

static Bench start(size_t limit) {
    Bench bench = {.sim = sim_create((Reporter){0}, 0)};
    bench.part = sim_add_part(bench.sim, &driver_type, "driver");
    sim_power_on(bench.sim);
    drive(&bench, 0, signal_of_level(false));
    bench.trace = trace_buffer_create(bench.part, 0, limit);
    return bench;
}

static void end(const Bench *bench) {
    trace_buffer_destroy(bench->trace);
    sim_destroy(bench->sim);
}

static void an_hour_of_a_fast_wave_takes_one_entry(void **state) {
    (void)state;
    const Bench bench = start(2);
    const Wave wave = wave_square(frequency_of(1000000, 1), TIME_MS);
    drive(&bench, TIME_MS, signal_of_wave(&wave));
    sim_advance(bench.sim, 3600 * TIME_S);
    assert_int_equal(trace_buffer_start(bench.trace), 0);
    assert_int_equal(trace_buffer_span(bench.trace, 0, TIME_MS - 1).edges, 0);
    assert_int_equal(trace_buffer_span(bench.trace, 0, TIME_MS + TIME_US).edges, 3);
    assert_int_equal(trace_buffer_span(bench.trace, 3000 * TIME_S, 3001 * TIME_S).edges, 2000000);
    assert_int_equal(trace_buffer_last_rise(bench.trace, 2.5, TIME_S + 999 * TIME_NS), TIME_S);
    assert_int_equal(trace_buffer_next_change(bench.trace, TIME_S), TIME_S + 500 * TIME_NS);
    end(&bench);
}

static void a_sine_shows_the_peaks_within_a_span(void **state) {
    (void)state;
    const Bench bench = start(TRACE_BUFFER_LIMIT);
    const Wave wave = wave_square(frequency_of(1000, 1), 0);
    drive(&bench, 0,
          (Signal){.kind = SIGNAL_WAVE, .shape = SHAPE_SINE, .wave = wave, .low_volts = -2, .high_volts = 2});
    for (SimTime period = 0; period < 3 * TIME_MS; period += TIME_MS) {
        const TraceSpan crest = trace_buffer_span(bench.trace, period + 125 * TIME_US, period + 375 * TIME_US);
        assert_true(fabs(crest.high_volts - 2) < 1e-6 && fabs(crest.low_volts - sqrt(2)) < 1e-6);
        const TraceSpan slope = trace_buffer_span(bench.trace, period + 375 * TIME_US, period + 625 * TIME_US);
        assert_true(fabs(slope.high_volts - sqrt(2)) < 1e-6 && fabs(slope.low_volts + sqrt(2)) < 1e-6);
    }
    end(&bench);
}

static void a_staircase_has_a_rhythm_until_it_stops(void **state) {
    (void)state;
    const Bench bench = start(TRACE_BUFFER_LIMIT);
    for (SimTime step = 0; step < 40; step++) {
        drive(&bench, step * TIME_MS, signal_of_volts(1 + (double)(step % 4)));
    }
    const TraceRhythm rhythm = trace_buffer_rhythm(bench.trace);
    assert_true(rhythm.hertz == 250 && rhythm.low_volts == 1 && rhythm.high_volts == 4);
    sim_advance(bench.sim, TIME_S);
    assert_true(trace_buffer_rhythm(bench.trace).hertz == 0);
    end(&bench);
}

static void a_full_buffer_keeps_the_latest(void **state) {
    (void)state;
    const Bench bench = start(8);
    for (SimTime step = 1; step <= 100; step++) {
        drive(&bench, step * TIME_MS, signal_of_level(step % 2 == 1));
    }
    assert_in_range(trace_buffer_start(bench.trace), 93 * TIME_MS, 96 * TIME_MS);
    assert_int_equal(trace_buffer_span(bench.trace, 96 * TIME_MS, 100 * TIME_MS).edges, 4);
    end(&bench);
}

static void a_step_back_forgets_the_future_and_not_the_past(void **state) {
    (void)state;
    const Bench bench = start(TRACE_BUFFER_LIMIT);
    uint8_t *snapshot = alloc_zeroed(sim_state_size(bench.sim), 1);
    sim_save(bench.sim, snapshot);
    for (SimTime step = 1; step <= 6; step++) {
        drive(&bench, step * TIME_MS, signal_of_level(step % 2 == 1));
    }
    sim_begin_replay(bench.sim);
    sim_restore(bench.sim, snapshot);
    drive(&bench, TIME_MS, signal_of_level(true));
    assert_int_equal(trace_buffer_span(bench.trace, 0, TIME_S).edges, 6);
    drive(&bench, 2 * TIME_MS, signal_of_level(false));
    sim_advance(bench.sim, 2500 * TIME_US);
    sim_end_replay(bench.sim);
    assert_int_equal(trace_buffer_span(bench.trace, 0, TIME_S).edges, 2);
    drive(&bench, 10 * TIME_MS, signal_of_level(true));
    assert_int_equal(trace_buffer_next_change(bench.trace, 2 * TIME_MS), 10 * TIME_MS);
    free(snapshot);
    end(&bench);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_hour_of_a_fast_wave_takes_one_entry),
        cmocka_unit_test(a_sine_shows_the_peaks_within_a_span),
        cmocka_unit_test(a_staircase_has_a_rhythm_until_it_stops),
        cmocka_unit_test(a_full_buffer_keeps_the_latest),
        cmocka_unit_test(a_step_back_forgets_the_future_and_not_the_past),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
