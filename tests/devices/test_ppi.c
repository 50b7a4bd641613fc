// The parallel interface against the 8255A and 82C55A data sheets.
#include "devices/ppi.h"
#include "support/rig.h"

enum { PORT_A = 0x60, PORT_B, PORT_C, CONTROL };

static int set_up(void **state) {
    Rig *rig = rig_create();
    rig_add(rig, &ppi_type, "io", "port=60h");
    rig_tap(rig, "io.pa");
    rig_tap(rig, "io.pb");
    rig_tap(rig, "io.pc");
    rig_power_on(rig);
    *state = rig;
    return 0;
}

static int tear_down(void **state) {
    rig_destroy(*state);
    return 0;
}

static void out(Rig *rig, uint16_t port, uint8_t value) {
    port_bus_write(rig->ports, port, value);
    rig_pass(rig, TIME_US);
}

static uint8_t in(Rig *rig, uint16_t port) {
    return port_bus_read(rig->ports, port);
}

static void reset_leaves_unlatched_inputs(void **state) {
    Rig *rig = *state;
    assert_int_equal(rig_value(rig, "io.control").integer, 0x9B);
    out(rig, PORT_A, 0);
    assert_int_equal(in(rig, PORT_A), 0xFF);
    rig_drive(rig, "io.pa", 0x12);
    assert_int_equal(in(rig, PORT_A), 0x12);
    assert_int_equal(in(rig, CONTROL), 0xFF);
}

static void mode_0_has_sixteen_directions(void **state) {
    Rig *rig = *state;
    for (uint32_t inputs = 0; inputs < 16; inputs++) {
        const uint8_t a = inputs & 8 ? 0xFF : 0;
        const uint8_t b = inputs & 2 ? 0xFF : 0;
        const uint8_t c = (inputs & 4 ? 0xF0 : 0) | (inputs & 1 ? 0x0F : 0);
        out(rig, CONTROL, (uint8_t)(0x80 | (inputs & 12) << 1 | (inputs & 3)));
        assert_int_equal(rig_levels(rig, "io.pa"), a); // the mode word cleared the latches
        assert_int_equal(rig_levels(rig, "io.pb"), b);
        assert_int_equal(rig_levels(rig, "io.pc"), c);
        out(rig, PORT_A, 0xA5);
        out(rig, PORT_B, 0x69);
        out(rig, PORT_C, 0xC3);
        assert_int_equal(rig_levels(rig, "io.pa"), 0xA5 | a);
        assert_int_equal(in(rig, PORT_B), 0x69 | b);
        assert_int_equal(in(rig, PORT_C), 0xC3 | c);
    }
}

static void bit_set_and_reset_move_one_line(void **state) {
    Rig *rig = *state;
    out(rig, CONTROL, 0x80);
    out(rig, CONTROL, 0x0F);
    out(rig, CONTROL, 0x73);
    assert_int_equal(rig_levels(rig, "io.pc"), 0x82);
    out(rig, CONTROL, 0x0E);
    assert_int_equal(rig_levels(rig, "io.pc"), 0x02);
    assert_int_equal(rig_value(rig, "io.control").integer, 0x80);
}

// One port's side of mode 1, with masks for the status word.
typedef struct Handshake {
    uint16_t port;
    const char *data;
    const char *strobe;
    uint8_t set_inte;
    uint8_t inte, flag, intr;
} Handshake;

static void check_status(Rig *rig, const Handshake *side, uint8_t expected) {
    const uint8_t outputs = side->flag | side->intr;
    assert_int_equal(in(rig, PORT_C) & (outputs | side->inte), expected);
    assert_int_equal(rig_levels(rig, "io.pc") & outputs, expected & outputs);
}

