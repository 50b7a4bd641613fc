// The VGA's state, shared by its ports, its memory and its picture.
//
// Left out: the vertical interrupt, the feature connector, the border, counting by 2 or 4, blinking in graphics modes,
// and any change of the registers in the course of one frame.
#ifndef DEVICES_VIDEO_VGA_H
#define DEVICES_VIDEO_VGA_H

#include "devices/video.h"

enum { SEQ_CLOCKING = 1, SEQ_MAP_MASK, SEQ_FONT_SELECT, SEQ_MEMORY_MODE, SEQ_COUNT };

enum {
    GC_SET_RESET,
    GC_ENABLE_SET_RESET,
    GC_COLOR_COMPARE,
    GC_ROTATE,
    GC_READ_MAP,
    GC_MODE,
    GC_MISC,
    GC_COLOR_CARE,
    GC_BIT_MASK,
    GC_COUNT,
};

enum {
    CRTC_H_TOTAL = 0x00,
    CRTC_H_DISPLAY_END = 0x01,
    CRTC_V_TOTAL = 0x06,
    CRTC_OVERFLOW = 0x07,
    CRTC_PRESET_ROW = 0x08,
    CRTC_MAX_SCAN = 0x09,
    CRTC_CURSOR_START = 0x0A,
    CRTC_CURSOR_END = 0x0B,
    CRTC_START_HIGH = 0x0C,
    CRTC_CURSOR_HIGH = 0x0E,
    CRTC_V_RETRACE_START = 0x10,
    CRTC_V_RETRACE_END = 0x11,
    CRTC_V_DISPLAY_END = 0x12,
    CRTC_OFFSET = 0x13,
    CRTC_UNDERLINE = 0x14,
    CRTC_MODE = 0x17,
    CRTC_LINE_COMPARE = 0x18,
    CRTC_COUNT,
};

enum { ATTR_MODE = 0x10, ATTR_OVERSCAN, ATTR_PLANE_ENABLE, ATTR_PANNING, ATTR_COLOR_SELECT, ATTR_COUNT };

// Bits, each named after its register.
enum {
    MISC_COLOR_PORTS = 0x01,
    MISC_RAM_ENABLE = 0x02,
    MISC_CLOCK_28MHZ = 0x04,
    CLOCKING_8_DOTS = 0x01,
    CLOCKING_HALF_RATE = 0x08,
    CLOCKING_SCREEN_OFF = 0x20,
    MEMORY_MODE_SEQUENTIAL = 0x04,
    MEMORY_MODE_CHAIN_4 = 0x08,
    GC_MODE_WRITE = 0x03,
    GC_MODE_READ_COMPARE = 0x08,
    GC_MODE_ODD_EVEN = 0x10,
    GC_MODE_SHIFT_PAIRS = 0x20,
    GC_MODE_SHIFT_256 = 0x40,
    GC_MISC_CHAIN_ODD_EVEN = 0x02,
    OVERFLOW_LINE_COMPARE = 0x10,
    SCAN_LINE_FIELD = 0x1F,
    MAX_SCAN_DOUBLE = 0x80,
    CURSOR_START_OFF = 0x20,
    V_RETRACE_END_LINE = 0x0F,
    V_RETRACE_END_PROTECT = 0x80,
    UNDERLINE_DOUBLE_WORD = 0x40,
    CRTC_MODE_KEEP_A13 = 0x01,
    CRTC_MODE_KEEP_A14 = 0x02,
    CRTC_MODE_BYTE = 0x40,
    ATTR_INDEX_FIELD = 0x1F,
    ATTR_INDEX_DISPLAY_ON = 0x20,
    ATTR_MODE_GRAPHICS = 0x01,
    ATTR_MODE_LINE_GRAPHICS = 0x04,
    ATTR_MODE_BLINK = 0x08,
    ATTR_MODE_SPLIT_UNPANNED = 0x20,
    ATTR_MODE_8_BIT = 0x40,
    ATTR_MODE_SELECT_54 = 0x80,
};

enum { PLANE_COUNT = 4, PLANE_SIZE = 0x10000, ALL_PLANES = 0x0F, DAC_SIZE = 256, DAC_LEVEL_MAX = 0x3F };

// While the registers make the CPU's window behave as RAM, it is RAM: the bytes that it shows live in the computer's
// Memory, with no trap, and their places in `planes` are stale.
typedef struct PlainWindow {
    uint32_t base;
    uint32_t size;
    uint32_t planes; // how many are chained: 2 or 4; 0: there is no such window
} PlainWindow;

typedef struct Dac {
    uint8_t colors[DAC_SIZE][3];
    uint8_t pending[3];
    uint8_t mask;
    uint8_t read_index;
    uint8_t write_index;
    uint8_t component;
    bool reading;
} Dac;

typedef struct Vga {
    uint8_t misc;
    uint8_t feature;
    uint8_t enable;
    uint8_t seq_index;
    uint8_t seq[SEQ_COUNT];
    uint8_t gc_index;
    uint8_t gc[GC_COUNT];
    uint8_t crtc_index;
    uint8_t crtc[CRTC_COUNT];
    uint8_t attr_index;
    bool attr_takes_data;
    uint8_t attr[ATTR_COUNT];
    uint8_t cga_mode;
    uint8_t cga_color;
    Dac dac;
    PlainWindow plain;
    uint32_t latches;
    uint32_t planes[PLANE_SIZE]; // plane n is byte n, from the low end
} Vga;

// memory.c
void vga_attach_memory(Part *part);
// After any change to the miscellaneous, sequencer or graphics registers.
void vga_update_window(Part *part);

// All four planes at one offset.
static inline uint32_t vga_fetch(const Part *part, uint16_t offset) {
    const Vga *vga = part->state;
    const PlainWindow *plain = &vga->plain;
    uint32_t data = vga->planes[offset];
    if (offset >= plain->size || (offset & (plain->planes - 1)) != 0) {
        return data;
    }
    const uint8_t *bytes = part->memory->bytes + plain->base + offset;
    uint32_t pair = bytes[0] | (uint32_t)bytes[1] << 8;
    return pair | (plain->planes == 2 ? data & 0xFFFF0000 : (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24);
}

static inline uint8_t plane_byte(uint32_t data, uint32_t plane) {
    return (uint8_t)(data >> (8 * plane));
}

// raster.c: where the beam is, and which memory it shows.
typedef struct Beam {
    uint64_t frame;
    bool displaying;
    bool in_vertical_retrace;
} Beam;

Beam vga_beam(const Part *part);

// The picture, with repeated dots and lines counted once, and cut to fit a Frame. Never empty.
typedef struct Raster {
    uint32_t width;
    uint32_t height;
    uint32_t cell_width; // pixels from one address
    uint32_t cell_height;
    uint32_t repeat; // scan lines for a row of pixels
} Raster;

typedef struct RasterLine {
    uint16_t address; // the CRT controller's, of the first cell
    uint32_t cell_line;
    uint32_t panning; // pixels lost on the left
} RasterLine;

Raster vga_raster(const Vga *vga);
RasterLine vga_raster_line(const Vga *vga, const Raster *raster, uint32_t y);
uint32_t vga_fetch_cell(const Part *part, const RasterLine *line, uint32_t cell);
// The cell of this line that has the cursor, which may be far off the screen.
uint32_t vga_cursor_cell(const Vga *vga, const RasterLine *line);
bool vga_cursor_covers(const Vga *vga, uint32_t cell_line);

// picture.c: a graphics mode's colour numbers for one row.
void vga_graphics_row(const Part *part, const Raster *raster, uint32_t y, uint8_t colors[FRAME_MAX_WIDTH]);

#endif
