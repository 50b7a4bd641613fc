// Shares the window between the screens and the bench's panels.
#ifndef FRONTEND_WINDOW_LAYOUT_H
#define FRONTEND_WINDOW_LAYOUT_H

#include <stddef.h>

#include "frontend/window/geometry.h"

typedef struct Slot {
    Size least; // in units
    bool is_hidden;
    bool is_minor;  // it stands in a compact strip along the bottom
    bool is_placed; // it stands in a grid, by `column` and `row`, unless an earlier slot has that cell
    uint8_t column;
    uint8_t row;
    Rect place;  // in pixels
    double zoom; // its pixels for a unit
} Slot;

// Places every slot that is not hidden, beside or below the screen, and gives the screen's place. `scale` is the pixels
// for a unit that suit the window, and sets the gaps.
Rect layout_arrange(Rect room, double scale, bool has_screen, Slot *slots, size_t count);

#endif
