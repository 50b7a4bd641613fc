// Paints smooth shapes, text and pictures into pixels, without a graphics card.
#ifndef FRONTEND_WINDOW_PAINT_H
#define FRONTEND_WINDOW_PAINT_H

#include <SDL.h>

#include "frontend/window/geometry.h"

typedef enum StrokeKind { STROKE_BOX, STROKE_LINE, STROKE_MASK, STROKE_IMAGE } StrokeKind;

typedef struct Image {
    const Color *pixels;
    uint32_t width;
    uint32_t height;
} Image;

// In pixels.
typedef struct Stroke {
    StrokeKind kind;
    Color color;
    double opacity;
    Rect rect;               // a line runs from its corner by its width and height, which may be negative
    double radius;           // of a box's corners; half a line's thickness
    double blur;             // how far an edge fades, beyond the pixel that smooths it
    const SDL_Surface *mask; // ARGB, of which only A counts
    Image image;             // stretched over `rect`, with sharp pixels...
    Rect band;               // ...of which this much is painted
    uint64_t content;        // changes whenever the mask's or the band's pixels do
} Stroke;

// All the pixels that it may touch.
SDL_Rect stroke_bounds(const Stroke *stroke);
// `target` has 32-bit RGB pixels, and `clip` lies within it.
void stroke_paint(const Stroke *stroke, SDL_Surface *target, SDL_Rect clip);

#endif
