// From the planes to pixels: the character generator, the shift registers, the palette and the DAC.
#include <string.h>

#include "base/alloc.h"
#include "devices/video/vga.h"

enum {
    WIDEST_CELL = 9,
    GLYPH_STRIDE = 32,
    FONT_PLANE = 2,
    CURSOR_BLINK_FRAMES = 8,
    TEXT_BLINK_FRAMES = 16,
    CELL_SECOND_FONT = 0x08,
    CELL_BLINK = 0x80,
    CELL_COLORS = 0x77,
    CELL_UNDERLINED = 0x01,
    FIRST_LINE_GRAPHIC = 0xC0,
    LAST_LINE_GRAPHIC = 0xDF,
    ALL_DOTS = 0x1FF,
    FULL_INK = 0xFF,
};

// A row of whole cells, before panning cuts it.
typedef uint8_t CellRow[FRAME_MAX_WIDTH + 2 * WIDEST_CELL];

bool video_is_text(const Part *video) {
    const Vga *vga = video->state;
    return (vga->attr[ATTR_MODE] & ATTR_MODE_GRAPHICS) == 0;
}

static uint8_t shifted_pixel(const Vga *vga, uint32_t data, uint32_t pixel) {
    if ((vga->gc[GC_MODE] & GC_MODE_SHIFT_256) != 0) {
        return plane_byte(data, pixel);
    }
    uint32_t color;
    if ((vga->gc[GC_MODE] & GC_MODE_SHIFT_PAIRS) != 0) {
        uint32_t pairs = data >> (8 * (pixel / 4) + 6 - 2 * (pixel % 4));
        color = (pairs & 0x03) | ((pairs >> 14) & 0x0C);
    } else {
        uint32_t bits = (data >> (7 - pixel)) & 0x01010101;
        color = bits | bits >> 7 | bits >> 14 | bits >> 21;
    }
    return (uint8_t)(color & vga->attr[ATTR_PLANE_ENABLE] & ALL_PLANES);
}

void vga_graphics_row(const Part *part, const Raster *raster, uint32_t y, uint8_t colors[FRAME_MAX_WIDTH]) {
    const Vga *vga = part->state;
    RasterLine line = vga_raster_line(vga, raster, y);
    CellRow row;
    for (uint32_t cell = 0, x = 0; x < raster->width + line.panning; cell++) {
        uint32_t data = vga_fetch_cell(part, &line, cell);
        for (uint32_t pixel = 0; pixel < raster->cell_width; pixel++) {
            row[x++] = shifted_pixel(vga, data, pixel);
        }
    }
    memcpy(colors, row + line.panning, raster->width);
}

bool video_read_pixel(const Part *video, uint32_t x, uint32_t y, uint8_t *color) {
    const Vga *vga = video->state;
    Raster raster = vga_raster(vga);
    if (video_is_text(video) || x >= raster.width || y >= raster.height) {
        return false;
    }
    RasterLine line = vga_raster_line(vga, &raster, y);
    x += line.panning;
    *color = shifted_pixel(vga, vga_fetch_cell(video, &line, x / raster.cell_width), x % raster.cell_width);
    return true;
}

static uint32_t font_offset(const Vga *vga, uint8_t attribute) {
    uint32_t select = vga->seq[SEQ_FONT_SELECT];
    bool second = (attribute & CELL_SECOND_FONT) != 0;
    return ((select >> (second ? 2 : 0)) & 3) * 0x4000 + ((select >> (second ? 5 : 4)) & 1) * 0x2000;
}

// Nine dots, the leftmost in bit 8.
static uint32_t glyph_dots(const Part *part, TextCell cell, uint32_t cell_line) {
    const Vga *vga = part->state;
    if ((cell.attribute & CELL_COLORS) == CELL_UNDERLINED &&
        cell_line == (vga->crtc[CRTC_UNDERLINE] & SCAN_LINE_FIELD)) {
        return ALL_DOTS;
    }
    uint32_t offset = font_offset(vga, cell.attribute) + cell.character * GLYPH_STRIDE + cell_line;
    uint32_t dots = plane_byte(vga_fetch(part, (uint16_t)offset), FONT_PLANE);
    bool joins = (vga->attr[ATTR_MODE] & ATTR_MODE_LINE_GRAPHICS) != 0 && cell.character >= FIRST_LINE_GRAPHIC &&
                 cell.character <= LAST_LINE_GRAPHIC;
    return dots << 1 | (joins ? dots & 1 : 0);
}

