// From the planes to pixels: the character generator, the shift registers, the palette and the DAC.
#include <string.h>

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
