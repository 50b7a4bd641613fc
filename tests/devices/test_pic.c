// The interrupt controller against Intel's 8259A data sheet.
#include "devices/pic.h"
#include "support/rig.h"

enum { MASTER = 0x20, SLAVE = 0xA0, EOI = 0x20, NO_INTERRUPT = -1 };

static int set_up(void **state) {
    Rig *rig = rig_create();
    rig_add(rig, &pic_type, "master", "port=20h");
    rig_add(rig, &pic_type, "slave", "port=0A0h");
    rig_wire(rig, "slave.int", "master.ir2");
    rig_tap(rig, "master.ir");
    rig_tap(rig, "slave.ir");
    rig_power_on(rig);
    *state = rig;
    return 0;
}

static int tear_down(void **state) {
    rig_destroy(*state);
    return 0;
}

static void command(Rig *rig, uint16_t port, uint8_t value) {
    port_bus_write(rig->ports, port, value);
}

static void initialise(Rig *rig, uint16_t port, uint8_t icw1, uint8_t icw2, uint8_t icw3, uint8_t icw4) {
    command(rig, port, icw1);
    command(rig, port + 1, icw2);
    if (!(icw1 & 2)) {
        command(rig, port + 1, icw3);
    }
    if (icw1 & 1) {
        command(rig, port + 1, icw4);
    }
}

static uint8_t acknowledge(Rig *rig) {
    const uint8_t vector = pic_type.acknowledge(sim_find_part(rig->sim, 0, "master"));
    sim_settle(rig->sim);
    return vector;
}

static int32_t take(Rig *rig) {
    return rig_levels(rig, "master.int") ? acknowledge(rig) : NO_INTERRUPT;
}

static int64_t value(Rig *rig, const char *name) {
    return rig_value(rig, name).integer;
}

static void it_raises_nothing_until_initialised(void **state) {
    Rig *rig = *state;
    assert_int_equal(rig_levels(rig, "master.ir"), 0);
    rig_drive(rig, "master.ir1", 1);
    assert_int_equal(take(rig), NO_INTERRUPT);
    command(rig, MASTER + 1, 0xFF);
    command(rig, MASTER, 0x13);
    command(rig, MASTER + 1, 0x85);
    rig_drive(rig, "master.ir3", 1);
    assert_int_equal(take(rig), NO_INTERRUPT);
    command(rig, MASTER + 1, 0x01);
    assert_int_equal(value(rig, "master.base"), 0x80);
    assert_int_equal(value(rig, "master.irr"), 0x08); // ICW1 forgot IR1's edge
    assert_int_equal(take(rig), 0x83);
}

static void higher_levels_nest_and_lower_ones_wait(void **state) {
    Rig *rig = *state;
    initialise(rig, MASTER, 0x13, 8, 0, 1);
    rig_drive(rig, "master.ir", 0x50);
    assert_int_equal(take(rig), 12);
    assert_int_equal(take(rig), NO_INTERRUPT);
    rig_drive(rig, "master.ir1", 1);
    assert_int_equal(take(rig), 9);
    assert_int_equal(port_bus_read(rig->ports, MASTER), 0x40);
    command(rig, MASTER, 0x0B);
    command(rig, MASTER, 0x08);
    assert_int_equal(port_bus_read(rig->ports, MASTER), 0x12);
    command(rig, MASTER, 0x64);
    assert_int_equal(take(rig), NO_INTERRUPT);
    command(rig, MASTER, EOI);
    assert_int_equal(take(rig), 14);
    command(rig, MASTER, EOI);
    assert_int_equal(take(rig), NO_INTERRUPT);
}

static void a_level_asks_again_after_each_eoi(void **state) {
    Rig *rig = *state;
    rig_drive(rig, "master.ir4", 1);
    initialise(rig, MASTER, 0x1B, 8, 0, 1);
    assert_int_equal(take(rig), 12);
    command(rig, MASTER, EOI);
    assert_int_equal(take(rig), 12);
    rig_drive(rig, "master.ir4", 0);
    command(rig, MASTER, EOI);
    assert_int_equal(take(rig), NO_INTERRUPT);
}

