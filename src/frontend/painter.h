// A text screen as ANSI escape sequences.
#ifndef FRONTEND_PAINTER_H
#define FRONTEND_PAINTER_H

#include "base/charset.h"
#include "devices/video.h"
#include "host/terminal.h"

typedef struct Glyph {
    uint32_t character; // 0: the right half of a wide one
    uint8_t attribute;
} Glyph;

// What the terminal shows. Zeroed, it knows nothing, and the next picture is drawn whole.
typedef struct Painter {
    bool valid;
    TerminalSize size;
    uint32_t columns;
    uint32_t rows;
    bool blinks;
    // The first row and column in view, where the terminal is smaller than the screen.
    uint32_t top;
    uint32_t left;
    bool cursor_visible;
    uint32_t cursor_column;
    uint32_t cursor_row;
    Glyph shown[SCREEN_MAX_ROWS][SCREEN_MAX_COLUMNS];
} Painter;

// Appends what turns the last picture into this one, on a terminal that it has to itself: nothing, if they are alike.
void painter_update(Painter *painter, const TextScreen *screen, TerminalSize size, Charset *charset, Text *out);
// Appends the screen as lines of coloured text, no wider than `columns`, without its blank last rows.
void painter_print(const TextScreen *screen, uint32_t columns, Charset *charset, Text *out);
// The same without colours, and whole.
void painter_print_plain(const TextScreen *screen, Charset *charset, Text *out);

#endif