static void text_row(const Part *part, const Raster *raster, uint32_t y, uint64_t frame, uint8_t *colors) {
    const Vga *vga = part->state;
    RasterLine line = vga_raster_line(vga, raster, y);
    bool cursor_lit = vga_cursor_covers(vga, line.cell_line) && frame / CURSOR_BLINK_FRAMES % 2 == 0;
    uint32_t cursor_cell = vga_cursor_cell(vga, &line);
    uint8_t blink_bit = (vga->attr[ATTR_MODE] & ATTR_MODE_BLINK) != 0 ? CELL_BLINK : 0;
    CellRow row;
    for (uint32_t column = 0, x = 0; x < raster->width + line.panning; column++) {
        uint32_t data = vga_fetch_cell(part, &line, column);
        TextCell cell = {plane_byte(data, 0), plane_byte(data, 1)};
        bool blinked_off = (cell.attribute & blink_bit) != 0 && frame / TEXT_BLINK_FRAMES % 2 != 0;
        uint32_t dots = blinked_off ? 0 : glyph_dots(part, cell, line.cell_line);
        if (cursor_lit && column == cursor_cell) {
            dots = ALL_DOTS;
        }
        uint8_t shades[] = {(uint8_t)((cell.attribute & ~blink_bit) >> 4), cell.attribute & 0x0F};
        for (uint32_t dot = 0; dot < raster->cell_width; dot++) {
            row[x++] = shades[(dots >> (8 - dot)) & 1];
        }
    }
    memcpy(colors, row + line.panning, raster->width);
}

static uint32_t dac_color(const Vga *vga, uint32_t index) {
    const uint8_t *levels = vga->dac.colors[index & vga->dac.mask];
    uint32_t color = 0xFF;
    for (uint32_t component = 0; component < 3; component++) {
        color = color << 8 | (uint32_t)levels[component] << 2 | levels[component] >> 4;
    }
    return color;
}

static uint32_t dac_index(const Vga *vga, uint32_t color) {
    uint32_t enabled = vga->attr[ATTR_PLANE_ENABLE] & ALL_PLANES;
    uint32_t entry = vga->attr[color & enabled];
    if ((vga->attr[ATTR_MODE] & ATTR_MODE_8_BIT) != 0) {
        return (vga->attr[(color >> 4) & enabled] & 0x0FU) << 4 | (entry & 0x0F);
    }
    uint32_t select = (vga->attr[ATTR_COLOR_SELECT] & 0x0FU) << 4;
    uint32_t selected_bits = (vga->attr[ATTR_MODE] & ATTR_MODE_SELECT_54) != 0 ? 0xF0 : 0xC0;
    return (select & selected_bits) | (entry & ~selected_bits);
}

static uint32_t shown_color(const Vga *vga, uint32_t color) {
    if ((vga->seq[SEQ_CLOCKING] & CLOCKING_SCREEN_OFF) != 0) {
        return 0xFF000000;
    }
    bool display_on = (vga->attr_index & ATTR_INDEX_DISPLAY_ON) != 0;
    return dac_color(vga, display_on ? dac_index(vga, color) : vga->attr[ATTR_OVERSCAN]);
}

void video_render(const Part *video, Frame *frame) {
    const Vga *vga = video->state;
    uint32_t palette[DAC_SIZE];
    for (uint32_t color = 0; color < DAC_SIZE; color++) {
        palette[color] = shown_color(vga, color);
    }
    Raster raster = vga_raster(vga);
    uint64_t frame_number = vga_beam(video).frame;
    frame->width = raster.width;
    frame->height = raster.height;
    uint8_t colors[FRAME_MAX_WIDTH];
    for (uint32_t y = 0; y < raster.height; y++) {
        if (video_is_text(video)) {
            text_row(video, &raster, y, frame_number, colors);
        } else {
            vga_graphics_row(video, &raster, y, colors);
        }
        for (uint32_t x = 0; x < raster.width; x++) {
            frame->pixels[y * raster.width + x] = palette[colors[x]];
        }
    }
}

// A cell that is drawn again: from `coverage`, or without one from the VGA's font.
typedef struct Redrawn {
    uint32_t row;
    uint32_t column;
    TextCell cell;
    const uint8_t *coverage;
    uint32_t stride;
} Redrawn;

static uint32_t mixed(uint32_t paper, uint32_t ink, uint32_t coverage) {
    uint32_t color = 0;
    for (uint32_t component = 0; component < sizeof color; component++) {
        uint32_t level = plane_byte(paper, component) * (FULL_INK - coverage) + plane_byte(ink, component) * coverage;
        color |= level / FULL_INK << (8 * component);
    }
    return color;
}

