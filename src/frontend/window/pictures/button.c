#include "devices/button.h"
#include "frontend/window/picture.h"

static Size measure(const Part *part) {
    (void)part;
    return (Size){100, 90};
}

static void draw(const Scene *scene, const Part *part, Rect room) {
    Ui *ui = scene->ui;
    Point middle = rect_centre(room);
    Point centre = {middle.x, middle.y - 10};
    bool down = button_is_down(part);
    Touch touch = ui_touch(ui, rect_around(centre, 68, 68));
    ui_box(ui, rect_around(centre, 64, 64), 12, COLOR_BORDER);
    ui_disc(ui, centre, 25, COLOR_RECESS);
    Color cap = color_mix(COLOR_RECESS, COLOR_ALERT, down ? 1 : touch.hovered ? 0.85 : 0.75);
    ui_disc(ui, (Point){centre.x, centre.y + 1}, 21, color_mix(COLOR_RECESS, COLOR_ALERT, 0.4));
    ui_disc(ui, (Point){centre.x, centre.y + (down ? 1 : -2)}, down ? 20 : 21, cap);
    TextStyle style = {FACE_MONO, 12, down ? COLOR_READING : COLOR_FAINT, ALIGN_CENTRE};
    ui_text(ui, rect_around((Point){middle.x, middle.y + 39}, room.width, 14), style, down ? "pressed" : "released");
    hands_hold(scene->hands, part, 0, touch.held, SHORTEST_CLICK);
}

const Picture button_picture = {
    .type = &button_type, .measure = measure, .draw = draw, .always_shows = true, .grows = true};
