// Latches, buffers and switches.
#include "devices/buffer.h"
#include "devices/latch.h"
#include "devices/switches.h"
#include "support/rig.h"

static void latch_holds_and_cannot_be_read(void **state) {
    (void)state;
    Rig *rig = rig_create();
    rig_add(rig, &latch_type, "latch", "port=80h");
    rig_power_on(rig);
    assert_int_equal(rig_levels(rig, "latch.out"), 0);
    port_bus_write(rig->ports, 0x80, 0x3C);
    assert_int_equal(rig_levels(rig, "latch.out"), 0x3C);
    assert_int_equal(port_bus_read(rig->ports, 0x80), 0xFF);
    assert_null(port_bus_find(rig->ports, 0x81));
    rig_destroy(rig);
}

static void wide_buses_take_further_ports(void **state) {
    (void)state;
    Rig *rig = rig_create();
    rig_add(rig, &latch_type, "latch", "port=80h");
    rig_add(rig, &buffer_type, "buffer", "port=90h");
    rig_wire(rig, "latch.out0..11", "buffer.in0..11");
    rig_power_on(rig);
    port_bus_write(rig->ports, 0x80, 0x34);
    port_bus_write(rig->ports, 0x81, 0x02);
    assert_int_equal(rig_levels(rig, "latch.out"), 0x234);
    assert_int_equal(port_bus_read(rig->ports, 0x90), 0x34);
    assert_int_equal(port_bus_read(rig->ports, 0x91), 0xF2); // open inputs read 1
    assert_null(port_bus_find(rig->ports, 0x92));
    rig_destroy(rig);
}

static void buffer_follows_switches(void **state) {
    (void)state;
    Rig *rig = rig_create();
    const Part *switches = rig_add(rig, &switches_type, "dip", "value=3Ch");
    rig_add(rig, &buffer_type, "buffer", "port=90h");
    rig_wire(rig, "dip.out", "buffer.in");
    rig_power_on(rig);
    port_bus_write(rig->ports, 0x90, 0);
    assert_int_equal(port_bus_read(rig->ports, 0x90), 0x3C);
    rig_set(rig, "dip.value", value_of_integer(0x181));
    assert_int_equal(port_bus_read(rig->ports, 0x90), 0x81);
    assert_int_equal(rig_value(rig, "dip.value").integer, 0x81);
    assert_int_equal(switches_count(switches), 8);
    rig_destroy(rig);
}

static void start_value_must_fit_the_switches(void **state) {
    (void)state;
    Rig *rig = rig_create();
    const Part *switches = rig_add(rig, &switches_type, "dip", "value=100h");
    assert_false(switches_type.check(switches, &rig->scratch));
    assert_string_equal(text_string(&rig->scratch), "value 100h does not fit 8 switches");
    rig_tap(rig, "dip.out0..31");
    rig_power_on(rig);
    rig_set(rig, "dip.value", value_of_integer(-1));
    assert_int_equal(switches_levels(switches), UINT32_MAX);
    rig_destroy(rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(latch_holds_and_cannot_be_read),
        cmocka_unit_test(wide_buses_take_further_ports),
        cmocka_unit_test(buffer_follows_switches),
        cmocka_unit_test(start_value_must_fit_the_switches),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
