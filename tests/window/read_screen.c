// Reads the display's pixels, so that a test need know nothing of the window's layout.
//
//   read_screen SCREEN.xwd words TEXT          prints the left, top, width and height of places that show the text
//   read_screen SCREEN.xwd digit GLASS LIGHT   prints the lit segments of a lone digit, as in "abcdg"; it must be as
//                                              wide and as tall as an 8. The colours are RRGGBB
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "frontend/window/lettering.h"
#include "host/file.h"

// An XWD header is a row of big-endian 32-bit fields.
enum { XWD_SIZE = 0, XWD_WIDTH = 4, XWD_HEIGHT = 5, XWD_ROW_BYTES = 12, XWD_COLORS = 19, XWD_FIELDS = 25 };
enum { XWD_COLOR_SIZE = 12, LARGEST_FILE = 1 << 26, RGB = 0xFFFFFF };

enum { SMALLEST_TEXT = 8, LARGEST_PROSE = 16, LARGEST_TEXT = 40, LEAST_CONTRAST = 90, TOLERANCE_PERCENT = 25 };
// In the middle of a line, letters start at a fraction of a pixel. Spaces in front of the text give such fractions.
enum { MOST_SPACES = 7 };

typedef struct Screen {
    int width;
    int height;
    uint32_t *colors;
    int16_t *levels;     // R + G + B
    ARRAY(int) contours; // the pixels that stand out from the one above
} Screen;

// Text as the window would set it, cut down to its ink.
typedef struct Pattern {
    const SDL_Surface *mask;
    SDL_Rect ink;
    SDL_Point edge; // where the ink begins most sharply
    SDL_Point solid;
    SDL_Point blank;
} Pattern;

typedef ARRAY(SDL_Rect) Places;

static bool load_screen(const Text *file, Screen *screen) {
    uint32_t header[XWD_FIELDS];
    if (file->length < sizeof(header)) {
        return false;
    }
    memcpy(header, text_string(file), sizeof(header));
    for (int i = 0; i < XWD_FIELDS; i++) {
        header[i] = SDL_SwapBE32(header[i]);
    }
    const size_t start = header[XWD_SIZE] + (size_t)header[XWD_COLORS] * XWD_COLOR_SIZE;
    const size_t count = (size_t)header[XWD_WIDTH] * header[XWD_HEIGHT];
    if (header[XWD_ROW_BYTES] != header[XWD_WIDTH] * 4 || file->length < start + count * 4) {
        return false;
    }
    const int width = screen->width = (int)header[XWD_WIDTH];
    screen->height = (int)header[XWD_HEIGHT];
    screen->colors = alloc_zeroed(count, sizeof(uint32_t));
    int16_t *levels = screen->levels = alloc_zeroed(count, sizeof(int16_t));
    memcpy(screen->colors, text_string(file) + start, count * 4);
    for (int i = 0; i < (int)count; i++) {
        const uint32_t color = screen->colors[i] &= RGB;
        levels[i] = (int16_t)((color >> 16) + (color >> 8 & 0xFF) + (color & 0xFF));
        if (i >= width && abs(levels[i] - levels[i - width]) > LEAST_CONTRAST / 3) {
            *ARRAY_PUSH(screen->contours) = i;
        }
    }
    return true;
}

static void include_pixel(SDL_Rect *bounds, int x, int y) {
    const SDL_Rect before = *bounds;
    SDL_UnionRect(&before, &(SDL_Rect){x, y, 1, 1}, bounds);
}

static int opacity(const SDL_Surface *mask, SDL_Point at) {
    const uint32_t *pixels = mask->pixels;
    return at.y < 0 ? 0 : (int)(pixels[at.y * (mask->pitch / 4) + at.x] >> 24);
}

static int steepness(const SDL_Surface *mask, SDL_Point at) {
    return opacity(mask, at) - opacity(mask, (SDL_Point){at.x, at.y - 1});
}

static Pattern make_pattern(const SDL_Surface *mask) {
    Pattern pattern = {.mask = mask};
    for (SDL_Point at = {0}; at.y < mask->h; at.y++) {
        for (at.x = 0; at.x < mask->w; at.x++) {
            if (opacity(mask, at) > 0) {
                include_pixel(&pattern.ink, at.x, at.y);
            }
            pattern.solid = opacity(mask, at) > opacity(mask, pattern.solid) ? at : pattern.solid;
            pattern.edge = steepness(mask, at) > steepness(mask, pattern.edge) ? at : pattern.edge;
        }
    }
    pattern.blank = (SDL_Point){pattern.ink.x + pattern.ink.w / 2, pattern.ink.y - 1};
    return pattern;
}

static int level_at(const Screen *screen, SDL_Point corner, SDL_Point at) {
    return screen->levels[(corner.y + at.y) * screen->width + corner.x + at.x];
}

