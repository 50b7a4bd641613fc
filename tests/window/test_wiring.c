#include "devices/builtin.h"
#include "devices/latch.h"
#include "devices/leds.h"
#include "devices/ppi.h"
#include "frontend/window/wiring.h"
#include "support/rig.h"

// `wires` are pairs of pins, ending with NULL.
static void check(const char *expected, const char *const *wires) {
    Rig *rig = rig_create();
    rig_add(rig, &ppi_type, "io", "port=300h");
    rig_add(rig, &latch_type, "latch", "port=308h");
    Part *inverter = rig_add(rig, &inverter_type, "not", "");
    const Part *leds = rig_add(rig, &leds_type, "leds", "");
    for (; *wires != NULL; wires += 2) {
        rig_wire(rig, wires[0], wires[1]);
    }
    inverter->name[0] = '\0'; // as the builder's own parts have it
    rig_power_on(rig);
    Text text = {0};
    wiring_describe(leds, &text);
    assert_string_equal(text_string(&text), expected);
    text_free(&text);
    rig_destroy(rig);
}

#define CHECK(expected, ...) check(expected, (const char *const[]){__VA_ARGS__, NULL})

static void pins_are_named_as_in_a_board_file(void **state) {
    (void)state;
    CHECK("io.pa", "leds.in0..7", "io.pa");
    CHECK("io.pa7..0", "leds.in0..7", "io.pa7..0");
    CHECK("io.pa6..7  io.pb0..1", "leds.in0..1", "io.pa6..7", "leds.in2..3", "io.pb0..1");
    CHECK("io.pc1  io.pc5", "leds.in0", "io.pc1", "leds.in1", "io.pc5");
}

static void a_latch_is_named_by_its_ports(void **state) {
    (void)state;
    CHECK("308h", "leds.in0..7", "latch.out0..7");
    CHECK("308h  309h", "leds.in0..15", "latch.out0..15");
}

static void an_inverter_is_looked_through(void **state) {
    (void)state;
    CHECK("io.pb2", "leds.in0", "not.out", "not.in", "io.pb2");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pins_are_named_as_in_a_board_file),
        cmocka_unit_test(a_latch_is_named_by_its_ports),
        cmocka_unit_test(an_inverter_is_looked_through),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
