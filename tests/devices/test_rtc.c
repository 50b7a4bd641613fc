// Expected values are from Motorola's MC146818 data sheet.
#include "devices/rtc.h"
#include "support/rig.h"

enum { SECONDS = 0, MINUTES = 2, HOURS = 4, WEEKDAY = 6, DAY, MONTH, YEAR, A, B, C, D };

static Rig *start(void) {
    Rig *rig = rig_create();
    rig_add(rig, &rtc_type, "rtc", "port=70h");
    rig_power_on(rig);
    return rig;
}

static uint8_t get(Rig *rig, uint8_t location) {
    port_bus_write(rig->ports, 0x70, location);
    return port_bus_read(rig->ports, 0x71);
}

static void put(Rig *rig, uint8_t location, uint8_t value) {
    port_bus_write(rig->ports, 0x70, location);
    port_bus_write(rig->ports, 0x71, value);
}

static void follows_the_calendar(void **unused) {
    (void)unused;
    Rig *rig = start();
    assert_int_equal(get(rig, WEEKDAY), 7); // a Saturday
    assert_int_equal(get(rig, D), 0x80);
    assert_int_equal(sim_next_event_time(rig->sim), TIME_NEVER);
    rig_pass(rig, (12 * 3600 + 75) * TIME_S);
    assert_string_equal(rig_text(rig, "rtc.time"), "2000-01-02 00:01:15");
    assert_int_equal(get(rig, SECONDS | 0x80), 0x15);
    assert_int_equal(get(rig, WEEKDAY), 1);
    put(rig, 0x3F, 0xA5);
    assert_int_equal(get(rig, 0x3F), 0xA5);
    rig_destroy(rig);
}

static void counts_in_binary_and_twelve_hours(void **unused) {
    (void)unused;
    Rig *rig = start();
    put(rig, B, 0x84);
    static const uint8_t fields[][2] = {{SECONDS, 59}, {MINUTES, 59}, {HOURS, 0x8B}, {DAY, 28}, {MONTH, 2}, {YEAR, 24}};
    for (size_t i = 0; i < sizeof fields / sizeof fields[0]; i++) {
        put(rig, fields[i][0], fields[i][1]);
    }
    rig_pass(rig, 5 * TIME_S);
    assert_int_equal(get(rig, SECONDS), 59); // SET holds it
    put(rig, B, 0x04);
    rig_pass(rig, TIME_S);
    assert_int_equal(get(rig, HOURS), 12);
    assert_int_equal(get(rig, DAY), 29);
    rig_pass(rig, 86400 * TIME_S);
    assert_int_equal(get(rig, DAY), 1);
    assert_int_equal(get(rig, MONTH), 3);
    rig_destroy(rig);
}

static void warns_of_an_update(void **unused) {
    (void)unused;
    Rig *rig = start();
    rig_pass(rig, TIME_S - 2300 * TIME_US);
    assert_int_equal(get(rig, A), 0x26);
    rig_pass(rig, 100 * TIME_US);
    assert_int_equal(get(rig, A), 0xA6);
    rig_pass(rig, 2200 * TIME_US);
    assert_int_equal(get(rig, A), 0x26);
    assert_int_equal(get(rig, SECONDS), 1);

    put(rig, A, 0x66);
    rig_pass(rig, 3100 * TIME_MS);
    put(rig, A, 0x26);
    rig_pass(rig, 499 * TIME_MS);
    assert_int_equal(get(rig, SECONDS), 1);
    rig_pass(rig, 2 * TIME_MS);
    assert_int_equal(get(rig, SECONDS), 2);
    rig_destroy(rig);
}

static void interrupts_periodically(void **unused) {
    (void)unused;
    Rig *rig = start();
    put(rig, A, 0x2D); // 8 Hz
    put(rig, B, 0x4A);
    for (int i = 0; i < 3; i++) {
        rig_pass(rig, 30 * TIME_MS);
        assert_int_equal(rig_levels(rig, "rtc.sqw"), 1);
        rig_pass(rig, 94 * TIME_MS);
        assert_int_equal(rig_levels(rig, "rtc.sqw"), 0);
        assert_int_equal(rig_levels(rig, "rtc.irq"), 0);
        rig_pass(rig, TIME_MS);
        assert_int_equal(rig_levels(rig, "rtc.irq"), 1);
        assert_int_equal(get(rig, C), 0xC0);
        assert_int_equal(get(rig, C), 0);
    }
    rig_destroy(rig);
}

static void rings_the_alarm(void **unused) {
    (void)unused;
    Rig *rig = start();
    put(rig, SECONDS + 1, 0x30);
    put(rig, MINUTES + 1, 0x01);
    put(rig, HOURS + 1, 0xFF); // any hour
    put(rig, B, 0x22);
    rig_pass(rig, 89 * TIME_S);
    assert_int_equal(rig_levels(rig, "rtc.irq"), 0);
    rig_pass(rig, TIME_S);
    assert_int_equal(rig_levels(rig, "rtc.irq"), 1);
    assert_int_equal(get(rig, C), 0xF0);
    rig_destroy(rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(follows_the_calendar), cmocka_unit_test(counts_in_binary_and_twelve_hours),
        cmocka_unit_test(warns_of_an_update),   cmocka_unit_test(interrupts_periodically),
        cmocka_unit_test(rings_the_alarm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