// In any colour, on any plain background. `corner` is the mask's.
static bool matches(const Screen *screen, const Pattern *pattern, SDL_Point corner) {
    const SDL_Rect ink = pattern->ink;
    if (corner.x + ink.x < 0 || corner.y + ink.y < 1 || corner.x + ink.x + ink.w > screen->width ||
        corner.y + ink.y + ink.h > screen->height) {
        return false;
    }
    const int paper = level_at(screen, corner, pattern->blank);
    const int contrast = level_at(screen, corner, pattern->solid) - paper;
    if (abs(contrast) < LEAST_CONTRAST) {
        return false;
    }
    const int fullest = opacity(pattern->mask, pattern->solid);
    for (SDL_Point at = {0, ink.y}; at.y < ink.y + ink.h; at.y++) {
        for (at.x = ink.x; at.x < ink.x + ink.w; at.x++) {
            const int error = (level_at(screen, corner, at) - paper) * fullest - contrast * opacity(pattern->mask, at);
            if (abs(error) * 100 > abs(contrast) * fullest * TOLERANCE_PERCENT) {
                return false;
            }
        }
    }
    return true;
}

static void find_pattern(const Screen *screen, const Pattern *pattern, Places *places) {
    for (size_t i = 0; i < screen->contours.count; i++) {
        const int pixel = screen->contours.items[i];
        const SDL_Point corner = {pixel % screen->width - pattern->edge.x, pixel / screen->width - pattern->edge.y};
        if (!matches(screen, pattern, corner)) {
            continue;
        }
        const SDL_Rect place = {corner.x + pattern->ink.x, corner.y + pattern->ink.y, pattern->ink.w, pattern->ink.h};
        bool is_new = true;
        for (size_t j = 0; j < places->count; j++) {
            is_new = is_new && !SDL_HasIntersection(&place, &places->items[j]);
        }
        if (is_new) {
            *ARRAY_PUSH(*places) = place;
        }
    }
}

static void print_places(const Screen *screen, const char *words) {
    Lettering *lettering = lettering_create();
    Places places = {0};
    Text line = {0};
    for (int spaces = 0; spaces <= MOST_SPACES && places.count == 0; spaces++) {
        text_truncate(&line, 0);
        text_printf(&line, "%*s%s", spaces, "", words);
        for (Face face = FACE_PLAIN; face <= FACE_MONO; face++) {
            for (int size = SMALLEST_TEXT; size <= (spaces == 0 ? LARGEST_TEXT : LARGEST_PROSE); size++) {
                const Pattern pattern =
                    make_pattern(lettering_render(lettering, face, size, INT16_MAX, text_string(&line)).mask);
                find_pattern(screen, &pattern, &places);
            }
        }
    }
    for (size_t i = 0; i < places.count; i++) {
        printf("%d %d %d %d\n", places.items[i].x, places.items[i].y, places.items[i].w, places.items[i].h);
    }
    text_free(&line);
    free(places.items);
    lettering_destroy(lettering);
}

static SDL_Rect bounds_of_color(const Screen *screen, SDL_Rect area, uint32_t color) {
    SDL_Rect bounds = {0};
    for (int y = area.y; y < area.y + area.h; y++) {
        for (int x = area.x; x < area.x + area.w; x++) {
            if (screen->colors[y * screen->width + x] == color) {
                include_pixel(&bounds, x, y);
            }
        }
    }
    return bounds;
}

static void print_segments(const Screen *screen, uint32_t glass, uint32_t light) {
    // In hundredths of the digit: a stretch across the middle of each of a to g.
    static const SDL_Rect probes[] = {{45, 0, 10, 15}, {65, 24, 35, 6}, {65, 70, 35, 6}, {45, 85, 10, 15},
                                      {0, 70, 35, 6},  {0, 24, 35, 6},  {45, 42, 10, 16}};
    const SDL_Rect display = bounds_of_color(screen, (SDL_Rect){0, 0, screen->width, screen->height}, glass);
    const SDL_Rect digit = bounds_of_color(screen, display, light);
    for (size_t i = 0; i < COUNT_OF(probes); i++) {
        const SDL_Rect probe = {digit.x + digit.w * probes[i].x / 100, digit.y + digit.h * probes[i].y / 100,
                                digit.w * probes[i].w / 100, digit.h * probes[i].h / 100};
        if (bounds_of_color(screen, probe, light).w > 0) {
            putchar('a' + (int)i);
        }
    }
    puts(display.w > 0 ? "" : "no display");
}

int main(int argc, char **argv) {
    Text file = {0};
    Text problem = {0};
    Screen screen = {0};
    bool is_good = argc >= 4 && file_read_whole(argv[1], LARGEST_FILE, &file, &problem) && load_screen(&file, &screen);
    if (is_good && argc == 4 && strcmp(argv[2], "words") == 0) {
        print_places(&screen, argv[3]);
    } else if (is_good && argc == 5 && strcmp(argv[2], "digit") == 0) {
        print_segments(&screen, (uint32_t)strtoul(argv[3], NULL, 16), (uint32_t)strtoul(argv[4], NULL, 16));
    } else {
        fprintf(stderr, "read_screen: bad arguments or a bad picture %s\n", text_string(&problem));
        is_good = false;
    }
    free(screen.colors);
    free(screen.levels);
    free(screen.contours.items);
    text_free(&file);
    text_free(&problem);
    return is_good ? EXIT_SUCCESS : EXIT_FAILURE;
}
