// Codes are those of IBM's scan code set 1; the repeat's timing is the 101-key keyboard's default.
#include "devices/keyboard.h"
#include "support/rig.h"

typedef struct Bench {
    Rig *rig;
    Part *keyboard;
} Bench;

static Bench start(void) {
    Bench bench = {.rig = rig_create()};
    bench.keyboard = rig_add(bench.rig, &keyboard_type, "keyboard", "");
    rig_power_on(bench.rig);
    return bench;
}

static void expect_codes(const Bench *bench, const char *codes) {
    uint8_t code = 0;
    for (; *codes != '\0'; codes++) {
        assert_true(keyboard_take_code(bench->keyboard, &code));
        assert_int_equal(code, (uint8_t)*codes);
    }
    assert_false(keyboard_take_code(bench->keyboard, &code));
}

static void names_give_make_codes(void **unused) {
    (void)unused;
    static const struct {
        const char *name;
        int32_t key;
    } keys[] = {{"ESC", 0x01},   {"0", 0x0B},     {"tab", 0x0F},     {"enter", 0x1C}, {"ctrl", 0x1D}, {"a", 0x1E},
                {"shift", 0x2A}, {"z", 0x2C},     {"rshift", 0x36},  {"space", 0x39}, {"f10", 0x44},  {"kpdot", 0x53},
                {"up", 0x148},   {"down", 0x150}, {"delete", 0x153}, {"/", 0x35},     {"", -1},       {"any", -1}};
    for (size_t i = 0; i < sizeof keys / sizeof keys[0]; i++) {
        assert_int_equal(keyboard_type.find_key(NULL, keys[i].name), keys[i].key);
    }
}

static void sends_make_and_break(void **unused) {
    (void)unused;
    Bench bench = start();
    rig_press(bench.rig, "keyboard.a", false);
    assert_int_equal(rig_levels(bench.rig, "keyboard.link"), 0);
    rig_press(bench.rig, "keyboard.a", true);
    rig_press(bench.rig, "keyboard.up", true);
    rig_press(bench.rig, "keyboard.a", false);
    rig_press(bench.rig, "keyboard.up", false);
    assert_int_equal(rig_levels(bench.rig, "keyboard.link"), 1);
    expect_codes(&bench, "\x1E\xE0\x48\x9E\xE0\xC8");
    rig_destroy(bench.rig);
}

static void a_held_key_repeats(void **unused) {
    (void)unused;
    Bench bench = start();
    rig_press(bench.rig, "keyboard.a", true);
    expect_codes(&bench, "\x1E");
    rig_pass(bench.rig, 499 * TIME_MS);
    expect_codes(&bench, "");
    rig_pass(bench.rig, 2 * TIME_MS);
    expect_codes(&bench, "\x1E");
    rig_pass(bench.rig, 89 * TIME_MS);
    expect_codes(&bench, "");
    rig_pass(bench.rig, 3 * TIME_MS);
    expect_codes(&bench, "\x1E");
    rig_press(bench.rig, "keyboard.a", false);
    rig_pass(bench.rig, TIME_S);
    expect_codes(&bench, "\x9E");
    rig_destroy(bench.rig);
}

static void answers_commands(void **unused) {
    (void)unused;
    Bench bench = start();
    keyboard_command(bench.keyboard, 0xED);
    keyboard_command(bench.keyboard, 0x05);
    keyboard_command(bench.keyboard, 0xEE);
    keyboard_command(bench.keyboard, 0xFF);
    expect_codes(&bench, "\xFA\xFA\xEE\xFA\xAA");
    assert_int_equal(rig_value(bench.rig, "keyboard.lights").integer, 5);
    rig_destroy(bench.rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_give_make_codes),
        cmocka_unit_test(sends_make_and_break),
        cmocka_unit_test(a_held_key_repeats),
        cmocka_unit_test(answers_commands),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
