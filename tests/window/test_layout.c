#include "frontend/window/layout.h"
#include "support/unit.h"

enum { MOST_SLOTS = 40 };

static bool overlap(Rect one, Rect other) {
    return one.x < other.x + other.width && other.x < one.x + one.width && one.y < other.y + other.height &&
           other.y < one.y + one.height;
}

static bool within(Rect inner, Rect outer) {
    return inner.x >= outer.x && inner.y >= outer.y && inner.x + inner.width <= outer.x + outer.width &&
           inner.y + inner.height <= outer.y + outer.height;
}

static void panels_fit_and_never_overlap(void **state) {
    (void)state;
    uint64_t seed = 86;
    for (int round = 0; round < 200; round++) {
        Rect room = {0, 40, 640 + random_below(&seed, 2000), 360 + random_below(&seed, 1200)};
        Slot slots[MOST_SLOTS];
        size_t count = random_below(&seed, MOST_SLOTS);
        for (size_t i = 0; i < count; i++) {
            slots[i].least = (Size){100 + random_below(&seed, 400), 80 + random_below(&seed, 250)};
        }
        Layout layout = layout_arrange(room, 1, 1 + random_below(&seed, 2), slots, count);
        assert_true(within(layout.screens, room));
        assert_true(layout.screens.width * layout.screens.height > room.width * room.height / 4);
        for (size_t i = 0; i < count; i++) {
            Rect place = slots[i].place;
            assert_true(within(place, room));
            assert_false(overlap(place, layout.screens));
            // A gap of 8 pixels does not shrink with the zoom.
            assert_true(place.width + 8 >= slots[i].least.width * layout.zoom);
            assert_true(place.height + 8 >= slots[i].least.height * layout.zoom);
            for (size_t j = 0; j < i; j++) {
                assert_false(overlap(place, slots[j].place));
            }
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(panels_fit_and_never_overlap)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
