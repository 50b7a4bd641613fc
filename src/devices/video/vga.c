// The VGA's ports, and its description as a part.
#include <string.h>

#include "base/alloc.h"
#include "devices/video/vga.h"
#include "sim/ports.h"

// Counted from 3B0h. The CRT controller and the status answer at their MONO or their COLOR ports, never both.
typedef enum Register {
    MONO_CRTC_INDEX = 0x04,
    MONO_CRTC_DATA = 0x05,
    MONO_STATUS = 0x0A,
    ATTR_WRITE = 0x10,
    ATTR_READ = 0x11,
    MISC_WRITE = 0x12,
    ENABLE = 0x13,
    SEQ_INDEX = 0x14,
    SEQ_DATA = 0x15,
    DAC_MASK = 0x16,
    DAC_READ_INDEX = 0x17,
    DAC_WRITE_INDEX = 0x18,
    DAC_DATA = 0x19,
    FEATURE_READ = 0x1A,
    MISC_READ = 0x1C,
    GC_INDEX = 0x1E,
    GC_DATA = 0x1F,
    COLOR_CRTC_INDEX = 0x24,
    COLOR_CRTC_DATA = 0x25,
    CGA_MODE = 0x28,
    CGA_COLOR = 0x29,
    COLOR_STATUS = 0x2A,
    NO_REGISTER,
} Register;

enum {
    COLOR_BLOCK = 0x20,
    STATUS_BLANK = 0x01,
    STATUS_VERTICAL_RETRACE = 0x08,
    SWITCH_SENSE = 0x10,
    DAC_STATE_READING = 0x03,
    PALETTE_ENTRY_MASK = 0x3F,
    CGA_MODE_NO_BURST = 0x04,
    CGA_MODE_BLINK = 0x20,
    CGA_COLOR_BRIGHT = 0x10,
    CGA_COLOR_CYAN_SET = 0x20,
};

static void map_ports(Part *part, PortBus *bus) {
    static const Register registers[] = {
        MONO_CRTC_INDEX, MONO_CRTC_DATA, MONO_STATUS,  ATTR_WRITE, ATTR_READ,      MISC_WRITE,
        ENABLE,          SEQ_INDEX,      SEQ_DATA,     DAC_MASK,   DAC_READ_INDEX, DAC_WRITE_INDEX,
        DAC_DATA,        FEATURE_READ,   MISC_READ,    GC_INDEX,   GC_DATA,        COLOR_CRTC_INDEX,
        COLOR_CRTC_DATA, CGA_MODE,       COLOR_STATUS, CGA_COLOR,
    };
    const Setting *port = &part->settings[0];
    for (size_t i = 0; port->present && i < COUNT_OF(registers); i++) {
        port_bus_claim(bus, part, (uint32_t)port->integer + registers[i], registers[i], CLAIM_OWN);
    }
}

// Gives whichever block is in use by its COLOR names.
static Register decode(const Vga *vga, uint32_t reg) {
    bool color = (vga->misc & MISC_COLOR_PORTS) != 0;
    if (reg == MONO_CRTC_INDEX || reg == MONO_CRTC_DATA || reg == MONO_STATUS) {
        return color ? NO_REGISTER : (Register)(reg + COLOR_BLOCK);
    }
    return reg >= NO_REGISTER || (reg >= COLOR_BLOCK && !color) ? NO_REGISTER : (Register)reg;
}

static uint8_t read_indexed(const uint8_t *registers, uint32_t count, uint32_t index) {
    return index < count ? registers[index] : 0xFF;
}

static void write_indexed(uint8_t *registers, uint32_t count, uint32_t index, uint8_t value) {
    if (index < count) {
        registers[index] = value;
    }
}

static uint8_t read_status(Part *part) {
    Vga *vga = part->state;
    vga->attr_takes_data = false;
    Beam beam = vga_beam(part);
    return (beam.displaying ? 0 : STATUS_BLANK) | (beam.in_vertical_retrace ? STATUS_VERTICAL_RETRACE : 0);
}

