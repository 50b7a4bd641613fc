#include "frontend/window/canvas.h"

#include <stdlib.h>
#include <string.h>

#include "frontend/window/hash.h"

enum { TILE = 48 };

static size_t tile_count(const Canvas *canvas) {
    return (size_t)canvas->columns * canvas->rows;
}

void canvas_free(Canvas *canvas) {
    SDL_FreeSurface(canvas->pixels);
    free(canvas->strokes.items);
    free(canvas->shown);
    free(canvas->wanted);
    *canvas = (Canvas){.window = canvas->window};
}

Size canvas_begin(Canvas *canvas) {
    canvas->strokes.count = 0;
    const SDL_Surface *front = SDL_GetWindowSurface(canvas->window);
    if (front == NULL || canvas->pixels == NULL || canvas->pixels->w != front->w || canvas->pixels->h != front->h) {
        canvas_free(canvas);
        if (front != NULL) {
            canvas->pixels = SDL_CreateRGBSurfaceWithFormat(0, front->w, front->h, 32, SDL_PIXELFORMAT_RGB888);
            canvas->columns = (front->w + TILE - 1) / TILE;
            canvas->rows = (front->h + TILE - 1) / TILE;
            canvas->shown = alloc_zeroed(tile_count(canvas) + 1, sizeof(uint64_t));
            canvas->wanted = alloc_zeroed(tile_count(canvas) + 1, sizeof(uint64_t));
        }
    }
    return canvas->pixels == NULL ? (Size){0} : (Size){canvas->pixels->w, canvas->pixels->h};
}

void canvas_add(Canvas *canvas, const Stroke *stroke) {
    *ARRAY_PUSH(canvas->strokes) = *stroke;
}

void canvas_invalidate(Canvas *canvas) {
    if (canvas->shown != NULL) {
        memset(canvas->shown, 0, tile_count(canvas) * sizeof(uint64_t));
    }
}

static uint64_t stroke_hash(const Stroke *stroke) {
    const double measures[] = {stroke->opacity,     stroke->rect.x, stroke->rect.y, stroke->rect.width,
                               stroke->rect.height, stroke->radius, stroke->blur};
    uint64_t hash = HASH_START;
    for (size_t i = 0; i < COUNT_OF(measures); i++) {
        uint64_t bits = 0;
        memcpy(&bits, &measures[i], sizeof(bits));
        hash = hash_number(hash, bits);
    }
    return hash_number(hash_number(hash_number(hash, stroke->kind), stroke->color), stroke->content);
}

static void hash_tiles(Canvas *canvas) {
    memset(canvas->wanted, 0, tile_count(canvas) * sizeof(uint64_t));
    for (size_t i = 0; i < canvas->strokes.count; i++) {
        SDL_Rect bounds = stroke_bounds(&canvas->strokes.items[i]);
        SDL_Rect area;
        if (!SDL_IntersectRect(&bounds, &canvas->pixels->clip_rect, &area)) {
            continue;
        }
        uint64_t hash = stroke_hash(&canvas->strokes.items[i]);
        for (int row = area.y / TILE; row * TILE < area.y + area.h; row++) {
            for (int column = area.x / TILE; column * TILE < area.x + area.w; column++) {
                uint64_t *tile = &canvas->wanted[row * canvas->columns + column];
                *tile = hash_number(*tile, hash);
            }
        }
    }
}

// Paints `count` tiles of a row, and gives their pixels' place.
static SDL_Rect paint_tiles(Canvas *canvas, SDL_Surface *front, int row, int column, int count) {
    SDL_Rect area;
    SDL_IntersectRect(&(SDL_Rect){column * TILE, row * TILE, count * TILE, TILE}, &canvas->pixels->clip_rect, &area);
    for (size_t i = 0; i < canvas->strokes.count; i++) {
        stroke_paint(&canvas->strokes.items[i], canvas->pixels, area);
    }
    SDL_Rect place = area;
    SDL_BlitSurface(canvas->pixels, &area, front, &place);
    return area;
}

size_t canvas_show(Canvas *canvas) {
    SDL_Surface *front = SDL_GetWindowSurface(canvas->window);
    if (front == NULL || canvas->pixels == NULL) {
        return 0;
    }
    hash_tiles(canvas);
    size_t changed = 0;
    ARRAY(SDL_Rect) painted = {0};
    for (int row = 0; row < canvas->rows; row++) {
        int run = 0;
        for (int column = 0; column <= canvas->columns; column++) {
            int tile = row * canvas->columns + column;
            if (column < canvas->columns && canvas->shown[tile] != canvas->wanted[tile]) {
                canvas->shown[tile] = canvas->wanted[tile];
                run++;
                changed++;
            } else if (run > 0) {
                *ARRAY_PUSH(painted) = paint_tiles(canvas, front, row, column - run, run);
                run = 0;
            }
        }
    }
    if (painted.count > 0) {
        SDL_UpdateWindowSurfaceRects(canvas->window, painted.items, (int)painted.count);
    }
    free(painted.items);
    return changed;
}
