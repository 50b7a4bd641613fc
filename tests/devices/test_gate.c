#include "devices/gate.h"
#include "devices/speaker.h"
#include "support/rig.h"

static Rig *gate_rig(const char *settings, const char *inputs) {
    Rig *rig = rig_create();
    rig_add(rig, &gate_type, "gate", settings);
    rig_add(rig, &speaker_type, "speaker", "");
    rig_wire(rig, "gate.out", "speaker.in");
    rig_tap(rig, inputs);
    rig_power_on(rig);
    return rig;
}

// Bit n of `table` is the output for three inputs that spell n.
static const struct {
    const char *settings;
    uint8_t table;
} kinds[] = {{"", 0x80}, {"kind=or", 0xFE}, {"kind=nand", 0x7F}, {"kind=nor", 0x01}, {"kind=xor", 0x96}};

static void truth_tables(void **state) {
    (void)state;
    for (size_t kind = 0; kind < sizeof kinds / sizeof kinds[0]; kind++) {
        Rig *rig = gate_rig(kinds[kind].settings, "gate.in0..2");
        for (uint32_t inputs = 0; inputs < 8; inputs++) {
            rig_drive(rig, "gate.in", inputs);
            assert_int_equal(rig_levels(rig, "speaker.in"), (kinds[kind].table >> inputs) & 1);
        }
        rig_destroy(rig);
    }
}

static void one_wave_passes_without_events(void **state) {
    (void)state;
    Rig *rig = gate_rig("", "gate.in0..1");
    const Part *speaker = rig_pin(rig, "speaker.in").part;
    rig_drive_clock(rig, "gate.in0", 896);
    assert_int_equal(pin_signal(speaker, SPEAKER_IN)->kind, SIGNAL_WAVE);
    assert_float_equal(wave_hertz(&pin_signal(speaker, SPEAKER_IN)->wave), 896, 0.001);
    assert_int_equal(sim_next_event_time(rig->sim), TIME_NEVER);
    rig_drive(rig, "gate.in1", 0);
    assert_int_equal(pin_signal(speaker, SPEAKER_IN)->kind, SIGNAL_LOW);
    rig_destroy(rig);
}

static void only_the_slower_wave_costs_events(void **state) {
    (void)state;
    Rig *rig = gate_rig("", "gate.in0..2");
    rig_drive_clock(rig, "gate.in0", 1000000);
    rig_drive_clock(rig, "gate.in1", 1000);
    assert_int_equal(sim_next_event_time(rig->sim), 500 * TIME_US);
    rig_drive(rig, "gate.in2", 0);
    assert_int_equal(sim_next_event_time(rig->sim), TIME_NEVER);
    rig_destroy(rig);
}

static void any_mix_of_waves_and_levels_obeys_the_table(void **state) {
    (void)state;
    static const char *const inputs[] = {"gate.in0", "gate.in1", "gate.in2"};
    uint64_t seed = 1;
    for (size_t kind = 0; kind < sizeof kinds / sizeof kinds[0]; kind++) {
        Rig *rig = gate_rig(kinds[kind].settings, "gate.in0..2");
        for (uint32_t step = 0; step < 2000; step++) {
            const uint32_t action = random_below(&seed, 20);
            if (action == 0) {
                rig_drive(rig, inputs[random_below(&seed, 3)], random_below(&seed, 2));
            } else if (action == 1) {
                rig_drive_clock(rig, inputs[random_below(&seed, 3)], 1000 + 1000 * random_below(&seed, 9));
            }
            rig_pass(rig, random_below(&seed, 200) * TIME_US);
            assert_int_equal(rig_levels(rig, "gate.out"), (kinds[kind].table >> rig_levels(rig, "gate.in")) & 1);
        }
        rig_destroy(rig);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(truth_tables),
        cmocka_unit_test(one_wave_passes_without_events),
        cmocka_unit_test(only_the_slower_wave_costs_events),
        cmocka_unit_test(any_mix_of_waves_and_levels_obeys_the_table),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
