#include "devices/printer.h"
#include "frontend/window/pictures/sheet.h"

enum { COLOR_PAPER = 0xF1EDE2, COLOR_INK = 0x23262E, MARGIN = 16, HOLE_PITCH = 19 };

static Size measure(const Part *part) {
    (void)part;
    return (Size){380, 150};
}

static void draw(const Scene *scene, const Part *part, Rect room) {
    ui_box(scene->ui, room, 4, color_mix(COLOR_PAPER, COLOR_INK, 0.08));
    for (int hole = 0; (hole + 1) * HOLE_PITCH <= room.height; hole++) {
        double y = room.y + (hole + 0.6) * HOLE_PITCH;
        ui_disc(scene->ui, (Point){room.x + MARGIN / 2.0, y}, 3, COLOR_PANEL);
        ui_disc(scene->ui, (Point){room.x + room.width - MARGIN / 2.0, y}, 3, COLOR_PANEL);
    }
    sheet_draw(scene->ui, (Rect){room.x + MARGIN, room.y, room.width - 2 * MARGIN, room.height}, scene->state,
               part->outbox, (SheetLook){COLOR_PAPER, COLOR_INK, "Nothing is printed yet."});
}

const Picture printer_picture = {.type = &printer_type,
                                 .measure = measure,
                                 .draw = draw,
                                 .state_size = sizeof(Sheet),
                                 .is_active = sheet_has_output};
