// Shares the window between the screens and the bench's panels.
#ifndef FRONTEND_WINDOW_LAYOUT_H
#define FRONTEND_WINDOW_LAYOUT_H

#include <stddef.h>

#include "frontend/window/geometry.h"

typedef struct Slot {
    Size least; // in units
    Rect place; // in pixels
} Slot;

typedef struct Layout {
    Rect screens;
    double zoom; // the panels' pixels for a unit
} Layout;

// Places every slot, beside or below `screen_count` screens that stand side by side. `scale` is the pixels for a unit
// that suit the window, and sets the gaps.
Layout layout_arrange(Rect room, double scale, uint32_t screen_count, Slot *slots, size_t count);

#endif
