// The screen as characters. In a graphics mode they are recognised by the font that the PC's vectors point to.
#include <string.h>

#include "devices/video/vga.h"
#include "sim/guest_text.h"

enum {
    GLYPH_WIDTH = 8,
    TALLEST_GLYPH = 32,
    GLYPH_COUNT = 256,
    UPPER_FONT_VECTOR = 0x1F * 4,
    FONT_VECTOR = 0x43 * 4,
    FONT_HEIGHT_ADDRESS = 0x485,
    PLAIN_ATTRIBUTE = 0x07,
};

typedef struct Font {
    uint32_t height;
    uint8_t glyphs[GLYPH_COUNT][TALLEST_GLYPH];
} Font;

// The pixels of one row of cells.
typedef struct Strip {
    uint8_t colors[TALLEST_GLYPH][FRAME_MAX_WIDTH];
} Strip;

static uint32_t cells_in(uint32_t pixels, uint32_t cell_size, uint32_t limit) {
    uint32_t cells = pixels / cell_size;
    return cells == 0 ? 1 : cells < limit ? cells : limit;
}

static void read_text_mode(const Part *part, const Raster *raster, TextScreen *screen) {
    const Vga *vga = part->state;
    screen->columns = cells_in(raster->width, raster->cell_width, SCREEN_MAX_COLUMNS);
    screen->rows = cells_in(raster->height, raster->cell_height, SCREEN_MAX_ROWS);
    screen->blinks = (vga->attr[ATTR_MODE] & ATTR_MODE_BLINK) != 0;
    bool is_utf8 = guest_codepage(part->memory) == CODEPAGE_UTF8;
    uint32_t cursor_top = vga->crtc[CRTC_CURSOR_START] & SCAN_LINE_FIELD;
    for (uint32_t row = 0; row < screen->rows; row++) {
        RasterLine line = vga_raster_line(vga, raster, row * raster->cell_height);
        for (uint32_t column = 0; column < screen->columns; column++) {
            uint32_t data = vga_fetch_cell(part, &line, column);
            screen->cells[row][column] = (TextCell){plane_byte(data, 0), plane_byte(data, 1)};
            if (is_utf8) {
                screen->notes[row][column] =
                    cell_note_get(part->memory, 2 * (line.address + column), plane_byte(data, 0));
            }
        }
        if (vga_cursor_cell(vga, &line) < screen->columns) {
            screen->cursor_visible = cursor_top < raster->cell_height && vga_cursor_covers(vga, cursor_top);
            screen->cursor_column = vga_cursor_cell(vga, &line);
            screen->cursor_row = row;
        }
    }
}

static void load_font(const Part *part, const Raster *raster, Font *font) {
    const Memory *memory = part->memory;
    uint32_t height = memory_get8(memory, 0, FONT_HEIGHT_ADDRESS);
    font->height = height >= 1 && height <= TALLEST_GLYPH ? height : 8;
    bool in_halves = raster->cell_height > 1; // the CGA's modes
    for (uint32_t character = 0; character < GLYPH_COUNT; character++) {
        bool upper = in_halves && character >= GLYPH_COUNT / 2;
        uint16_t vector = upper ? UPPER_FONT_VECTOR : FONT_VECTOR;
        uint32_t offset = memory_get16(memory, 0, vector) + (character - (upper ? GLYPH_COUNT / 2 : 0)) * font->height;
        memory_get_bytes(memory, memory_get16(memory, 0, vector + 2), (uint16_t)offset, font->glyphs[character],
                         font->height);
    }
}

// Takes every pixel that is not `paper` for ink.
static bool recognise(const Font *font, const Strip *strip, uint32_t left, uint8_t paper, TextCell *cell) {
    uint8_t shape[TALLEST_GLYPH] = {0};
    uint8_t ink = paper;
    for (uint32_t y = 0; y < font->height; y++) {
        for (uint32_t x = 0; x < GLYPH_WIDTH; x++) {
            if (strip->colors[y][left + x] != paper) {
                ink = strip->colors[y][left + x];
                shape[y] |= (uint8_t)(0x80 >> x);
            }
        }
    }
    for (uint32_t character = 0; ink != paper && character < GLYPH_COUNT; character++) {
        if (memcmp(shape, font->glyphs[character], font->height) == 0) {
            *cell = (TextCell){(uint8_t)character, ink < 16 ? ink : PLAIN_ATTRIBUTE};
            return true;
        }
    }
    return false;
}

static void read_graphics_mode(const Part *part, const Raster *raster, TextScreen *screen) {
    Font font;
    load_font(part, raster, &font);
    screen->columns = cells_in(raster->width, GLYPH_WIDTH, SCREEN_MAX_COLUMNS);
    screen->rows = cells_in(raster->height, font.height, SCREEN_MAX_ROWS);
    Strip strip = {0};
    for (uint32_t row = 0; row < screen->rows; row++) {
        for (uint32_t y = 0; y < font.height; y++) {
            vga_graphics_row(part, raster, row * font.height + y, strip.colors[y]);
        }
        for (uint32_t column = 0; column < screen->columns; column++) {
            uint32_t left = column * GLYPH_WIDTH;
            TextCell *cell = &screen->cells[row][column];
            // Letters leave their top right corner empty, so it shows the colour of a painted background.
            uint8_t corner = strip.colors[0][left + GLYPH_WIDTH - 1];
            if (!recognise(&font, &strip, left, corner, cell) && !recognise(&font, &strip, left, 0, cell)) {
                *cell = (TextCell){' ', PLAIN_ATTRIBUTE};
            }
        }
    }
}

void video_read_text(const Part *video, TextScreen *screen) {
    memset(screen, 0, sizeof *screen);
    Raster raster = vga_raster(video->state);
    if (video_is_text(video)) {
        read_text_mode(video, &raster, screen);
    } else {
        read_graphics_mode(video, &raster, screen);
    }
}
