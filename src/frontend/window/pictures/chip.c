// Any part without a picture of its own: the levels of its pins, bus by bus.
#include "frontend/window/picture.h"
#include "sim/net.h"

enum { PITCH = 15, GROUP_GAP = 10, HEIGHT = 28, NAME_SIZE = 10, WIDEST_ROW = 480, ROW_GAP = 4 };
enum { COLOR_LOW = 0x3E424A };

// The pins of one bus that show, from `high` down to `low`.
typedef struct Group {
    uint32_t low;
    uint32_t high;
    Text name;
} Group;

static bool has_wired_output(const Part *part) {
    for (uint32_t pin = 0; pin < part_type_pin_count(part->type); pin++) {
        if (part_type_pin_spec(part->type, pin)->role != PIN_INPUT && pin_is_wired(part, pin)) {
            return true;
        }
    }
    return false;
}

// Wired pins show; where no output is wired, all outputs do.
static bool find_group(const Part *part, const PinSpec *spec, bool shows_outputs, Group *group) {
    bool found = false;
    for (uint32_t pin = spec->first; pin < spec->first + SDL_max(spec->count, 1U); pin++) {
        if (pin_is_wired(part, pin) || (shows_outputs && spec->role != PIN_INPUT)) {
            group->low = found ? group->low : pin;
            group->high = pin;
            found = true;
        }
    }
    text_truncate(&group->name, 0);
    if (found) {
        part_type_pin_name(part->type, group->high, &group->name);
    }
    if (found && group->low != group->high) {
        text_printf(&group->name, "..%u", group->low - spec->first);
    }
    return found;
}

static void draw_pin(const Scene *scene, const Part *part, uint32_t pin, Point centre) {
    enum { FASTEST_SEEN_HERTZ = 10 };
    const Signal *signal = pin_signal(part, pin);
    bool is_blur = !scene->is_still && signal->kind == SIGNAL_WAVE && wave_hertz(&signal->wave) > FASTEST_SEEN_HERTZ;
    bool is_open = signal->kind == SIGNAL_OPEN;
    bool is_high = !is_blur && !is_open && pin_level(part, pin);
    ui_disc(scene->ui, centre, 6.8, is_high ? COLOR_GOOD : is_open ? COLOR_RECESS : COLOR_LOW);
    TextStyle style = {FACE_BOLD, 9, is_high ? COLOR_DESK : is_blur ? COLOR_READING : COLOR_TEXT, ALIGN_CENTRE};
    ui_text(scene->ui, rect_around(centre, PITCH, PITCH), style, is_blur ? "~" : is_open ? "-" : is_high ? "1" : "0");
}

static void draw_group(const Scene *scene, const Part *part, const Group *group, Rect place) {
    ui_text(scene->ui, (Rect){place.x, place.y, place.width + GROUP_GAP, 12},
            (TextStyle){FACE_MONO, NAME_SIZE, COLOR_FAINT, ALIGN_LEFT}, text_string(&group->name));
    for (uint32_t pin = group->low; pin <= group->high; pin++) {
        draw_pin(scene, part, pin, (Point){place.x + (group->high - pin + 0.5) * PITCH, place.y + 22});
    }
}

// Gives the room that the groups take. Without a scene it only measures.
static Size set_out(const Scene *scene, const Part *part, Point corner) {
    Size size = {0, HEIGHT};
    Group group = {0};
    double x = 0;
    bool shows_outputs = !has_wired_output(part);
    for (const PinSpec *spec = part->type->pins; spec != NULL && spec->name != NULL; spec++) {
        if (!find_group(part, spec, shows_outputs, &group)) {
            continue;
        }
        double width = fmax((group.high - group.low + 1) * PITCH, 0.62 * NAME_SIZE * (double)group.name.length);
        if (x > 0 && x + width > WIDEST_ROW) {
            x = 0;
            size.height += HEIGHT + ROW_GAP;
        }
        if (scene != NULL) {
            draw_group(scene, part, &group, (Rect){corner.x + x, corner.y + size.height - HEIGHT, width, HEIGHT});
        }
        size.width = fmax(size.width, x + width);
        x += width + GROUP_GAP;
    }
    text_free(&group.name);
    return size;
}

static Size measure(const Part *part) {
    return set_out(NULL, part, (Point){0});
}

static void draw(const Scene *scene, const Part *part, Rect room) {
    Size size = measure(part);
    Rect pins = rect_around(rect_centre(room), size.width, size.height);
    bool is_near_heading = room.height < 2 * size.height;
    set_out(scene, part, (Point){is_near_heading ? room.x : pins.x, pins.y});
}

const Picture chip_picture = {.measure = measure, .draw = draw, .is_chip = true, .is_minor = true, .grows = true};
