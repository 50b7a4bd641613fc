// The CRT controller: the beam's timing, the picture's size, and the address of each cell.
#include "devices/video/vga.h"

enum { ADDRESS_13 = 1 << 13, ADDRESS_14 = 1 << 14 };

static uint32_t bit_of(uint8_t value, uint32_t bit) {
    return (value >> bit) & 1U;
}

static uint32_t at_most(uint32_t value, uint32_t limit) {
    return value < limit ? value : limit;
}

// A line number, whose two top bits are in the overflow register.
static uint32_t vertical(const Vga *vga, uint32_t index, uint32_t bit_8, uint32_t bit_9) {
    uint8_t overflow = vga->crtc[CRTC_OVERFLOW];
    return vga->crtc[index] | bit_of(overflow, bit_8) << 8 | bit_of(overflow, bit_9) << 9;
}

static uint32_t displayed_lines(const Vga *vga) {
    return vertical(vga, CRTC_V_DISPLAY_END, 1, 6) + 1;
}

static uint32_t line_compare(const Vga *vga) {
    return vga->crtc[CRTC_LINE_COMPARE] | bit_of(vga->crtc[CRTC_OVERFLOW], 4) << 8 |
           bit_of(vga->crtc[CRTC_MAX_SCAN], 6) << 9;
}

static uint32_t dots_per_cell(const Vga *vga) {
    return (vga->seq[SEQ_CLOCKING] & CLOCKING_8_DOTS) != 0 ? 8 : 9;
}

static uint16_t address_register(const Vga *vga, uint32_t high) {
    return (uint16_t)(vga->crtc[high] << 8 | vga->crtc[high + 1]);
}

Beam vga_beam(const Part *part) {
    static const Frequency dot_clocks[] = {{1007, 40000000}, {14161, 500000000}}; // 25.175 MHz, 28.322 MHz
    const Vga *vga = part->state;
    uint64_t dots = frequency_tick_at(dot_clocks[(vga->misc & MISC_CLOCK_28MHZ) != 0], part_now(part));
    uint64_t cells = dots / (dots_per_cell(vga) * ((vga->seq[SEQ_CLOCKING] & CLOCKING_HALF_RATE) != 0 ? 2 : 1));
    uint32_t cells_per_line = vga->crtc[CRTC_H_TOTAL] + 5U;
    uint32_t lines_per_frame = vertical(vga, CRTC_V_TOTAL, 0, 5) + 2;
    uint64_t lines = cells / cells_per_line;
    uint32_t line = (uint32_t)(lines % lines_per_frame);

    // The retrace ends on the next line whose low four bits match.
    uint32_t retrace_start = vertical(vga, CRTC_V_RETRACE_START, 2, 7);
    uint32_t retrace_lines = ((vga->crtc[CRTC_V_RETRACE_END] - retrace_start - 1) & V_RETRACE_END_LINE) + 1;
    return (Beam){
        .frame = lines / lines_per_frame,
        .displaying = line < displayed_lines(vga) && cells % cells_per_line <= vga->crtc[CRTC_H_DISPLAY_END],
        .in_vertical_retrace = line - retrace_start < retrace_lines,
    };
}

Raster vga_raster(const Vga *vga) {
    Raster raster = {
        .cell_width = dots_per_cell(vga),
        .cell_height = (vga->crtc[CRTC_MAX_SCAN] & SCAN_LINE_FIELD) + 1U,
        .repeat = (vga->crtc[CRTC_MAX_SCAN] & MAX_SCAN_DOUBLE) != 0 ? 2 : 1,
    };
    if ((vga->attr[ATTR_MODE] & ATTR_MODE_GRAPHICS) != 0) {
        raster.cell_width = (vga->gc[GC_MODE] & GC_MODE_SHIFT_256) != 0 ? 4 : 8;
        // The lines of a cell differ only where their number goes into the address, as on a CGA.
        uint8_t keep_both = CRTC_MODE_KEEP_A13 | CRTC_MODE_KEEP_A14;
        if ((vga->crtc[CRTC_MODE] & keep_both) == keep_both) {
            raster.repeat *= raster.cell_height;
            raster.cell_height = 1;
        }
    }
    raster.width = at_most((vga->crtc[CRTC_H_DISPLAY_END] + 1U) * raster.cell_width, FRAME_MAX_WIDTH);
    raster.height = at_most((displayed_lines(vga) + raster.repeat - 1) / raster.repeat, FRAME_MAX_HEIGHT);
    return raster;
}

static uint32_t panning(const Vga *vga, const Raster *raster) {
    uint32_t dots = vga->attr[ATTR_PANNING] & 0x0F;
    if (raster->cell_width == 9) {
        return dots < 8 ? dots + 1 : 0;
    }
    return (dots & 7) * raster->cell_width / 8;
}

RasterLine vga_raster_line(const Vga *vga, const Raster *raster, uint32_t y) {
    uint32_t start = 0;
    bool panned = true;
    uint32_t split = line_compare(vga);
    if (y * raster->repeat > split) {
        y = (y * raster->repeat - split - 1) / raster->repeat;
        panned = (vga->attr[ATTR_MODE] & ATTR_MODE_SPLIT_UNPANNED) == 0;
    } else {
        uint8_t preset = vga->crtc[CRTC_PRESET_ROW];
        start = address_register(vga, CRTC_START_HIGH) + ((preset >> 5) & 3U);
        y += (preset & SCAN_LINE_FIELD) % raster->cell_height;
    }
    return (RasterLine){
        .address = (uint16_t)(start + y / raster->cell_height * 2 * vga->crtc[CRTC_OFFSET]),
        .cell_line = y % raster->cell_height,
        .panning = panned ? panning(vga, raster) : 0,
    };
}

uint32_t vga_fetch_cell(const Part *part, const RasterLine *line, uint32_t cell) {
    const Vga *vga = part->state;
    uint8_t mode = vga->crtc[CRTC_MODE];
    uint32_t offset = line->address + cell;
    if ((vga->crtc[CRTC_UNDERLINE] & UNDERLINE_DOUBLE_WORD) != 0) {
        offset *= 4;
    } else if ((mode & CRTC_MODE_BYTE) == 0) {
        offset *= 2;
    }
    uint32_t replaced =
        ((mode & CRTC_MODE_KEEP_A13) == 0 ? ADDRESS_13 : 0) | ((mode & CRTC_MODE_KEEP_A14) == 0 ? ADDRESS_14 : 0);
    return vga_fetch(part, (uint16_t)((offset & ~replaced) | (line->cell_line * ADDRESS_13 & replaced)));
}

uint32_t vga_cursor_cell(const Vga *vga, const RasterLine *line) {
    return (uint16_t)(address_register(vga, CRTC_CURSOR_HIGH) - line->address);
}

bool vga_cursor_covers(const Vga *vga, uint32_t cell_line) {
    uint8_t start = vga->crtc[CRTC_CURSOR_START];
    return (start & CURSOR_START_OFF) == 0 && cell_line >= (start & SCAN_LINE_FIELD) &&
           cell_line <= (vga->crtc[CRTC_CURSOR_END] & SCAN_LINE_FIELD);
}
