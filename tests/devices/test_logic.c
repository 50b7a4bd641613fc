// Expected values are from the function tables of the 74LS138 and 74LS74.
#include "devices/builtin.h"
#include "devices/decoder.h"
#include "devices/flipflop.h"
#include "devices/strobe.h"
#include "support/rig.h"

static void a_decoder_lowers_one_output(void **state) {
    (void)state;
    static const uint8_t outputs[] = {0xFE, 0xFD, 0xFB, 0xF7, 0xEF, 0xDF, 0xBF, 0x7F};
    Rig *rig = rig_create();
    rig_add(rig, &decoder_type, "chip", "");
    rig_tap(rig, "chip.in");
    rig_tap(rig, "chip.enable");
    rig_power_on(rig);
    for (uint32_t chosen = 0; chosen < 8; chosen++) {
        rig_drive(rig, "chip.enable", 0);
        rig_drive(rig, "chip.in", 7 - chosen);
        assert_int_equal(rig_levels(rig, "chip.out"), 0xFF);
        rig_drive(rig, "chip.enable", 1);
        assert_int_equal(rig_levels(rig, "chip.out"), outputs[7 - chosen]);
        rig_drive(rig, "chip.in", chosen);
        assert_int_equal(rig_levels(rig, "chip.out"), outputs[chosen]);
    }
    rig_drive_clock(rig, "chip.enable", 1000);
    assert_int_equal(sim_next_event_time(rig->sim), TIME_NEVER);
    assert_int_equal(rig_levels(rig, "chip.out"), 0x7F);
    rig_pass(rig, 500 * TIME_US);
    assert_int_equal(rig_levels(rig, "chip.out"), 0xFF);
    rig_destroy(rig);
}

// `ff` feeds `next`, on the same clock.
static Rig *flipflop_rig(void) {
    Rig *rig = rig_create();
    rig_add(rig, &flipflop_type, "ff", "");
    rig_add(rig, &flipflop_type, "next", "");
    rig_wire(rig, "ff.q", "next.d");
    rig_wire(rig, "ff.clk", "next.clk");
    rig_tap(rig, "ff.d");
    rig_tap(rig, "ff.clk");
    rig_tap(rig, "ff.set");
    rig_tap(rig, "ff.clear");
    rig_power_on(rig);
    return rig;
}

static void a_flipflop_follows_its_table(void **state) {
    (void)state;
    static const struct {
        const char *pin;
        uint32_t level;
        uint32_t q;
    } steps[] = {
        {"ff.d", 1, 0},   {"ff.clk", 0, 0}, {"ff.clk", 1, 1}, {"ff.d", 0, 1},     {"ff.clk", 0, 1},
        {"ff.clk", 1, 0}, {"ff.set", 0, 1}, {"ff.set", 1, 1}, {"ff.clear", 0, 0}, {"ff.d", 1, 0},
        {"ff.clk", 0, 0}, {"ff.clk", 1, 0}, {"ff.set", 0, 1}, {"ff.set", 1, 0},   {"ff.clear", 1, 0},
    };
    Rig *rig = flipflop_rig();
    for (size_t at = 0; at < sizeof steps / sizeof steps[0]; at++) {
        rig_drive(rig, steps[at].pin, steps[at].level);
        assert_int_equal(rig_levels(rig, "ff.q"), steps[at].q);
    }
    rig_destroy(rig);
}

static void a_wave_costs_events_only_while_q_can_change(void **state) {
    (void)state;
    Rig *rig = flipflop_rig();
    rig_drive(rig, "ff.d", 0);
    rig_drive_clock(rig, "ff.clk", 1000000);
    assert_int_equal(sim_next_event_time(rig->sim), TIME_NEVER);
    rig_pass(rig, TIME_S + 700 * TIME_NS);
    rig_drive(rig, "ff.d", 1);
    rig_pass(rig, 299 * TIME_NS);
    assert_int_equal(rig_levels(rig, "ff.q"), 0);
    rig_pass(rig, TIME_NS);
    assert_int_equal(rig_levels(rig, "ff.q"), 1);
    assert_int_equal(rig_levels(rig, "next.q"), 0);
    rig_pass(rig, TIME_US);
    assert_int_equal(rig_levels(rig, "next.q"), 1);
    assert_int_equal(sim_next_event_time(rig->sim), TIME_NEVER);

    rig_pass(rig, 100 * TIME_NS);
    rig_drive_clock(rig, "ff.d", 1000);
    assert_int_equal(sim_next_event_time(rig->sim), sim_now(rig->sim) + 500 * TIME_US);
    rig_pass(rig, 501 * TIME_US);
    assert_int_equal(rig_levels(rig, "ff.q"), 0);
    rig_destroy(rig);
}

static void each_access_is_a_pulse(void **state) {
    (void)state;
    Rig *rig = rig_create();
    rig_add(rig, &strobe_type, "decoded", "port=10h");
    rig_add(rig, &flipflop_type, "ff", "");
    rig_add(rig, &inverter_type, "not", "");
    rig_wire(rig, "ff.q", "not.in");
    rig_wire(rig, "not.out", "ff.d");
    rig_wire(rig, "decoded.write", "ff.clk");
    rig_wire(rig, "decoded.read", "ff.clear");
    rig_power_on(rig);
    for (uint32_t write = 0; write < 3; write++) {
        port_bus_write(rig->ports, 0x10, 0);
        assert_int_equal(rig_levels(rig, "decoded.write"), 0);
        assert_int_equal(rig_levels(rig, "ff.q"), write % 2);
    }
    rig_pass(rig, TIME_US);
    assert_int_equal(rig_levels(rig, "decoded.write"), 1);
    assert_int_equal(rig_levels(rig, "ff.q"), 1);
    assert_int_equal(port_bus_read(rig->ports, 0x10), 0xFF);
    rig_pass(rig, TIME_US);
    assert_int_equal(rig_levels(rig, "decoded.read"), 1);
    assert_int_equal(rig_levels(rig, "ff.q"), 0);
    rig_destroy(rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_decoder_lowers_one_output),
        cmocka_unit_test(a_flipflop_follows_its_table),
        cmocka_unit_test(a_wave_costs_events_only_while_q_can_change),
        cmocka_unit_test(each_access_is_a_pulse),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
