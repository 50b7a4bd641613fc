// The `video` part, a VGA, as a front end or a script looks at it. Looking changes nothing.
#ifndef DEVICES_VIDEO_H
#define DEVICES_VIDEO_H

#include "base/charset.h"
#include "sim/part.h"

enum { FRAME_MAX_WIDTH = 720, FRAME_MAX_HEIGHT = 480, SCREEN_MAX_COLUMNS = 80, SCREEN_MAX_ROWS = 50 };

// Over a megabyte: keep it off the stack. A monitor shows every frame at 4:3.
typedef struct Frame {
    uint32_t width;
    uint32_t height;
    uint32_t pixels[FRAME_MAX_WIDTH * FRAME_MAX_HEIGHT]; // FFRRGGBBh, rows of `width`
} Frame;

typedef struct TextCell {
    uint8_t character;
    uint8_t attribute;
} TextCell;

typedef struct TextScreen {
    uint32_t columns;
    uint32_t rows;
    bool cursor_visible;
    uint32_t cursor_column;
    uint32_t cursor_row;
    bool blinks; // bit 7 of an attribute means blinking, not a bright background
    TextCell cells[SCREEN_MAX_ROWS][SCREEN_MAX_COLUMNS];
    uint32_t notes[SCREEN_MAX_ROWS][SCREEN_MAX_COLUMNS]; // see sim/guest_text.h
} TextScreen;

typedef struct ScreenGlyph {
    uint32_t character; // never a control character
    uint32_t cells;     // 1 or 2; the second of two is all zero
} ScreenGlyph;

typedef struct ScreenGlyphs {
    ScreenGlyph at[SCREEN_MAX_ROWS][SCREEN_MAX_COLUMNS];
} ScreenGlyphs;

// The characters that the VGA's font lacks.
typedef struct Typeface {
    void *context;
    // How much ink each pixel has, from 0 to 255, in rows of `width`. It lasts until the next call.
    const uint8_t *(*shape_of)(void *context, ScreenGlyph glyph, uint32_t width, uint32_t height);
} Typeface;

// Register n is port 3B0h + n.
extern const PartType video_type;

// The picture at sim_now(), which sets the phase of blinking.
void video_render(const Part *video, Frame *frame);
bool video_is_text(const Part *video);
// In a graphics mode, the characters that its cells show.
void video_read_text(const Part *video, TextScreen *screen);
void screen_decode(const TextScreen *screen, Charset *charset, ScreenGlyphs *glyphs);
// Appends every row as UTF-8, trimmed on the right, with '\n' between them.
void video_append_text(const Part *video, Charset *charset, Text *out);
// After video_render(): draws again the cells of a text mode that mean something else in `charset`.
void video_redraw_text(const Part *video, Charset *charset, Typeface typeface, Frame *frame);
// The colour number in a graphics mode; false outside the picture or in a text mode.
bool video_read_pixel(const Part *video, uint32_t x, uint32_t y, uint8_t *color);

#endif
