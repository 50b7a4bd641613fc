#include "devices/keypad.h"
#include "frontend/window/picture.h"

enum { KEY_WIDTH = 49, KEY_HEIGHT = 58, LARGEST_KEY = 72 };

enum { NO_KEY = -1 };

// The key that the host's keyboard holds down.
typedef struct Finger {
    SDL_Scancode scancode; // of the host's latest key
    bool is_down;
    int32_t key;
} Finger;

static int32_t typed_key(const Part *part, const Typing *typing) {
    if (typing->key == SDLK_RETURN || typing->key == SDLK_KP_ENTER) {
        int32_t key = part->type->find_key(part, "Enter");
        return key >= 0 ? key : part->type->find_key(part, "=");
    }
    return typing->text != NULL ? part->type->find_key(part, typing->text) : NO_KEY;
}

static void follow_keyboard(const Scene *scene, const Part *part, Finger *finger) {
    const Typing *typing = &scene->ui->typing;
    finger->is_down = finger->is_down && scene->has_keys && SDL_GetKeyboardState(NULL)[finger->scancode] != 0;
    if (!scene->has_keys) {
        return;
    }
    if (typing->key != 0) {
        SDL_Scancode scancode = SDL_GetScancodeFromKey(typing->key);
        finger->is_down = finger->is_down && scancode == finger->scancode;
        finger->scancode = scancode;
    }
    int32_t key = typed_key(part, typing);
    if (key >= 0) {
        finger->is_down = true;
        finger->key = key;
    }
}

static Size measure(const Part *part) {
    return (Size){keypad_columns(part) * KEY_WIDTH, keypad_rows(part) * KEY_HEIGHT + 8};
}

static void draw(const Scene *scene, const Part *part, Rect room) {
    uint32_t columns = keypad_columns(part);
    uint32_t rows = keypad_rows(part);
    Rect pad = rect_around(rect_centre(room), fmin(room.width, columns * LARGEST_KEY) + 6,
                           fmin(room.height, rows * LARGEST_KEY));
    Finger *finger = scene->state;
    follow_keyboard(scene, part, finger);
    Text name = {0};
    for (uint32_t key = 0; key < rows * columns; key++) {
        text_truncate(&name, 0);
        keypad_key_name(part, key, &name);
        Rect place = rect_inset(rect_cell(pad, key % columns, columns, key / columns, rows), 3);
        Touch touch = ui_key(scene->ui, rect_moved(place, 0, 3), 6, text_string(&name), keypad_is_down(part, key));
        hands_hold(scene->hands, part, key, touch.held || (finger->is_down && finger->key == (int32_t)key),
                   SHORTEST_CLICK);
    }
    text_free(&name);
}

const Picture keypad_picture = {.type = &keypad_type,
                                .measure = measure,
                                .draw = draw,
                                .state_size = sizeof(Finger),
                                .takes_keys = true,
                                .always_shows = true,
                                .grows = true};