static uint8_t read_dac(Dac *dac) {
    uint8_t level = dac->colors[dac->read_index][dac->component];
    if (++dac->component == 3) {
        dac->component = 0;
        dac->read_index++;
    }
    return level;
}

static void write_dac(Dac *dac, uint8_t level) {
    dac->pending[dac->component] = level & DAC_LEVEL_MAX;
    if (++dac->component == 3) {
        dac->component = 0;
        memcpy(dac->colors[dac->write_index++], dac->pending, sizeof dac->pending);
    }
}

static void address_dac(Dac *dac, uint8_t index, bool reading) {
    dac->component = 0;
    dac->reading = reading;
    dac->read_index = index;
    dac->write_index = (uint8_t)(index + reading); // the chip has one address, and reads an entry ahead
}

static void write_attribute(Vga *vga, uint8_t value) {
    uint32_t index = vga->attr_index & ATTR_INDEX_FIELD;
    if (!vga->attr_takes_data) {
        vga->attr_index = value & (ATTR_INDEX_FIELD | ATTR_INDEX_DISPLAY_ON);
    } else if (index >= ATTR_MODE) {
        write_indexed(vga->attr, ATTR_COUNT, index, value);
    } else if ((vga->attr_index & ATTR_INDEX_DISPLAY_ON) == 0) {
        vga->attr[index] = value & PALETTE_ENTRY_MASK;
    }
    vga->attr_takes_data = !vga->attr_takes_data;
}

static void write_crtc(Vga *vga, uint8_t value) {
    uint32_t index = vga->crtc_index;
    if (index <= CRTC_OVERFLOW && (vga->crtc[CRTC_V_RETRACE_END] & V_RETRACE_END_PROTECT) != 0) {
        uint8_t writable = index == CRTC_OVERFLOW ? OVERFLOW_LINE_COMPARE : 0;
        value = (uint8_t)((vga->crtc[index] & ~writable) | (value & writable));
    }
    write_indexed(vga->crtc, CRTC_COUNT, index, value);
}

// A true VGA lacks the CGA's two control registers, but textbooks use them. Here they set the palette.
static void apply_cga_colors(Part *part) {
    Vga *vga = part->state;
    if (video_is_text(part) || (vga->crtc[CRTC_MODE] & CRTC_MODE_KEEP_A13) != 0) {
        return;
    }
    uint8_t chosen = (uint8_t)((vga->cga_color & 0x07) | (vga->cga_color & 0x08) << 1);
    if ((vga->gc[GC_MODE] & GC_MODE_SHIFT_PAIRS) == 0) {
        vga->attr[1] = chosen;
        return;
    }
    static const uint8_t sets[][3] = {{2, 4, 6}, {3, 5, 7}, {3, 4, 7}};
    const uint8_t *set =
        sets[(vga->cga_mode & CGA_MODE_NO_BURST) != 0 ? 2 : (vga->cga_color & CGA_COLOR_CYAN_SET) != 0];
    vga->attr[0] = chosen;
    for (uint32_t i = 0; i < 3; i++) {
        vga->attr[i + 1] = set[i] | (vga->cga_color & CGA_COLOR_BRIGHT);
    }
}

static void write_cga_mode(Part *part, uint8_t value) {
    Vga *vga = part->state;
    bool burst_changed = ((vga->cga_mode ^ value) & CGA_MODE_NO_BURST) != 0;
    vga->cga_mode = value;
    if (video_is_text(part)) {
        uint8_t blink = (value & CGA_MODE_BLINK) != 0 ? ATTR_MODE_BLINK : 0;
        vga->attr[ATTR_MODE] = (uint8_t)((vga->attr[ATTR_MODE] & ~ATTR_MODE_BLINK) | blink);
    } else if (burst_changed) {
        apply_cga_colors(part);
    }
}

