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
            slots[i] = (Slot){.least = {100 + random_below(&seed, 400), 80 + random_below(&seed, 250)}};
            slots[i].is_minor = random_below(&seed, 3) == 0;
            slots[i].is_placed = random_below(&seed, 4) == 0;
            slots[i].column = (uint8_t)random_below(&seed, 3);
            slots[i].row = (uint8_t)random_below(&seed, 3);
        }
        bool has_screen = round % 2 == 0;
        Rect screen = layout_arrange(room, 1, has_screen, slots, count);
        assert_true(!has_screen || within(screen, room));
        assert_true(!has_screen || screen.width * screen.height > room.width * room.height / 6);
        for (size_t i = 0; i < count; i++) {
            Rect place = slots[i].place;
            assert_true(within(place, room));
            assert_false(overlap(place, screen));
            // Each edge is rounded to a pixel.
            assert_true(place.width + 1 >= slots[i].least.width * slots[i].zoom);
            assert_true(place.height + 1 >= slots[i].least.height * slots[i].zoom);
            for (size_t j = 0; j < i; j++) {
                assert_false(overlap(place, slots[j].place));
            }
        }
    }
}

static void at_sets_columns_and_rows(void **state) {
    (void)state;
    Slot slots[] = {
        {.least = {100, 80}, .is_placed = true, .column = 255, .row = 7},
        {.least = {300, 90}, .is_placed = true, .column = 255, .row = 2},
        {.least = {120, 200}, .is_placed = true, .column = 0, .row = 7},
    };
    layout_arrange((Rect){0, 0, 1366, 728}, 1, true, slots, 3);
    assert_true(slots[0].place.x == slots[1].place.x && slots[0].place.y > slots[1].place.y);
    assert_true(slots[0].place.y == slots[2].place.y && slots[0].place.x > slots[2].place.x);
}

static void without_a_screen_the_bench_gets_the_room(void **state) {
    (void)state;
    Slot slots[] = {{.least = {300, 100}}, {.least = {300, 100}, .is_hidden = true}};
    layout_arrange((Rect){0, 0, 1366, 728}, 1, false, slots, 2);
    assert_true(slots[0].place.width > 1300 && slots[0].place.height > 700);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(panels_fit_and_never_overlap),
                                       cmocka_unit_test(at_sets_columns_and_rows),
                                       cmocka_unit_test(without_a_screen_the_bench_gets_the_room)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
