// Buttons and keypads.
#include <string.h>

#include "devices/button.h"
#include "devices/keypad.h"
#include "support/rig.h"

static Rig *keypad_rig(const char *settings) {
    Rig *rig = rig_create();
    rig_add(rig, &keypad_type, "keys", settings);
    rig_tap(rig, "keys.row0..3");
    rig_tap(rig, "keys.col0..3");
    rig_power_on(rig);
    return rig;
}

// As a polling loop of 20 us would count them.
static uint32_t changes_within(Rig *rig, const char *pin, SimTime span) {
    uint32_t changes = 0;
    for (SimTime passed = 0; passed < span; passed += 20 * TIME_US) {
        const uint32_t before = rig_levels(rig, pin);
        rig_pass(rig, 20 * TIME_US);
        changes += rig_levels(rig, pin) != before;
    }
    return changes;
}

static void a_clean_button_changes_once(void **state) {
    (void)state;
    Rig *rig = rig_create();
    const Part *button = rig_add(rig, &button_type, "button", "");
    rig_power_on(rig);
    assert_int_equal(rig_levels(rig, "button.out"), 0);
    rig_press(rig, "button", true);
    assert_int_equal(rig_levels(rig, "button.out"), 1);
    assert_true(button_is_down(button));
    assert_int_equal(sim_next_event_time(rig->sim), TIME_NEVER);
    assert_int_equal(button_type.find_key(button, "1"), -1);
    rig_destroy(rig);
}

static void a_worn_button_bounces_both_ways_and_settles(void **state) {
    (void)state;
    Rig *rig = rig_create();
    rig_add(rig, &button_type, "button", "active=low; bounce=5ms");
    rig_power_on(rig);
    assert_int_equal(changes_within(rig, "button.out", 5 * TIME_MS), 0);
    for (uint32_t level = 0; level <= 1; level++) {
        rig_press(rig, "button", level == 0);
        assert_int_equal(rig_levels(rig, "button.out"), level);
        assert_true(changes_within(rig, "button.out", 5 * TIME_MS) >= 2);
        assert_int_equal(rig_levels(rig, "button.out"), level);
        assert_int_equal(sim_next_event_time(rig->sim), TIME_NEVER);
    }
    rig_destroy(rig);
}

// Bit n: key n seems down. The other rows are driven high.
static uint32_t scan(Rig *rig) {
    uint32_t down = 0;
    for (uint32_t row = 0; row < 4; row++) {
        rig_drive(rig, "keys.row", ~(1U << row));
        rig_pass(rig, TIME_US);
        down |= (~rig_levels(rig, "keys.col") & 0xF) << (4 * row);
    }
    return down;
}

static void a_scan_finds_any_two_keys(void **state) {
    (void)state;
    Rig *rig = keypad_rig("");
    for (uint32_t pair = 0; pair < 256; pair++) {
        char first[] = "keys.0";
        char second[] = "keys.0";
        first[5] = "0123456789ABCDEF"[pair / 16];
        second[5] = "0123456789abcdef"[pair % 16];
        rig_press(rig, first, true);
        rig_press(rig, second, true);
        assert_int_equal(scan(rig), 1U << pair / 16 | 1U << pair % 16);
        rig_press(rig, first, false);
        rig_press(rig, second, false);
        assert_int_equal(scan(rig), 0);
    }
    rig_destroy(rig);
}

static void three_keys_make_a_ghost(void **state) {
    (void)state;
    Rig *rig = keypad_rig("");
    rig_press(rig, "keys.0", true);
    rig_press(rig, "keys.5", true);
    rig_press(rig, "keys.4", true);
    assert_int_equal(scan(rig), 0x0033);
    rig_destroy(rig);
}

static void a_key_conducts_both_ways(void **state) {
    (void)state;
    Rig *rig = keypad_rig("");
    rig_press(rig, "keys.6", true);
    rig_drive(rig, "keys.row", 0);
    assert_int_equal(rig_levels(rig, "keys.col"), 0xB);
    rig_drive(rig, "keys.col", 0);
    rig_drive_signal(rig, "keys.row", (Signal){0});
    assert_int_equal(rig_levels(rig, "keys.row"), 0xD);
    rig_drive_signal(rig, "keys.col", (Signal){0});
    assert_int_equal(rig_levels(rig, "keys.row"), 0xF);
    assert_int_equal(rig_levels(rig, "keys.col"), 0xF);
    rig_destroy(rig);
}

static void lines_may_rest_low_and_keys_bounce(void **state) {
    (void)state;
    Rig *rig = keypad_rig("pull=down; bounce=2ms");
    rig_drive(rig, "keys.row", 0x2);
    assert_int_equal(rig_levels(rig, "keys.col"), 0);
    rig_press(rig, "keys.7", true);
    assert_true(changes_within(rig, "keys.col3", 2 * TIME_MS) >= 2);
    assert_int_equal(rig_levels(rig, "keys.col"), 0x8);
    assert_true(keypad_is_down(rig_pin(rig, "keys.row0").part, 7));
    assert_int_equal(sim_next_event_time(rig->sim), TIME_NEVER);
    rig_destroy(rig);
}

static void keys_may_have_any_names(void **state) {
    (void)state;
    Rig *rig = rig_create();
    const Part *keys = rig_add(rig, &keypad_type, "keys", "keys=a A \"/\" / Enter * '#'");
    rig_power_on(rig);
    assert_int_equal(keypad_rows(keys), 2);
    assert_int_equal(keypad_columns(keys), 3);
    assert_int_equal(keypad_type.find_key(keys, "A"), 1);
    assert_int_equal(keypad_type.find_key(keys, "/"), 2);
    assert_int_equal(keypad_type.find_key(keys, "enter"), 3);
    assert_int_equal(keypad_type.find_key(keys, "ent"), -1);
    keypad_key_name(keys, 5, &rig->scratch);
    assert_string_equal(text_string(&rig->scratch), "#");
    rig_destroy(rig);
}

static void a_bad_layout_is_refused(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"keys=1 2 / 3", "equally long"},
        {"keys=1 2 / / 3 4", "row is empty"},
        {"keys=1 \"2", "not closed"},
        {"keys=0 1 2 3 4 5 6 7 8 9 A B C D E F G", "at most 16"},
        {"keys=0/1/2/3/4/5/6/7/8/9/A/B/C/D/E/F/G", "at most 16"},
        {"keys=1 2 / 3 \"1\"", "two keys are named `1`"},
        {"keys=1 2 / 3 4", "3 rows and 1 columns are wired"},
    };
    for (size_t at = 0; at < sizeof cases / sizeof cases[0]; at++) {
        Rig *rig = rig_create();
        const Part *keys = rig_add(rig, &keypad_type, "keys", cases[at][0]);
        rig_tap(rig, "keys.row0..2");
        assert_false(keypad_type.check(keys, &rig->scratch));
        assert_non_null(strstr(text_string(&rig->scratch), cases[at][1]));
        rig_destroy(rig);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_clean_button_changes_once), cmocka_unit_test(a_worn_button_bounces_both_ways_and_settles),
        cmocka_unit_test(a_scan_finds_any_two_keys),   cmocka_unit_test(three_keys_make_a_ghost),
        cmocka_unit_test(a_key_conducts_both_ways),    cmocka_unit_test(lines_may_rest_low_and_keys_bounce),
        cmocka_unit_test(keys_may_have_any_names),     cmocka_unit_test(a_bad_layout_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