static void redraw_cell(const Part *part, const Raster *raster, uint64_t beat, Redrawn redrawn, Frame *frame) {
    const Vga *vga = part->state;
    RasterLine line = vga_raster_line(vga, raster, redrawn.row * raster->cell_height);
    uint8_t attribute = redrawn.cell.attribute;
    uint8_t blink_bit = (vga->attr[ATTR_MODE] & ATTR_MODE_BLINK) != 0 ? CELL_BLINK : 0;
    if ((attribute & blink_bit) != 0 && beat / TEXT_BLINK_FRAMES % 2 != 0) {
        return;
    }
    bool has_cursor = vga_cursor_cell(vga, &line) == redrawn.column && beat / CURSOR_BLINK_FRAMES % 2 == 0;
    uint32_t paper = shown_color(vga, (uint8_t)(attribute & ~blink_bit) >> 4);
    uint32_t ink = shown_color(vga, attribute & 0x0F);
    for (uint32_t cell_line = 0; cell_line < raster->cell_height; cell_line++) {
        // What scrolling and panning have moved off the picture wraps round to a huge number.
        uint32_t y = redrawn.row * raster->cell_height + cell_line - line.cell_line;
        bool in_cursor = has_cursor && vga_cursor_covers(vga, cell_line);
        uint32_t dots = in_cursor ? ALL_DOTS : glyph_dots(part, redrawn.cell, cell_line);
        for (uint32_t dot = 0; dot < raster->cell_width; dot++) {
            uint32_t x = redrawn.column * raster->cell_width + dot - line.panning;
            uint32_t coverage = redrawn.coverage != NULL ? redrawn.coverage[cell_line * redrawn.stride + dot] : 0;
            if (x < frame->width && y < frame->height) {
                frame->pixels[y * frame->width + x] =
                    ((dots >> (8 - dot)) & 1) != 0 ? ink : mixed(paper, ink, coverage);
            }
        }
    }
}

// Heavy and rounded lines are drawn as the VGA's plain ones, which join up.
static bool find_in_font(uint32_t character, uint8_t *byte) {
    static const uint16_t lines[][2] = {
        {0x2501, 0xC4}, {0x2503, 0xB3}, {0x250F, 0xDA}, {0x2513, 0xBF}, {0x2517, 0xC0},
        {0x251B, 0xD9}, {0x2523, 0xC3}, {0x252B, 0xB4}, {0x2533, 0xC2}, {0x253B, 0xC1},
        {0x254B, 0xC5}, {0x256D, 0xDA}, {0x256E, 0xBF}, {0x256F, 0xD9}, {0x2570, 0xC0},
    };
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        if (lines[i][0] == character) {
            *byte = (uint8_t)lines[i][1];
            return true;
        }
    }
    return cp437_find(character, byte);
}

void video_redraw_text(const Part *video, Charset *charset, Typeface typeface, Frame *frame) {
    if (!video_is_text(video) || charset_codepage(charset) == CODEPAGE_PC) {
        return;
    }
    TextScreen screen;
    ScreenGlyphs glyphs;
    video_read_text(video, &screen);
    screen_decode(&screen, charset, &glyphs);
    Raster raster = vga_raster(video->state);
    uint64_t beat = vga_beam(video).frame;
    for (uint32_t i = 0; i < screen.rows * screen.columns; i++) {
        uint32_t row = i / screen.columns;
        uint32_t column = i % screen.columns;
        ScreenGlyph glyph = glyphs.at[row][column];
        if (glyph.cells == 0 ||
            (glyph.cells == 1 && glyph.character == cp437_glyph(screen.cells[row][column].character))) {
            continue;
        }
        uint8_t byte = ' ';
        uint32_t width = glyph.cells * raster.cell_width;
        bool in_font = glyph.cells == 1 && find_in_font(glyph.character, &byte);
        const uint8_t *shape = in_font ? NULL : typeface.shape_of(typeface.context, glyph, width, raster.cell_height);
        for (uint32_t half = 0; half < glyph.cells; half++) {
            TextCell cell = {byte, screen.cells[row][column + half].attribute};
            const uint8_t *coverage = shape != NULL ? shape + (size_t)half * raster.cell_width : NULL;
            redraw_cell(video, &raster, beat, (Redrawn){row, column + half, cell, coverage, width}, frame);
        }
    }
}
