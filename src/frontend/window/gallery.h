// The built-in examples, to choose from.
#ifndef FRONTEND_WINDOW_GALLERY_H
#define FRONTEND_WINDOW_GALLERY_H

#include "frontend/window/widgets.h"

// Draws it into `room`, which is in units. When a card is clicked, gives that example's file name; else NULL.
const char *gallery_draw(Ui *ui, Rect room);

// Puts the example's files into the user's own folder, where they can be edited; those that are there already stay.
// Gives the source's path, which the caller frees, or NULL with the cause.
char *gallery_unpack(const char *name, Text *problem);

#endif
