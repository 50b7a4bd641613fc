#include "devices/speaker.h"
#include "frontend/window/picture.h"

static Size measure(const Part *part) {
    (void)part;
    return (Size){108, 90};
}

static void draw(const Scene *scene, const Part *part, Rect room) {
    Ui *ui = scene->ui;
    Point middle = rect_centre(room);
    Point centre = {middle.x, middle.y - 10};
    double pitch = sound_pitch(scene->sound, part);
    bool sounds = pitch > 0;
    ui_glow(ui, centre, centre, 46, COLOR_READING, sounds ? 1 : 0);
    ui_disc(ui, centre, 33, COLOR_RECESS);
    ui_disc(ui, centre, 27, 0x2B323E);
    ui_disc(ui, centre, 19, 0x262C37);
    ui_disc(ui, centre, 11, sounds ? COLOR_READING : 0x4A5466);

    Text reading = {0};
    if (sounds) {
        text_printf(&reading, "%.0f Hz  ", pitch);
        sound_note_name(pitch, &reading);
    }
    TextStyle style = {FACE_MONO, 12, sounds ? COLOR_READING : COLOR_FAINT, ALIGN_CENTRE};
    ui_text(ui, rect_around((Point){middle.x, middle.y + 39}, room.width, 14), style,
            sounds ? text_string(&reading) : "silent");
    text_free(&reading);
}

static bool is_active(const Scene *scene, const Part *part) {
    return sound_pitch(scene->sound, part) > 0;
}

const Picture speaker_picture = {
    .type = &speaker_type, .measure = measure, .draw = draw, .is_active = is_active, .grows = true};