static void mode_1_latches_strobed_input(void **state) {
    static const Handshake sides[] = {{PORT_A, "io.pa", "io.pc4", 0x09, 0x10, 0x20, 0x08},
                                      {PORT_B, "io.pb", "io.pc2", 0x05, 0x04, 0x02, 0x01}};
    Rig *rig = *state;
    for (const Handshake *side = sides; side < sides + 2; side++) {
        out(rig, CONTROL, 0x80); // drives STB low itself, which is no strobe
        out(rig, CONTROL, 0xB6);
        check_status(rig, side, 0);
        out(rig, CONTROL, side->set_inte);
        rig_drive(rig, side->strobe, 0);
        check_status(rig, side, side->inte | side->flag);
        rig_drive(rig, side->data, 0x5A);
        rig_drive(rig, side->strobe, 1);
        rig_drive(rig, side->data, 0xFF);
        check_status(rig, side, side->inte | side->flag | side->intr);
        assert_int_equal(in(rig, side->port), 0x5A);
        check_status(rig, side, side->inte);
    }
}

static void mode_1_output_waits_for_ack(void **state) {
    static const Handshake sides[] = {{PORT_A, "io.pa", "io.pc6", 0x0D, 0x40, 0x80, 0x08},
                                      {PORT_B, "io.pb", "io.pc2", 0x05, 0x04, 0x02, 0x01}};
    Rig *rig = *state;
    for (const Handshake *side = sides; side < sides + 2; side++) {
        out(rig, CONTROL, 0xA4);
        check_status(rig, side, side->flag);
        out(rig, CONTROL, side->set_inte);
        check_status(rig, side, side->inte | side->flag | side->intr);
        out(rig, side->port, 0xC3);
        assert_int_equal(rig_levels(rig, side->data), 0xC3);
        check_status(rig, side, side->inte);
        rig_drive(rig, side->strobe, 0);
        check_status(rig, side, side->inte | side->flag);
        rig_drive(rig, side->strobe, 1);
        check_status(rig, side, side->inte | side->flag | side->intr);
        out(rig, CONTROL, side->set_inte - 1);
        check_status(rig, side, side->flag);
    }
}

static void a_strobe_already_low_fills_the_buffer(void **state) {
    Rig *rig = *state;
    rig_drive(rig, "io.pc4", 0);
    out(rig, CONTROL, 0xB0);
    assert_int_equal(rig_levels(rig, "io.pc5"), 1);
}

static void a_mode_1_group_takes_only_bit_commands(void **state) {
    Rig *rig = *state;
    out(rig, CONTROL, 0xB0);
    out(rig, CONTROL, 0x0F);
    out(rig, PORT_C, 0x7D);
    assert_int_equal(rig_levels(rig, "io.pc"), 0x95);
    assert_int_equal(in(rig, PORT_C), 0x85);
    out(rig, CONTROL, 0x0B); // IBF
    assert_int_equal(in(rig, PORT_C), 0xA5);
    out(rig, CONTROL, 0xA8); // PC4 and PC5 are spare inputs
    rig_drive(rig, "io.pc4..5", 2);
    assert_int_equal(in(rig, PORT_C), 0xA0);
}

static void mode_2_drives_the_bus_only_during_ack(void **state) {
    Rig *rig = *state;
    out(rig, CONTROL, 0xC0);
    out(rig, CONTROL, 0x09);
    out(rig, PORT_A, 0x3C);
    assert_int_equal(rig_levels(rig, "io.pa"), 0xFF);
    rig_drive(rig, "io.pa", 0xA5);
    rig_drive(rig, "io.pc4", 0);
    rig_drive(rig, "io.pc4", 1);
    rig_drive(rig, "io.pa", 0xFF);
    assert_int_equal(in(rig, PORT_C), 0x38);
    assert_int_equal(in(rig, PORT_A), 0xA5);
    out(rig, CONTROL, 0x0D);
    assert_int_equal(in(rig, PORT_C), 0x50);
    rig_drive(rig, "io.pc6", 0);
    assert_int_equal(rig_levels(rig, "io.pa"), 0x3C);
    rig_drive(rig, "io.pc6", 1);
    assert_int_equal(rig_levels(rig, "io.pa"), 0xFF);
    assert_int_equal(in(rig, PORT_C), 0xD8);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(reset_leaves_unlatched_inputs),
        TEST(mode_0_has_sixteen_directions),
        TEST(bit_set_and_reset_move_one_line),
        TEST(mode_1_latches_strobed_input),
        TEST(mode_1_output_waits_for_ack),
        TEST(a_strobe_already_low_fills_the_buffer),
        TEST(a_mode_1_group_takes_only_bit_commands),
        TEST(mode_2_drives_the_bus_only_during_ack),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