static void a_withdrawn_request_gives_ir7(void **state) {
    Rig *rig = *state;
    initialise(rig, MASTER, 0x13, 8, 0, 1);
    command(rig, MASTER + 1, 0x80);
    rig_drive(rig, "master.ir3", 1);
    rig_drive(rig, "master.ir3", 0);
    assert_int_equal(acknowledge(rig), 15);
    assert_int_equal(value(rig, "master.isr"), 0);
}

static void priorities_rotate(void **state) {
    Rig *rig = *state;
    initialise(rig, MASTER, 0x1B, 0, 0, 1);
    rig_drive(rig, "master.ir", 0x53);
    command(rig, MASTER, 0xC4); // IR4 is the lowest
    assert_int_equal(take(rig), 6);
    command(rig, MASTER, 0xA0);
    assert_int_equal(take(rig), 0);
    command(rig, MASTER, 0x41); // no operation
    assert_int_equal(take(rig), NO_INTERRUPT);
    command(rig, MASTER, 0xE0);
    assert_int_equal(take(rig), 1);
}

static void automatic_eoi_may_rotate(void **state) {
    Rig *rig = *state;
    initialise(rig, MASTER, 0x1B, 0, 0, 3);
    rig_drive(rig, "master.ir", 0x22);
    assert_int_equal(take(rig), 1);
    assert_int_equal(value(rig, "master.isr"), 0);
    command(rig, MASTER, 0x80);
    assert_int_equal(take(rig), 1);
    assert_int_equal(take(rig), 5);
    command(rig, MASTER, 0x00);
    assert_int_equal(take(rig), 1);
    assert_int_equal(take(rig), 1);
}

static void special_mask_lets_lower_levels_in(void **state) {
    Rig *rig = *state;
    initialise(rig, MASTER, 0x13, 0, 0, 1);
    rig_drive(rig, "master.ir", 0x28);
    assert_int_equal(take(rig), 3);
    command(rig, MASTER + 1, 0x08);
    assert_int_equal(take(rig), NO_INTERRUPT);
    command(rig, MASTER, 0x68);
    assert_int_equal(take(rig), 5);
    command(rig, MASTER, EOI); // passes over the masked level
    assert_int_equal(value(rig, "master.isr"), 0x08);
    command(rig, MASTER, 0x48);
    rig_drive(rig, "master.ir6", 1);
    assert_int_equal(take(rig), NO_INTERRUPT);
}

static void a_poll_acknowledges_what_waited_at_the_command(void **state) {
    Rig *rig = *state;
    initialise(rig, MASTER, 0x13, 0, 0, 1);
    command(rig, MASTER, 0x0C);
    assert_int_equal(port_bus_read(rig->ports, MASTER) & 0x80, 0);
    rig_drive(rig, "master.ir", 0x48);
    command(rig, MASTER, 0x0C);
    rig_drive(rig, "master.ir0", 1);
    assert_int_equal(port_bus_read(rig->ports, MASTER), 0x83);
    assert_int_equal(port_bus_read(rig->ports, MASTER), 0x41);
    assert_int_equal(value(rig, "master.isr"), 0x08);
}

static void without_icw4_the_vector_is_half_a_call_address(void **state) {
    Rig *rig = *state;
    initialise(rig, MASTER, 0xB6, 0x40, 0, 0);
    rig_drive(rig, "master.ir3", 1);
    assert_int_equal(take(rig), 0xAC);
    initialise(rig, MASTER, 0xB2, 0x40, 0, 0);
    rig_drive(rig, "master.ir1", 1);
    assert_int_equal(take(rig), 0x88);
}

