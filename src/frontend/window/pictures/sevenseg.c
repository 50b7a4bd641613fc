#include "devices/sevenseg.h"
#include "frontend/window/picture.h"

enum { DIGIT_WIDTH = 64, DIGIT_HEIGHT = 94, MARGIN = 10, COLOR_GLASS = 0x0B0809 };

#define SLANT 0.08
#define FULL_BRIGHTNESS 0.75 // a scanned digit wavers above this, and should look steady

// From a digit's centre, upright: a to g, and the point.
static const Point segments[SEVENSEG_SEGMENTS][2] = {
    {{-11, -32}, {11, -32}}, {{17, -26}, {17, -6}},   {{17, 6}, {17, 26}}, {{-11, 32}, {11, 32}},
    {{-17, 6}, {-17, 26}},   {{-17, -26}, {-17, -6}}, {{-11, 0}, {11, 0}}, {{27, 32}, {27, 32}},
};

static Size measure(const Part *part) {
    return (Size){sevenseg_digit_count(part) * DIGIT_WIDTH + 2 * MARGIN, DIGIT_HEIGHT};
}

static Point slanted(Point centre, Point offset, double scale) {
    return (Point){centre.x + (offset.x - offset.y * SLANT - 2) * scale, centre.y + offset.y * scale};
}

static void draw_digit(const Scene *scene, const Part *part, uint32_t digit, Point centre, double scale) {
    Ui *ui = scene->ui;
    for (int pass = 0; pass < 2; pass++) {
        for (uint32_t segment = 0; segment < SEVENSEG_SEGMENTS; segment++) {
            Point from = slanted(centre, segments[segment][0], scale);
            Point to = slanted(centre, segments[segment][1], scale);
            double light = scene->is_still ? sevenseg_is_on(part, digit, segment)
                                           : picture_light(sevenseg_brightness(part, digit, segment) / FULL_BRIGHTNESS);
            if (pass == 0) {
                ui_glow(ui, from, to, 11 * scale, COLOR_ALERT, 0.4 * light);
            } else {
                ui_line(ui, from, to, 6 * scale, color_mix(COLOR_GLASS, COLOR_ALERT, 0.11 + 0.89 * light));
            }
        }
    }
}

static void draw(const Scene *scene, const Part *part, Rect room) {
    room = rect_around(rect_centre(room), room.width, fmin(room.height, 1.3 * DIGIT_HEIGHT));
    ui_box(scene->ui, room, 6, COLOR_GLASS);
    uint32_t count = sevenseg_digit_count(part);
    Rect digits = rect_fitted(room, measure(part));
    double scale = digits.height / DIGIT_HEIGHT;
    digits = rect_inset(digits, MARGIN * scale);
    for (uint32_t digit = 0; digit < count; digit++) {
        draw_digit(scene, part, digit, rect_centre(rect_cell(digits, digit, count, 0, 1)), scale);
    }
}

const Picture sevenseg_picture = {
    .type = &sevenseg_type, .measure = measure, .draw = draw, .always_shows = true, .grows = true};