static uint8_t read_register(Part *part, uint32_t reg) {
    Vga *vga = part->state;
    switch (decode(vga, reg)) {
    case ATTR_WRITE:
        return vga->attr_index;
    case ATTR_READ:
        return read_indexed(vga->attr, ATTR_COUNT, vga->attr_index & ATTR_INDEX_FIELD);
    case MISC_WRITE:
        return SWITCH_SENSE;
    case ENABLE:
        return vga->enable;
    case SEQ_INDEX:
        return vga->seq_index;
    case SEQ_DATA:
        return read_indexed(vga->seq, SEQ_COUNT, vga->seq_index);
    case DAC_MASK:
        return vga->dac.mask;
    case DAC_READ_INDEX:
        return vga->dac.reading ? DAC_STATE_READING : 0;
    case DAC_WRITE_INDEX:
        return vga->dac.write_index;
    case DAC_DATA:
        return read_dac(&vga->dac);
    case FEATURE_READ:
        return vga->feature;
    case MISC_READ:
        return vga->misc;
    case GC_INDEX:
        return vga->gc_index;
    case GC_DATA:
        return read_indexed(vga->gc, GC_COUNT, vga->gc_index);
    case COLOR_CRTC_INDEX:
        return vga->crtc_index;
    case COLOR_CRTC_DATA:
        return read_indexed(vga->crtc, CRTC_COUNT, vga->crtc_index);
    case COLOR_STATUS:
        return read_status(part);
    default:
        return 0xFF;
    }
}

static void write_register(Part *part, uint32_t reg, uint8_t value) {
    Vga *vga = part->state;
    switch (decode(vga, reg)) {
    case ATTR_WRITE:
        write_attribute(vga, value);
        break;
    case MISC_WRITE:
        vga->misc = value;
        vga_update_window(part);
        break;
    case ENABLE:
        vga->enable = value & 1;
        break;
    case SEQ_INDEX:
        vga->seq_index = value & 0x07;
        break;
    case SEQ_DATA:
        write_indexed(vga->seq, SEQ_COUNT, vga->seq_index, value);
        vga_update_window(part);
        break;
    case DAC_MASK:
        vga->dac.mask = value;
        break;
    case DAC_READ_INDEX:
    case DAC_WRITE_INDEX:
        address_dac(&vga->dac, value, reg == DAC_READ_INDEX);
        break;
    case DAC_DATA:
        write_dac(&vga->dac, value);
        break;
    case GC_INDEX:
        vga->gc_index = value & 0x0F;
        break;
    case GC_DATA:
        write_indexed(vga->gc, GC_COUNT, vga->gc_index, value);
        vga_update_window(part);
        break;
    case COLOR_CRTC_INDEX:
        vga->crtc_index = value;
        break;
    case COLOR_CRTC_DATA:
        write_crtc(vga, value);
        break;
    case CGA_MODE:
        write_cga_mode(part, value);
        break;
    case CGA_COLOR:
        vga->cga_color = value;
        apply_cga_colors(part);
        break;
    case COLOR_STATUS:
        vga->feature = value;
        break;
    default:
        break;
    }
}

static void reset(Part *part) {
    Vga *vga = part->state;
    vga->misc = MISC_COLOR_PORTS;
    vga->enable = 1;
    vga->dac.mask = 0xFF;
    vga_attach_memory(part);
}

typedef enum VideoValue { VIDEO_WIDTH, VIDEO_HEIGHT } VideoValue;

static Value get(const Part *part, uint32_t value, uint32_t element, Text *scratch) {
    (void)element;
    (void)scratch;
    Raster raster = vga_raster(part->state);
    return value_of_integer(value == VIDEO_WIDTH ? raster.width : raster.height);
}

static const SettingSpec settings[] = {SETTING_PORT(false), {0}};

static const ValueSpec values[] = {
    [VIDEO_WIDTH] = {.name = "width", .help = "the picture's width in pixels"},
    [VIDEO_HEIGHT] = {.name = "height", .help = "the picture's height in pixels"},
    {0},
};

const PartType video_type = {
    .name = "video",
    .summary = "VGA display adapter",
    .settings = settings,
    .values = values,
    .state_size = sizeof(Vga),
    .register_count = NO_REGISTER,
    .map_ports = map_ports,
    .reset = reset,
    .restored = vga_attach_memory,
    .read = read_register,
    .write = write_register,
    .get = get,
};
