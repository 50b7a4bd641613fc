#include "devices/keypad.h"
#include "frontend/window/picture.h"

enum { KEY_WIDTH = 49, KEY_HEIGHT = 58, LARGEST_KEY = 72 };

static Size measure(const Part *part) {
    return (Size){keypad_columns(part) * KEY_WIDTH, keypad_rows(part) * KEY_HEIGHT + 8};
}

static void draw(const Scene *scene, const Part *part, Rect room) {
    uint32_t columns = keypad_columns(part);
    uint32_t rows = keypad_rows(part);
    Rect pad = rect_around(rect_centre(room), fmin(room.width, columns * LARGEST_KEY) + 6,
                           fmin(room.height, rows * LARGEST_KEY));
    Text name = {0};
    for (uint32_t key = 0; key < rows * columns; key++) {
        text_truncate(&name, 0);
        keypad_key_name(part, key, &name);
        Rect place = rect_inset(rect_cell(pad, key % columns, columns, key / columns, rows), 3);
        Touch touch = ui_key(scene->ui, rect_moved(place, 0, 3), 6, text_string(&name), keypad_is_down(part, key));
        hands_hold(scene->hands, part, key, touch.held, SHORTEST_CLICK);
    }
    text_free(&name);
}

const Picture keypad_picture = {.type = &keypad_type, .measure = measure, .draw = draw};
