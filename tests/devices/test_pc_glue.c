// The glue between a real 8255 and the keyboard, as the board `pc` wires it.
#include "devices/keyboard.h"
#include "devices/pc_glue.h"
#include "devices/ppi.h"
#include "support/rig.h"

static Rig *start(void) {
    Rig *rig = rig_create();
    rig_add(rig, &ppi_type, "ppi", "port=60h");
    rig_add(rig, &pc_glue_type, "glue", "port=60h");
    rig_add(rig, &keyboard_type, "keyboard", "");
    rig_wire(rig, "glue.code", "ppi.pa");
    rig_wire(rig, "glue.control", "ppi.pb");
    rig_wire(rig, "glue.link", "keyboard.link");
    rig_tap(rig, "glue.irq");
    rig_tap(rig, "glue.refresh");
    rig_tap(rig, "glue.timer");
    rig_power_on(rig);
    port_bus_write(rig->ports, 0x63, 0x99);
    return rig;
}

static void a_code_waits_for_its_acknowledge(void **unused) {
    (void)unused;
    Rig *rig = start();
    rig_press(rig, "keyboard.a", true);
    rig_press(rig, "keyboard.a", false);
    rig_pass(rig, 100 * TIME_MS);
    assert_int_equal(rig_levels(rig, "glue.irq"), 1);
    assert_int_equal(port_bus_read(rig->ports, 0x64) & 1, 1);
    assert_int_equal(port_bus_read(rig->ports, 0x60), 0x1E);
    assert_int_equal(rig_levels(rig, "glue.irq"), 0);
    assert_int_equal(port_bus_read(rig->ports, 0x64) & 1, 0);
    assert_int_equal(port_bus_read(rig->ports, 0x60), 0x1E);

    rig_pass(rig, 2 * TIME_MS);
    assert_int_equal(rig_levels(rig, "glue.irq"), 1);
    port_bus_write(rig->ports, 0x61, 0x80); // the XT's acknowledge
    assert_int_equal(rig_levels(rig, "glue.irq"), 0);
    assert_int_equal(port_bus_read(rig->ports, 0x60), 0x9E);
    assert_string_equal(text_string(&rig->warnings), "");
    rig_destroy(rig);
}

static void port_b_shows_the_timer(void **unused) {
    (void)unused;
    Rig *rig = start();
    rig_drive(rig, "glue.timer", 0);
    port_bus_write(rig->ports, 0x61, 0x23);
    assert_int_equal(port_bus_read(rig->ports, 0x61) & 0xEF, 0x03);
    rig_drive(rig, "glue.timer", 1);
    assert_int_equal(port_bus_read(rig->ports, 0x61) & 0xEF, 0x23);

    rig_drive_clock(rig, "glue.refresh", 1000);
    rig_pass(rig, 100 * TIME_US);
    uint8_t first = port_bus_read(rig->ports, 0x61);
    rig_pass(rig, 800 * TIME_US);
    assert_int_equal(port_bus_read(rig->ports, 0x61), first);
    rig_pass(rig, 200 * TIME_US);
    assert_int_equal(port_bus_read(rig->ports, 0x61), first ^ 0x10);
    rig_pass(rig, 1001 * TIME_MS);
    assert_int_equal(port_bus_read(rig->ports, 0x61), first);
    assert_int_equal(sim_next_event_time(rig->sim), TIME_NEVER);
    rig_destroy(rig);
}

static void another_mode_frees_the_8255(void **unused) {
    (void)unused;
    Rig *rig = start();
    port_bus_write(rig->ports, 0x63, 0x80);
    assert_string_equal(text_string(&rig->warnings), "pc-ppi-reprogrammed ");
    port_bus_write(rig->ports, 0x60, 0xA5);
    port_bus_write(rig->ports, 0x61, 0x00);
    rig_press(rig, "keyboard.a", true);
    rig_pass(rig, 10 * TIME_MS);
    assert_int_equal(rig_levels(rig, "ppi.pa"), 0xA5);
    assert_int_equal(port_bus_read(rig->ports, 0x61), 0x00);
    assert_int_equal(rig_levels(rig, "glue.irq"), 0);

    port_bus_write(rig->ports, 0x63, 0x99);
    rig_pass(rig, 10 * TIME_MS);
    assert_int_equal(port_bus_read(rig->ports, 0x60), 0x1E);
    rig_destroy(rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_code_waits_for_its_acknowledge),
        cmocka_unit_test(port_b_shows_the_timer),
        cmocka_unit_test(another_mode_frees_the_8255),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
