#include "frontend/window/paint.h"

static Color *row_of(const SDL_Surface *surface, int y) {
    return (Color *)((uint8_t *)surface->pixels + (size_t)y * surface->pitch);
}

// Distances are to the shape's edge, and negative inside it.
static double box_distance(const Stroke *box, Point point) {
    Point centre = rect_centre(box->rect);
    double x = fabs(point.x - centre.x) - box->rect.width / 2 + box->radius;
    double y = fabs(point.y - centre.y) - box->rect.height / 2 + box->radius;
    return (x > 0 && y > 0 ? sqrt(x * x + y * y) : x > y ? x : y) - box->radius;
}

static double line_distance(const Stroke *line, Point point) {
    Rect run = line->rect;
    double x = point.x - run.x;
    double y = point.y - run.y;
    double length_squared = run.width * run.width + run.height * run.height;
    double along = length_squared > 0 ? clamped((x * run.width + y * run.height) / length_squared, 0, 1) : 0;
    x -= along * run.width;
    y -= along * run.height;
    return sqrt(x * x + y * y) - line->radius;
}

static void paint_shape(const Stroke *shape, SDL_Surface *target, SDL_Rect area) {
    bool is_box = shape->kind == STROKE_BOX;
    Rect solid = is_box && shape->opacity >= 1 ? rect_inset(shape->rect, shape->radius + shape->blur + 1) : (Rect){0};
    double sharpness = 1 / (1 + 2 * shape->blur);
    for (int y = area.y; y < area.y + area.h; y++) {
        Color *row = row_of(target, y);
        for (int x = area.x; x < area.x + area.w; x++) {
            Point point = {x + 0.5, y + 0.5};
            if (rect_contains(solid, point)) {
                row[x] = shape->color;
                continue;
            }
            double distance = is_box ? box_distance(shape, point) : line_distance(shape, point);
            double cover = clamped(0.5 - distance * sharpness, 0, 1);
            row[x] = color_mix(row[x], shape->color, (shape->blur > 0 ? cover * cover : cover) * shape->opacity);
        }
    }
}

static void paint_mask(const Stroke *stroke, SDL_Surface *target, SDL_Rect area) {
    for (int y = area.y; y < area.y + area.h; y++) {
        Color *row = row_of(target, y);
        const uint32_t *mask = row_of(stroke->mask, y - (int)stroke->rect.y);
        for (int x = area.x; x < area.x + area.w; x++) {
            uint32_t alpha = mask[x - (int)stroke->rect.x] >> 24;
            row[x] = color_blend(row[x], stroke->color, alpha + alpha / 128);
        }
    }
}

// The two source pixels under a painted one. Only a pixel that straddles their border mixes them.
typedef struct Straddle {
    uint32_t first;
    uint32_t second;
    uint32_t share;
} Straddle;

static Straddle straddle(double offset, double painted_size, uint32_t source_size) {
    double scale = painted_size / source_size;
    double place = clamped((offset + 0.5) / scale - 0.5, 0, source_size - 1);
    uint32_t first = (uint32_t)place;
    double share = clamped((place - first - 0.5) * fmax(1, scale) + 0.5, 0, 1);
    return (Straddle){first, first + 1 < source_size ? first + 1 : first, (uint32_t)(share * COLOR_WHOLE)};
}

static void paint_image(const Stroke *stroke, SDL_Surface *target, SDL_Rect area) {
    enum { STRIP = 256 };
    const Image *image = &stroke->image;
    Straddle columns[STRIP];
    for (int left = area.x; left < area.x + area.w; left += STRIP) {
        int width = SDL_min(STRIP, area.x + area.w - left);
        for (int x = 0; x < width; x++) {
            columns[x] = straddle(left + x - stroke->rect.x, stroke->rect.width, image->width);
        }
        for (int y = area.y; y < area.y + area.h; y++) {
            Straddle rows = straddle(y - stroke->rect.y, stroke->rect.height, image->height);
            const Color *upper = image->pixels + (size_t)rows.first * image->width;
            const Color *lower = image->pixels + (size_t)rows.second * image->width;
            Color *row = row_of(target, y) + left;
            for (int x = 0; x < width; x++) {
                Straddle pair = columns[x];
                row[x] = color_blend(color_blend(upper[pair.first], upper[pair.second], pair.share),
                                     color_blend(lower[pair.first], lower[pair.second], pair.share), rows.share);
            }
        }
    }
}

SDL_Rect stroke_bounds(const Stroke *stroke) {
    Rect rect = stroke->kind == STROKE_IMAGE ? stroke->band : stroke->rect;
    if (stroke->kind == STROKE_LINE) {
        rect = rect_inset(rect_around(rect_centre(rect), fabs(rect.width), fabs(rect.height)), -stroke->radius);
    }
    rect = rect_inset(rect, -stroke->blur);
    int left = (int)floor(rect.x);
    int top = (int)floor(rect.y);
    return (SDL_Rect){left, top, (int)ceil(rect.x + rect.width) - left, (int)ceil(rect.y + rect.height) - top};
}

void stroke_paint(const Stroke *stroke, SDL_Surface *target, SDL_Rect clip) {
    SDL_Rect bounds = stroke_bounds(stroke);
    SDL_Rect area;
    if (!SDL_IntersectRect(&bounds, &clip, &area)) {
        return;
    }
    if (stroke->kind == STROKE_MASK) {
        paint_mask(stroke, target, area);
    } else if (stroke->kind == STROKE_IMAGE) {
        paint_image(stroke, target, area);
    } else {
        paint_shape(stroke, target, area);
    }
}
