// The bytes of a tape as lines of text that scroll: a printer's paper, a terminal's glass.
#ifndef FRONTEND_WINDOW_PICTURES_SHEET_H
#define FRONTEND_WINDOW_PICTURES_SHEET_H

#include "frontend/window/picture.h"
#include "frontend/window/widgets.h"

// Zeroed, it is ready. It follows the end of the tape whenever that moves.
typedef struct Sheet {
    Scroll scroll;
    size_t length;
    size_t rows;
} Sheet;

typedef struct SheetLook {
    Color paper;
    Color ink;
    const char *hint; // while it is empty
} SheetLook;

void sheet_draw(Ui *ui, Rect room, Sheet *sheet, const Tape *tape, SheetLook look);
// Appends it as it is if it is printable ASCII, and else as <1B>.
void sheet_append_byte(uint8_t byte, Text *out);
// For Picture.is_active.
bool sheet_has_output(const Scene *scene, const Part *part);

#endif
