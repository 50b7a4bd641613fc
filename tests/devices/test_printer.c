// The printer and the PC's parallel port.
#include "devices/lpt.h"
#include "devices/printer.h"
#include "support/rig.h"

enum { DATA = 0x378, STATUS, CONTROL };
enum { IDLE = 0x0C, STROBE = 0x01, INTERRUPT = 0x10 };
enum { READY = 0xDF, BUSY = 0x5F, ACKNOWLEDGING = 0x9F };

static Rig *printer_rig(const char *settings) {
    Rig *rig = rig_create();
    rig_add(rig, &lpt_type, "lpt", "port=378h");
    rig_add(rig, &printer_type, "prn", settings);
    rig_wire(rig, "lpt.data", "prn.data");
    rig_wire(rig, "lpt.strobe", "prn.strobe");
    rig_wire(rig, "lpt.ack", "prn.ack");
    rig_wire(rig, "lpt.busy", "prn.busy");
    rig_power_on(rig);
    return rig;
}

static void print(Rig *rig, uint8_t byte, uint8_t control) {
    port_bus_write(rig->ports, DATA, byte);
    port_bus_write(rig->ports, CONTROL, control | STROBE);
    port_bus_write(rig->ports, CONTROL, control);
}

static void busy_lasts_a_character_and_ack_follows(void **state) {
    (void)state;
    Rig *rig = printer_rig("rate=200Hz");
    assert_int_equal(port_bus_read(rig->ports, STATUS), READY);
    print(rig, 'A', IDLE);
    rig_pass(rig, 5 * TIME_MS - 1);
    assert_int_equal(port_bus_read(rig->ports, STATUS), BUSY);
    print(rig, 'x', IDLE);
    rig_pass(rig, 1);
    assert_int_equal(port_bus_read(rig->ports, STATUS), ACKNOWLEDGING);
    rig_pass(rig, 5 * TIME_US);
    assert_int_equal(port_bus_read(rig->ports, STATUS), READY);
    assert_string_equal(rig_text(rig, "prn.text"), "A");
    rig_destroy(rig);
}

static void text_keeps_line_ends_and_drops_nul(void **state) {
    (void)state;
    static const uint8_t bytes[] = {'o', 'o', 0, '\r', '\n'};
    Rig *rig = printer_rig("");
    for (size_t at = 0; at < sizeof bytes; at++) {
        print(rig, bytes[at], IDLE);
        assert_int_equal(rig_levels(rig, "prn.busy"), 1);
        rig_pass(rig, TIME_MS);
    }
    assert_string_equal(rig_text(rig, "prn.text"), "oo\r\n");
    rig_destroy(rig);
}

static void the_rising_edge_may_latch(void **state) {
    (void)state;
    Rig *rig = printer_rig("latch=rising");
    port_bus_write(rig->ports, DATA, 'a');
    port_bus_write(rig->ports, CONTROL, IDLE | STROBE);
    port_bus_write(rig->ports, DATA, 'b');
    port_bus_write(rig->ports, CONTROL, IDLE);
    assert_string_equal(rig_text(rig, "prn.text"), "b");
    rig_destroy(rig);
}

static void a_rate_of_zero_is_refused(void **state) {
    (void)state;
    Rig *rig = rig_create();
    assert_false(printer_type.check(rig_add(rig, &printer_type, "prn", "rate=0"), &rig->scratch));
    rig_destroy(rig);
}

static void each_acknowledge_interrupts_while_enabled(void **state) {
    (void)state;
    Rig *rig = printer_rig("");
    print(rig, 'A', IDLE);
    rig_pass(rig, 2 * TIME_MS);
    assert_int_equal(rig_levels(rig, "lpt.int"), 0);
    for (uint32_t round = 0; round < 2; round++) {
        print(rig, 'B', IDLE | INTERRUPT);
        rig_pass(rig, TIME_MS);
        assert_int_equal(rig_levels(rig, "lpt.int"), 0);
        rig_pass(rig, TIME_MS);
        assert_int_equal(rig_levels(rig, "lpt.int"), 1);
    }
    port_bus_write(rig->ports, CONTROL, IDLE);
    assert_int_equal(rig_levels(rig, "lpt.int"), 0);
    rig_destroy(rig);
}

static void each_pin_has_its_bit(void **state) {
    (void)state;
    static const char *const outputs[] = {"lpt.strobe", "lpt.autofeed", "lpt.init", "lpt.select_in"};
    static const char *const inputs[] = {"lpt.error", "lpt.select", "lpt.paper_end", "lpt.ack", "lpt.busy"};
    static const uint8_t other_levels[] = {0, 0, 1, 0, 1};
    Rig *rig = rig_create();
    rig_add(rig, &lpt_type, "lpt", "port=378h");
    for (uint32_t input = 0; input < 5; input++) {
        rig_tap(rig, inputs[input]);
    }
    rig_power_on(rig);
    for (uint32_t input = 0; input < 5; input++) {
        assert_int_equal(port_bus_read(rig->ports, STATUS), READY);
        rig_drive(rig, inputs[input], other_levels[input]);
        assert_int_equal(port_bus_read(rig->ports, STATUS), READY ^ 0x08 << input);
        rig_drive_signal(rig, inputs[input], (Signal){0});
    }
    for (uint32_t bit = 0; bit < 4; bit++) {
        const uint32_t before = rig_levels(rig, outputs[bit]);
        assert_int_equal(before, bit != 2);
        port_bus_write(rig->ports, CONTROL, (uint8_t)(1U << bit));
        assert_int_equal(rig_levels(rig, outputs[bit]), !before);
        assert_int_equal(port_bus_read(rig->ports, CONTROL), 0xE0 | 1U << bit);
    }
    port_bus_write(rig->ports, DATA, 0x50);
    assert_int_equal(port_bus_read(rig->ports, DATA), 0x50);
    rig_destroy(rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(busy_lasts_a_character_and_ack_follows),
        cmocka_unit_test(text_keeps_line_ends_and_drops_nul),
        cmocka_unit_test(the_rising_edge_may_latch),
        cmocka_unit_test(a_rate_of_zero_is_refused),
        cmocka_unit_test(each_acknowledge_interrupts_while_enabled),
        cmocka_unit_test(each_pin_has_its_bit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
