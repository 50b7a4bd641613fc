#include "base/alloc.h"
#include "frontend/window/panels/waveforms_lanes.h"
#include "support/guest.h"

static const Lane *shown_lane(Lanes *lanes, const char *name) {
    Lane *shown[LANES_LIMIT];
    for (size_t i = lanes_shown(lanes, shown); i-- > 0;) {
        if (name_equals(shown[i]->name, name)) {
            return shown[i];
        }
    }
    return NULL;
}

static void a_port_appears_once_it_is_used_and_choices_outlast_a_restart(void **state) {
    (void)state;
    Guest *guest = guest_start("lab", "mov dx, 303h\nmov al, 80h\nout dx, al\njmp $");
    Lanes lanes = {0};
    Text problem = {0};
    lanes_attach(&lanes, machine_sim(guest->machine));
    assert_null(shown_lane(&lanes, "io.pa"));
    guest_run(guest, TIME_MS);
    assert_non_null(shown_lane(&lanes, "io.pa"));
    assert_null(shown_lane(&lanes, "pit.out1"));

    assert_true(lanes_add(&lanes, "pit.out0", &problem));
    lane_remove(&lanes.items[0]);
    assert_true(lanes_add(&lanes, "IO.PB3..1", &problem));
    lanes_detach(&lanes);
    lanes_attach(&lanes, machine_sim(guest->machine));
    assert_null(shown_lane(&lanes, "pit.out0"));
    assert_non_null(shown_lane(&lanes, "io.pb3..1"));
    assert_int_equal(lanes.items[0].pins.count, 3);

    const char *const wrong[] = {"", ".", "nothing.pa", "io", "io.pz", "io.pa..3", "io.pa0..8", "io.pa0..", "b.io.pa"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        assert_false(lanes_add(&lanes, wrong[i], &problem));
        assert_true(problem.length > 0);
        text_free(&problem);
    }
    lanes_detach(&lanes);
    lanes_free(&lanes);
    guest_destroy(guest);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_port_appears_once_it_is_used_and_choices_outlast_a_restart)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
