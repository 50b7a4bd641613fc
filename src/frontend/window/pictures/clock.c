#include "devices/clock.h"
#include "frontend/window/picture.h"

typedef struct Knobs {
    bool is_pulsing;
    double hertz; // at which it last ran
} Knobs;

static Size measure(const Part *part) {
    (void)part;
    return (Size){140, 64};
}

static void draw(const Scene *scene, const Part *part, Rect room) {
    Knobs *knobs = scene->state;
    double hertz = picture_value(part, "frequency").real;
    knobs->hertz = hertz > 0 ? hertz : knobs->hertz;
    Text reading = {0};
    if (hertz > 0) {
        picture_append_hertz(hertz, &reading);
    } else {
        text_printf(&reading, "stands at %d", picture_value(part, "level").integer != 0);
    }
    picture_reading(scene->ui, room, 24, text_string(&reading));
    text_free(&reading);

    Rect keys = rect_around((Point){rect_centre(room).x, rect_centre(room).y - 11}, 146, 42);
    uint32_t count = knobs->hertz > 0 ? 2 : 1;
    bool held = ui_key(scene->ui, rect_inset(rect_cell(keys, 0, count, 0, 1), 3), 6, "Pulse", knobs->is_pulsing).held;
    if (held != knobs->is_pulsing) {
        knobs->is_pulsing = held;
        hands_set_named(scene->hands, part, "level", value_of_integer(held));
    }
    if (count > 1 &&
        ui_key(scene->ui, rect_inset(rect_cell(keys, 1, 2, 0, 1), 3), 6, hertz > 0 ? "Stop" : "Start", false).pressed) {
        hands_set_named(scene->hands, part, "frequency", value_of_real(hertz > 0 ? 0 : knobs->hertz));
    }
}

const Picture clock_picture = {
    .type = &clock_type, .measure = measure, .draw = draw, .state_size = sizeof(Knobs), .grows = true};
