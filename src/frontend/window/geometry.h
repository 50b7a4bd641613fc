// Places and colours.
#ifndef FRONTEND_WINDOW_GEOMETRY_H
#define FRONTEND_WINDOW_GEOMETRY_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct Point {
    double x;
    double y;
} Point;

typedef struct Size {
    double width;
    double height;
} Size;

typedef struct Rect {
    double x;
    double y;
    double width;
    double height;
} Rect;

typedef uint32_t Color; // RRGGBBh

enum { COLOR_WHOLE = 256 };

static inline double clamped(double value, double low, double high) {
    return value < low ? low : value > high ? high : value;
}

static inline Point rect_centre(Rect rect) {
    return (Point){rect.x + rect.width / 2, rect.y + rect.height / 2};
}

static inline Rect rect_around(Point centre, double width, double height) {
    return (Rect){centre.x - width / 2, centre.y - height / 2, width, height};
}

static inline Rect rect_inset(Rect rect, double margin) {
    return (Rect){rect.x + margin, rect.y + margin, rect.width - 2 * margin, rect.height - 2 * margin};
}

static inline Rect rect_moved(Rect rect, double right, double down) {
    return (Rect){rect.x + right, rect.y + down, rect.width, rect.height};
}

// One cell of an even grid.
static inline Rect rect_cell(Rect rect, uint32_t column, uint32_t columns, uint32_t row, uint32_t rows) {
    double width = rect.width / columns;
    double height = rect.height / rows;
    return (Rect){rect.x + column * width, rect.y + row * height, width, height};
}

// The largest rectangle of this shape in the middle of `room`.
static inline Rect rect_fitted(Rect room, Size shape) {
    double scale = fmax(0, fmin(room.width / shape.width, room.height / shape.height));
    return rect_around(rect_centre(room), shape.width * scale, shape.height * scale);
}

// With its edges on whole pixels.
static inline Rect rect_rounded(Rect rect) {
    Point corner = {round(rect.x), round(rect.y)};
    return (Rect){corner.x, corner.y, round(rect.x + rect.width) - corner.x, round(rect.y + rect.height) - corner.y};
}

static inline bool rect_contains(Rect rect, Point point) {
    return point.x >= rect.x && point.x < rect.x + rect.width && point.y >= rect.y && point.y < rect.y + rect.height;
}

// `share` of `to`, from 0 to COLOR_WHOLE.
static inline Color color_blend(Color from, Color to, uint32_t share) {
    const Color red_and_blue = 0xFF00FF;
    const Color green = 0x00FF00;
    uint32_t rest = COLOR_WHOLE - share;
    return (((from & red_and_blue) * rest + (to & red_and_blue) * share) / COLOR_WHOLE & red_and_blue) |
           (((from & green) * rest + (to & green) * share) / COLOR_WHOLE & green);
}

static inline Color color_mix(Color from, Color to, double share) {
    return color_blend(from, to, (uint32_t)(clamped(share, 0, 1) * COLOR_WHOLE));
}

#endif
