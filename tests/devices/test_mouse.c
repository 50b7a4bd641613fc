#include <math.h>

#include "devices/mouse.h"
#include "support/rig.h"

static Rig *start(void) {
    Rig *rig = rig_create();
    rig_add(rig, &mouse_type, "mouse", "");
    rig_power_on(rig);
    return rig;
}

static void shares_of_the_screen_become_units(void **unused) {
    (void)unused;
    Rig *rig = start();
    rig_set(rig, "mouse.height", value_of_integer(480));
    rig_set(rig, "mouse.across", value_of_real(1.5));
    rig_set(rig, "mouse.down", value_of_real(0.25));
    assert_int_equal(rig_value(rig, "mouse.x").integer, 639);
    assert_int_equal(rig_value(rig, "mouse.y").integer, 120);
    rig_set(rig, "mouse.step", value_of_integer(8));
    rig_set(rig, "mouse.across", value_of_real(1));
    rig_set(rig, "mouse.down", value_of_real(NAN));
    assert_int_equal(rig_value(rig, "mouse.x").integer, 632);
    assert_int_equal(rig_value(rig, "mouse.y").integer, 0);
    rig_destroy(rig);
}

static void buttons_are_bits(void **unused) {
    (void)unused;
    Rig *rig = start();
    rig_press(rig, "mouse.left", true);
    rig_press(rig, "mouse.middle", true);
    assert_int_equal(rig_value(rig, "mouse.buttons").integer, 5);
    rig_press(rig, "mouse.left", false);
    rig_press(rig, "mouse.right", true);
    assert_int_equal(rig_value(rig, "mouse.buttons").integer, 6);
    rig_destroy(rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shares_of_the_screen_become_units),
        cmocka_unit_test(buttons_are_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
