#include "devices/speaker.h"
#include "frontend/window/picture.h"

static Size measure(const Part *part) {
    (void)part;
    return (Size){108, 90};
}

static void draw_cone(Ui *ui, Point centre, double scale, bool sounds) {
    ui_glow(ui, centre, centre, 46 * scale, COLOR_READING, sounds ? 1 : 0);
    ui_disc(ui, centre, 33 * scale, COLOR_RECESS);
    ui_disc(ui, centre, 27 * scale, 0x2B323E);
    ui_disc(ui, centre, 19 * scale, 0x262C37);
    ui_disc(ui, centre, 11 * scale, sounds ? COLOR_READING : 0x52565E);
}

static void draw(const Scene *scene, const Part *part, Rect room) {
    Point middle = rect_centre(room);
    double pitch = sound_pitch(scene->sound, part);
    bool sounds = pitch > 0;
    TextStyle style = {FACE_MONO, 12, sounds ? COLOR_READING : COLOR_FAINT, ALIGN_CENTRE};
    Rect line = rect_around((Point){middle.x, middle.y + 39}, room.width, 14);
    if (room.height < 0.9 * measure(part).height) {
        draw_cone(scene->ui, (Point){room.x + 16, middle.y}, 0.45, sounds);
        style.align = ALIGN_LEFT;
        line = (Rect){room.x + 40, room.y, room.width - 40, room.height};
    } else {
        draw_cone(scene->ui, (Point){middle.x, middle.y - 10}, 1, sounds);
    }
    Text reading = {0};
    if (sounds) {
        text_printf(&reading, "%.0f Hz  ", pitch);
        sound_note_name(pitch, &reading);
    }
    ui_text(scene->ui, line, style, sounds ? text_string(&reading) : "silent");
    text_free(&reading);
}

static bool is_active(const Scene *scene, const Part *part) {
    return sound_pitch(scene->sound, part) > 0;
}

const Picture speaker_picture = {.type = &speaker_type,
                                 .measure = measure,
                                 .draw = draw,
                                 .is_active = is_active,
                                 .compact = {140, 28},
                                 .grows = true};
