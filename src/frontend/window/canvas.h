// The window's pixels. Every frame lists all its strokes, and only the tiles whose strokes differ are painted again.
#ifndef FRONTEND_WINDOW_CANVAS_H
#define FRONTEND_WINDOW_CANVAS_H

#include "base/alloc.h"
#include "frontend/window/paint.h"

// Zeroed but for `window`, it is ready.
typedef struct Canvas {
    SDL_Window *window;
    SDL_Surface *pixels;
    ARRAY(Stroke) strokes;
    int columns; // of tiles
    int rows;
    uint64_t *shown; // a hash of each tile's strokes
    uint64_t *wanted;
} Canvas;

void canvas_free(Canvas *canvas);
// Starts a frame, and gives its size in pixels: nothing while the window has none.
Size canvas_begin(Canvas *canvas);
// What the stroke points to must last until canvas_show().
void canvas_add(Canvas *canvas, const Stroke *stroke);
// Gives the number of tiles that had changed.
size_t canvas_show(Canvas *canvas);
// The window has lost its contents.
void canvas_invalidate(Canvas *canvas);

#endif