static void a_slave_gives_its_own_vectors(void **state) {
    Rig *rig = *state;
    assert_true(pic_type.takes_acknowledge(sim_find_part(rig->sim, 0, "master")));
    assert_false(pic_type.takes_acknowledge(sim_find_part(rig->sim, 0, "slave")));
    initialise(rig, MASTER, 0x11, 0x08, 4, 1);
    initialise(rig, SLAVE, 0x11, 0x70, 2, 1);
    rig_drive(rig, "slave.ir5", 1);
    assert_int_equal(take(rig), 0x75);
    assert_int_equal(value(rig, "master.isr"), 0x04);
    assert_int_equal(value(rig, "slave.isr"), 0x20);
    rig_drive(rig, "slave.ir1", 1);
    assert_int_equal(take(rig), NO_INTERRUPT);
    command(rig, MASTER, EOI);
    assert_int_equal(take(rig), 0x71);
}

static void special_fully_nested_mode_admits_a_slaves_higher_level(void **state) {
    Rig *rig = *state;
    initialise(rig, MASTER, 0x11, 0x08, 4, 0x11);
    initialise(rig, SLAVE, 0x11, 0x70, 2, 1);
    rig_drive(rig, "slave.ir5", 1);
    assert_int_equal(take(rig), 0x75);
    rig_drive(rig, "master.ir3", 1);
    rig_drive(rig, "slave.ir6", 1);
    assert_int_equal(take(rig), NO_INTERRUPT);
    rig_drive(rig, "slave.ir1", 1);
    assert_int_equal(take(rig), 0x71);
}

static void a_slave_with_automatic_eoi_loses_no_request(void **state) {
    Rig *rig = *state;
    initialise(rig, MASTER, 0x11, 0x08, 4, 3);
    initialise(rig, SLAVE, 0x11, 0x70, 2, 3);
    rig_drive(rig, "slave.ir", 0x03);
    assert_int_equal(take(rig), 0x70);
    assert_int_equal(take(rig), 0x71);
    assert_int_equal(take(rig), NO_INTERRUPT);
}

static void a_slave_with_the_wrong_id_does_not_answer(void **state) {
    Rig *rig = *state;
    initialise(rig, MASTER, 0x11, 0x08, 4, 1);
    initialise(rig, SLAVE, 0x11, 0x70, 4, 1);
    rig_drive(rig, "slave.ir0", 1);
    assert_int_equal(take(rig), 0xFF);
    assert_int_equal(value(rig, "slave.isr"), 0);
}

static void a_wave_costs_events_only_while_it_could_interrupt(void **state) {
    Rig *rig = *state;
    rig_drive_clock(rig, "master.ir0", 1000000);
    assert_true(sim_next_event_time(rig->sim) == TIME_NEVER);
    initialise(rig, MASTER, 0x13, 8, 0, 1);
    rig_pass(rig, TIME_US - 1);
    assert_int_equal(take(rig), NO_INTERRUPT);
    rig_pass(rig, 1);
    assert_int_equal(take(rig), 8);
    assert_true(sim_next_event_time(rig->sim) == TIME_NEVER);
    command(rig, MASTER + 1, 0x01);
    command(rig, MASTER, EOI);
    assert_true(sim_next_event_time(rig->sim) == TIME_NEVER);
    assert_int_equal(value(rig, "master.irr"), 0);
    rig_pass(rig, 100 * TIME_S);
    assert_int_equal(value(rig, "master.irr"), 1);
    command(rig, MASTER + 1, 0x00);
    assert_int_equal(take(rig), 8);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(it_raises_nothing_until_initialised),
        TEST(higher_levels_nest_and_lower_ones_wait),
        TEST(a_level_asks_again_after_each_eoi),
        TEST(a_withdrawn_request_gives_ir7),
        TEST(priorities_rotate),
        TEST(automatic_eoi_may_rotate),
        TEST(special_mask_lets_lower_levels_in),
        TEST(a_poll_acknowledges_what_waited_at_the_command),
        TEST(without_icw4_the_vector_is_half_a_call_address),
        TEST(a_slave_gives_its_own_vectors),
        TEST(special_fully_nested_mode_admits_a_slaves_higher_level),
        TEST(a_slave_with_automatic_eoi_loses_no_request),
        TEST(a_slave_with_the_wrong_id_does_not_answer),
        TEST(a_wave_costs_events_only_while_it_could_interrupt),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
