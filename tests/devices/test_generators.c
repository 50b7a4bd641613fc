#include <string.h>

#include "devices/clock.h"
#include "devices/scope.h"
#include "devices/source.h"
#include "support/rig.h"

static Rig *generator_rig(const PartType *type, const char *settings) {
    Rig *rig = rig_create();
    rig_add(rig, type, "gen", settings);
    rig_add(rig, &scope_type, "scope", "");
    rig_wire(rig, "gen.out", "scope.in0");
    rig_power_on(rig);
    return rig;
}

static double scope_volts(Rig *rig) {
    return pin_volts(rig_pin(rig, "scope.in0").part, SCOPE_IN);
}

static void a_clock_runs_without_events(void **state) {
    (void)state;
    Rig *rig = generator_rig(&clock_type, "frequency=1kHz");
    rig_pass(rig, 499 * TIME_US);
    assert_int_equal(rig_levels(rig, "gen.out"), 1);
    rig_set(rig, "gen.frequency", value_of_real(1000)); // the same frequency keeps its phase
    rig_pass(rig, TIME_US);
    assert_int_equal(rig_levels(rig, "gen.out"), 0);
    assert_int_equal(sim_next_event_time(rig->sim), TIME_NEVER);

    rig_set(rig, "gen.frequency", value_of_real(0.5));
    rig_pass(rig, 999 * TIME_MS);
    assert_int_equal(rig_value(rig, "gen.level").integer, 1);
    rig_pass(rig, TIME_MS);
    assert_int_equal(rig_value(rig, "gen.level").integer, 0);
    rig_destroy(rig);
}

static void a_level_stops_a_clock_until_it_has_a_frequency(void **state) {
    (void)state;
    Rig *rig = generator_rig(&clock_type, "");
    assert_int_equal(rig_levels(rig, "gen.out"), 0);
    rig_set(rig, "gen.frequency", value_of_real(1000));
    rig_set(rig, "gen.level", value_of_integer(1));
    rig_pass(rig, 750 * TIME_US);
    assert_int_equal(rig_levels(rig, "gen.out"), 1);
    assert_float_equal(rig_value(rig, "gen.frequency").real, 0, 0);
    rig_set(rig, "gen.frequency", value_of_real(1000));
    rig_pass(rig, 750 * TIME_US);
    assert_int_equal(rig_levels(rig, "gen.out"), 0);

    rig_set(rig, "gen.frequency", value_of_real(1e30));
    assert_float_equal(rig_value(rig, "gen.frequency").real, 100e6, 1);
    rig_set(rig, "gen.frequency", value_of_real(-1));
    assert_int_equal(rig_levels(rig, "gen.out"), 0);
    rig_destroy(rig);
}

static void a_source_has_its_shape_until_it_is_set(void **state) {
    (void)state;
    static const struct {
        const char *settings;
        double eighths[4]; // at 1/8, 2/8, 5/8 and 6/8 of a period
    } cases[] = {
        {"", {0, 0, 0, 0}},
        {"volts=-1.5V", {-1.5, -1.5, -1.5, -1.5}},
        {"wave=sine; frequency=1kHz; low=-1V; high=1V", {0.7071, 1, -0.7071, -1}},
        {"wave=triangle; frequency=1kHz; low=1V", {4, 5, 2, 1}},
        {"wave=square; frequency=1kHz; high=3V", {3, 3, 0, 0}},
    };
    static const SimTime steps[] = {1, 1, 3, 1};
    for (size_t at = 0; at < sizeof cases / sizeof cases[0]; at++) {
        Rig *rig = generator_rig(&source_type, cases[at].settings);
        for (size_t step = 0; step < 4; step++) {
            rig_pass(rig, steps[step] * 125 * TIME_US);
            assert_float_equal(scope_volts(rig), cases[at].eighths[step], 0.001);
            assert_float_equal(rig_value(rig, "gen.volts").real, cases[at].eighths[step], 0.001);
        }
        assert_int_equal(sim_next_event_time(rig->sim), TIME_NEVER);
        rig_set(rig, "gen.volts", value_of_real(2.25));
        rig_pass(rig, 300 * TIME_US);
        assert_float_equal(scope_volts(rig), 2.25, 0);
        rig_destroy(rig);
    }
}

static void a_muddled_source_is_refused(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"wave=sine", "needs a `frequency`"},
        {"wave=sine; frequency=1Hz; volts=1V", "either"},
        {"wave=sine; frequency=1Hz; low=6V", "above `high`"},
    };
    for (size_t at = 0; at < sizeof cases / sizeof cases[0]; at++) {
        Rig *rig = rig_create();
        assert_false(source_type.check(rig_add(rig, &source_type, "gen", cases[at][0]), &rig->scratch));
        assert_non_null(strstr(text_string(&rig->scratch), cases[at][1]));
        rig_destroy(rig);
    }
}

static void a_scope_tells_its_mode(void **state) {
    (void)state;
    Rig *rig = rig_create();
    assert_false(scope_is_xy(rig_add(rig, &scope_type, "plain", "")));
    assert_true(scope_is_xy(rig_add(rig, &scope_type, "plotter", "mode=xy")));
    rig_destroy(rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_clock_runs_without_events),
        cmocka_unit_test(a_level_stops_a_clock_until_it_has_a_frequency),
        cmocka_unit_test(a_source_has_its_shape_until_it_is_set),
        cmocka_unit_test(a_muddled_source_is_refused),
        cmocka_unit_test(a_scope_tells_its_mode),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
